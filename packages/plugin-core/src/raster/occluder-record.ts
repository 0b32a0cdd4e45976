import { clearBox, copyBox, encloseBox, transformBox } from "../geometry/box.js";
import type { Mat4 } from "../geometry/matrix.js";
import { allocate } from "../util/pool.js";
import type { FaceSet } from "./face-set.js";

const scratch = new Float64Array(6);
const NO_SPHERES = new Float64Array(0);

/** Faces or spheres, and where they stand. */
export class OccluderRecord {
  faces: FaceSet | null = null;
  /** x, y, z and radius of each. */
  spheres: Float64Array = NO_SPHERES;
  twoSided = false;
  active = true;
  /** For a placed occluder: how many views have been drawn since it last moved. */
  viewsAtRest = 0;
  readonly transform = allocate(16);
  /** In the world. */
  readonly bounds = allocate(6);
  /** For an object's own surface: the box in the world around what the faces leave out, or null for nothing. */
  rest: Float64Array | null = null;

  /** The handle is that of the occluder, or of the object whose surface it is. */
  constructor(readonly handle: number) {}

  place(transform: Mat4): void {
    const { bounds, spheres } = this;
    for (let i = 0; i < 16; i++) this.transform[i] = transform[i];
    if (this.faces) copyBox(this.faces.nodeBounds, 0, bounds, 0);
    else clearBox(bounds, 0);
    for (let at = 0; at < spheres.length; at += 4) {
      for (let k = 0; k < 6; k++) scratch[k] = spheres[at + (k % 3)] + spheres[at + 3] * (k < 3 ? -1 : 1);
      encloseBox(bounds, 0, scratch, 0);
    }
    transformBox(bounds, 0, this.transform, bounds);
  }
}
