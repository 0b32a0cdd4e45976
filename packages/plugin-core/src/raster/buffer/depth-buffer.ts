import type { Boxes } from "../../geometry/box.js";
import type { Projection } from "./projection.js";

/**
 * A low-resolution depth buffer with exact results. Each cell has a conservative depth, from the faces that cover all of
 * it, which settles most queries. It also lists every face that overlaps it, for an exact test that settles the rest.
 *
 * A face is convex, and given as x, y and z of each corner, in the space last given to `projection.setSpace`.
 */
export interface DepthBuffer {
  readonly projection: Projection;
  /** The faces that have been drawn, and were not hidden already. */
  readonly faceCount: number;
  /** The work done since `clear`; see `WORK_PER_FACE` for the unit. */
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
