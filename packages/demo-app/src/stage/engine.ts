import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";

/** WebGL2 with multisampling, unless the query says `engine=webgpu` or `antialias=off`. */
export async function createEngine(
  canvas: HTMLCanvasElement,
  query: URLSearchParams,
): Promise<AbstractEngine> {
  const antialias = query.get("antialias") !== "off";
  if (query.get("engine") !== "webgpu") return new Engine(canvas, antialias, undefined, true);

  const { WebGPUEngine } = await import("@babylonjs/core/Engines/webgpuEngine.js");
  if (!(await WebGPUEngine.IsSupportedAsync)) {
    throw new Error("This browser has no WebGPU. Remove ?engine=webgpu from the address to use WebGL.");
  }
  const engine = new WebGPUEngine(canvas, { antialias, adaptToDeviceRatio: true });
  await engine.initAsync();
  return engine;
}
