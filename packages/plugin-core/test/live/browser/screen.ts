// The canvas and engine that all scenes of a page share, and with them their shaders.
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Scene } from "@babylonjs/core/scene.js";

export const WIDTH = 96;
export const HEIGHT = 72;
const MAX_WAITS = 500;
const WAITS_IF_NEVER_READY = 30;

const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: HEIGHT });
const gl = canvas.getContext("webgl2", { antialias: false, preserveDrawingBuffer: true, stencil: true })!;
export const engine = new Engine(gl, false, { stencil: true });
engine.getCaps().parallelShaderCompile = undefined;
// Shaders outlive their scenes, so each is compiled once.
Effect.PersistentMode = true;

export function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

export function readCanvas(): Uint32Array {
  const bytes = new Uint8Array(WIDTH * HEIGHT * 4);
  gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  return new Uint32Array(bytes.buffer);
}

/** Renders exactly one frame. A scene that does not clear must not show the picture of the scene before it. */
export function shoot(scene: Scene): Uint32Array {
  engine.beginFrame();
  engine.wipeCaches(true);
  engine.clear(scene.clearColor, true, true, true);
  scene.render();
  engine.endFrame();
  return readCanvas();
}

/** An effect layer waits for ever for the material of an empty slot. */
function isNeverReady({ effectLayers, multiMaterials }: Scene): boolean {
  return effectLayers?.length > 0 && multiMaterials.some(({ subMaterials }) => subMaterials.includes(null));
}

/** Renders until the scene is ready, and then gives the next frame. */
export async function shootWhenReady(scene: Scene): Promise<Uint32Array> {
  for (let wait = 0; wait < MAX_WAITS; wait++) {
    const wasReady = scene.isReady(true) || (wait >= WAITS_IF_NEVER_READY && isNeverReady(scene));
    const pixels = shoot(scene);
    if (wasReady && engine.areAllEffectsReady()) return pixels;
    await nextTask();
  }
  throw new Error(`The scene was not ready after ${MAX_WAITS} frames.`);
}

export function countDifferences(a: Uint32Array, b: Uint32Array): number {
  return a.reduce((count, pixel, i) => count + Number(pixel !== b[i]), 0);
}
