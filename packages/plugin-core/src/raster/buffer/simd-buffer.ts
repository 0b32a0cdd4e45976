import type { Boxes } from "../../geometry/box.js";
import type { DepthBuffer } from "./depth-buffer.js";
import { decodeKernel } from "./kernel-text.js";
import { KERNEL_TEXT } from "./kernel.generated.js";
import { MAX_CORNERS, PROJECTION_SIZE } from "./layout.js";
import { Projection } from "./projection.js";

/** What `kernel/index.ts` exports. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  readonly PROJECTION: WebAssembly.Global;
  readonly INPUT: WebAssembly.Global;
  faceCount(): number;
  work(): number;
  clear(): void;
  draw(corners: number): void;
  hides(corners: number): number;
  coarse(): number;
  depthAt(x: number, y: number): number;
}

let compiled: WebAssembly.Module | null | undefined;

/** The depth buffer as a WebAssembly kernel, with two doubles to a vector. */
export class SimdBuffer implements DepthBuffer {
  readonly projection: Projection;
  private readonly input: Float64Array;

  private constructor(private readonly kernel: Kernel) {
    const { memory, PROJECTION, INPUT } = kernel;
    this.projection = new Projection(
      new Float64Array(memory.buffer, PROJECTION.value as number, PROJECTION_SIZE),
    );
    this.input = new Float64Array(memory.buffer, INPUT.value as number, MAX_CORNERS * 3);
  }

  /** Null where WebAssembly or its SIMD is missing, or a content security policy forbids it. */
  static create(): SimdBuffer | null {
    if (compiled === null) return null;
    try {
      compiled ??= new WebAssembly.Module(decodeKernel(KERNEL_TEXT));
      return new SimdBuffer(new WebAssembly.Instance(compiled).exports as unknown as Kernel);
    } catch {
      compiled = null;
      return null;
    }
  }

  get faceCount(): number {
    return this.kernel.faceCount();
  }

  get work(): number {
    return this.kernel.work();
  }

  clear(): void {
    this.kernel.clear();
  }

  draw(positions: Float64Array, start: number, end: number): void {
    this.kernel.draw(this.load(positions, start, end));
  }

  hides(positions: Float64Array, start: number, end: number): boolean {
    return this.kernel.hides(this.load(positions, start, end)) !== 0;
  }

  testBoxCoarse(boxes: Boxes, at: number): number {
    for (let k = 0; k < 6; k++) this.input[k] = boxes[at + k];
    return this.kernel.coarse();
  }

  depthAt(x: number, y: number): number {
    return this.kernel.depthAt(x, y);
  }

  private load(positions: Float64Array, start: number, end: number): number {
    for (let i = start; i < end; i++) this.input[i - start] = positions[i];
    return ((end - start) / 3) | 0;
  }
}
