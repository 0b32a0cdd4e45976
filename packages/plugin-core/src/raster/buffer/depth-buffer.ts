import type { Boxes } from "../../geometry/box.js";
import type { Lens } from "./lens.js";

/**
 * A coarse depth buffer that is exact all the same. A cell's depth counts only what covers all of it, which answers most
 * questions; the cell also lists each face that reaches into it, which answers the rest.
 *
 * A face is convex, and given as x, y and z of each corner, in the space that the lens was last told.
 */
export interface DepthBuffer {
  readonly lens: Lens;
  /** The faces that have been drawn, and were not hidden already. */
  readonly faceCount: number;
  /** Since it was cleared, in listed faces looked at. */
  readonly work: number;
  clear(): void;
  draw(positions: Float64Array, start: number, end: number): void;
  /** Whether no part of a face shows. */
  hides(positions: Float64Array, start: number, end: number): boolean;
  /** Compares the nearest corner of a box in the world with the cells under it: `SEEN`, `HIDDEN` or `UNSURE`. */
  testBoxCoarse(boxes: Boxes, at: number): number;
  /** Of the nearest face at a point, given in cells; infinity if there is none. */
  depthAt(x: number, y: number): number;
}
