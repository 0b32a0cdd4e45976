import { boxesOverlap, type Boxes } from "../geometry/box.js";
import type { View } from "../geometry/view.js";
import type { DepthBuffer } from "./buffer/depth-buffer.js";
import { HIDDEN, SEEN, UNSURE } from "./buffer/layout.js";

/** Tests world-space boxes against a depth buffer. */
export class BoxTester {
  private readonly side = new Float64Array(12);

  constructor(
    private readonly buffer: DepthBuffer,
    private readonly view: View,
  ) {}

  hides(boxes: Boxes, at: number): boolean {
    const coarse = this.testBoxCoarse(boxes, at);
    return coarse === UNSURE ? this.hidesFrontFaces(boxes, at) : coarse === HIDDEN;
  }

  testBoxCoarse(boxes: Boxes, at: number): number {
    return this.buffer.faceCount === 0 ? SEEN : this.buffer.testBoxCoarse(boxes, at);
  }

  /** The exact test, by the sides that face the eye. */
  hidesFrontFaces(boxes: Boxes, at: number): boolean {
    const { buffer, view, side } = this;
    const { eye } = view;
    // The near plane may clip away the front faces of such a box, so they prove nothing.
    if (boxesOverlap(view.nearBounds, 0, boxes, at) && view.nearVolume.touches(boxes, at)) return false;
    buffer.projection.setSpace(null);
    for (let axis = 0; axis < 3; axis++) {
      const isBelow = eye[axis] < boxes[at + axis] * eye[3];
      if (!isBelow && eye[axis] <= boxes[at + axis + 3] * eye[3]) continue;
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      side[axis] = side[3 + axis] = side[6 + axis] = side[9 + axis] = boxes[at + axis + (isBelow ? 0 : 3)];
      side[u] = side[9 + u] = boxes[at + u];
      side[3 + u] = side[6 + u] = boxes[at + u + 3];
      side[v] = side[3 + v] = boxes[at + v];
      side[6 + v] = side[9 + v] = boxes[at + v + 3];
      if (!buffer.hides(side, 0, 12)) return false;
    }
    return true;
  }
}
