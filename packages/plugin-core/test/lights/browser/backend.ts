import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";

export const WIDTH = 200;
export const HEIGHT = 150;

/** An engine on a canvas of its own. */
export interface Backend {
  readonly engine: AbstractEngine;
  /** The frame that has just ended, as RGBA in rows from the bottom. */
  readPixels(): Uint8Array;
}

/** Calls that reached WebGL, or their like in WebGPU, whatever Babylon or the plugin say of themselves. */
export const calls = { drawElements: 0, compileShader: 0 };

export function countCalls<T extends object>(owner: T, method: keyof T, counter: keyof typeof calls): void {
  const original = owner[method] as (...values: unknown[]) => unknown;
  Reflect.set(owner, method, function (this: T, ...values: unknown[]) {
    calls[counter]++;
    return original.apply(this, values);
  });
}

export function createCanvas(): HTMLCanvasElement {
  return Object.assign(document.createElement("canvas"), { width: WIDTH, height: HEIGHT });
}

export function startWebGl(): Backend {
  const options = { antialias: false, preserveDrawingBuffer: true, stencil: true };
  const gl = createCanvas().getContext("webgl2", options) as WebGL2RenderingContext;
  const engine = new Engine(gl, false);
  engine.getCaps().parallelShaderCompile = undefined;
  countCalls(gl, "drawElements", "drawElements");
  countCalls(gl, "compileShader", "compileShader");
  const readPixels = () => {
    const pixels = new Uint8Array(WIDTH * HEIGHT * 4);
    gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return pixels;
  };
  return { engine, readPixels };
}
