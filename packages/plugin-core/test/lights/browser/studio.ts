import { SceneLoaderFlags } from "@babylonjs/core/Loading/sceneLoaderFlags.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { Scene } from "@babylonjs/core/scene.js";
import { calls, startWebGl, type Backend } from "./backend.js";

export { calls, HEIGHT, WIDTH } from "./backend.js";

/** How many timer ticks a page waits for Babylon before its test fails. */
export const MAX_WAITS = 1000;

SceneLoaderFlags.ShowLoadingScreen = false;
let backend: Backend | undefined;

/** Without this call, a page draws with WebGL. */
export function useBackend(chosen: Backend): void {
  backend = chosen;
}

/** The scenes of a page share one engine, and with it their shaders. */
export function newScene(isRightHanded: boolean): Scene {
  const scene = new Scene((backend ??= startWebGl()).engine);
  scene.useRightHandedSystem = isRightHanded;
  return scene;
}

/** Renders exactly one frame. */
export function shoot(scene: Scene): Uint8Array {
  const engine = scene.getEngine();
  engine.beginFrame();
  scene.render();
  engine.endFrame();
  return backend!.readPixels();
}

/** On WebGPU, `areAllEffectsReady` is always true. A PBR material makes no effect until its look-up texture has loaded. */
function isReady(scene: Scene): boolean {
  const { _compiledEffects } = scene.getEngine() as unknown as { _compiledEffects: Record<string, Effect> };
  return (
    Object.values(_compiledEffects).every((effect) => effect.isReady()) &&
    (scene.environmentBRDFTexture?.isReady() ?? true)
  );
}

/** Renders until a frame needs no new shader. */
export async function shootWhenReady(scene: Scene): Promise<Uint8Array> {
  for (let frame = 0; frame < MAX_WAITS; frame++) {
    const compiled = calls.compileShader;
    const wasReady = isReady(scene);
    const pixels = shoot(scene);
    await new Promise((resolve) => setTimeout(resolve));
    if (wasReady && calls.compileShader === compiled && isReady(scene)) return pixels;
  }
  throw new Error(`The shaders were not ready after ${MAX_WAITS} frames.`);
}

export function countDifferences(a: Uint8Array, b: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < a.length; i += 4)
    if (a[i] !== b[i] || a[i + 1] !== b[i + 1] || a[i + 2] !== b[i + 2]) count++;
  return count;
}
