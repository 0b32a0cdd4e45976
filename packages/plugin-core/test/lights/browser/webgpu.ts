import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import "@babylonjs/core/Engines/WebGPU/Extensions/index.js";
import { countCalls, createCanvas, HEIGHT, WIDTH, type Backend } from "./backend.js";
import { useBackend } from "./studio.js";

async function startWebGpu(): Promise<Backend> {
  const canvas = createCanvas();
  const engine = new WebGPUEngine(canvas, { antialias: false });
  await engine.initAsync();
  // Babylon only warns of an invalid command, and two frames that both lack a pass would be equal.
  engine._device.addEventListener("uncapturederror", (event) =>
    console.error((event as GPUUncapturedErrorEvent).error.message),
  );
  countCalls(GPURenderPassEncoder.prototype, "drawIndexed", "drawElements");
  countCalls(engine._device, "createShaderModule", "compileShader");

  // Unlike mapping a buffer, copying to a 2D canvas is synchronous.
  const copy = createCanvas().getContext("2d", { willReadFrequently: true })!;
  copy.globalCompositeOperation = "copy";
  copy.setTransform(1, 0, 0, -1, 0, HEIGHT);
  const readPixels = () => {
    copy.drawImage(canvas, 0, 0);
    return new Uint8Array(copy.getImageData(0, 0, WIDTH, HEIGHT).data.buffer);
  };
  return { engine, readPixels };
}

/** Call it before a page makes its first scene. */
export async function useWebGpu(): Promise<void> {
  useBackend(await startWebGpu());
}
