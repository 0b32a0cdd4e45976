import { Engine } from "@babylonjs/core/Engines/engine.js";
import { SceneLoaderFlags } from "@babylonjs/core/Loading/sceneLoaderFlags.js";
import { Scene } from "@babylonjs/core/scene.js";

export const WIDTH = 200;
export const HEIGHT = 150;
/** How many timer ticks a page waits for Babylon before its test fails. */
export const MAX_WAITS = 1000;

const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: HEIGHT });
const gl = canvas.getContext("webgl2", { antialias: false, preserveDrawingBuffer: true, stencil: true })!;
const engine = new Engine(gl, false);
SceneLoaderFlags.ShowLoadingScreen = false;
engine.getCaps().parallelShaderCompile = undefined;

/** Calls that reached WebGL, whatever Babylon or the plugin say of themselves. */
export const calls = { drawElements: 0, compileShader: 0 };
for (const name of ["drawElements", "compileShader"] as const) {
  const original = gl[name].bind(gl) as (...values: unknown[]) => void;
  gl[name] = (...values: unknown[]) => {
    calls[name]++;
    original(...values);
  };
}

/** The scenes of a page share one engine, and with it their shaders. */
export function newScene(isRightHanded: boolean): Scene {
  const scene = new Scene(engine);
  scene.useRightHandedSystem = isRightHanded;
  return scene;
}

/** Renders exactly one frame. */
export function shoot(scene: Scene): Uint8Array {
  engine.beginFrame();
  scene.render();
  engine.endFrame();
  const pixels = new Uint8Array(WIDTH * HEIGHT * 4);
  gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels;
}

/** Renders until a frame needs no new shader. */
export async function shootWhenReady(scene: Scene): Promise<Uint8Array> {
  for (let frame = 0; frame < MAX_WAITS; frame++) {
    const compiled = calls.compileShader;
    const pixels = shoot(scene);
    await new Promise((resolve) => setTimeout(resolve));
    if (calls.compileShader === compiled && engine.areAllEffectsReady()) return pixels;
  }
  throw new Error(`The shaders were not ready after ${MAX_WAITS} frames.`);
}

export function countDifferences(a: Uint8Array, b: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < a.length; i += 4)
    if (a[i] !== b[i] || a[i + 1] !== b[i + 1] || a[i + 2] !== b[i + 2]) count++;
  return count;
}
