import { boxesOverlap, boxHoldsPoint, clearBox, enclosePoint } from "../geometry/box.js";
import { ITEMS_END, ITEMS_START } from "../geometry/bvh.js";
import { untransform } from "../geometry/matrix.js";
import { NEAR_PLANE, type View } from "../geometry/view.js";
import type { DepthBuffer } from "./buffer/depth-buffer.js";
import type { OccluderRecord } from "./occluder-record.js";
import { MAX_CORNERS } from "./buffer/layout.js";

/** Draws or tests the faces and spheres of one occluder at a time, in its own space. */
export class OccluderRasterizer {
  private readonly eye = new Float64Array(4);
  private readonly point = new Float64Array(4);
  private readonly nearBox = new Float64Array(6);
  private readonly disc = new Float64Array(MAX_CORNERS * 3);

  constructor(
    private readonly buffer: DepthBuffer,
    private readonly view: View,
  ) {}

  /**
   * Switches to an occluder's space. Call it before drawing or testing, and again after anything else has
   * used the buffer.
   */
  bind({ transform }: OccluderRecord): void {
    this.buffer.projection.setSpace(transform);
    untransform(this.view.eye, transform, this.eye);
  }

  /** Draws the faces below a node of the occluder's tree. */
  drawFaces({ faces, twoSided }: OccluderRecord, node: number, withBacks = true): void {
    const { corners, starts, nodeLinks } = faces!;
    for (let face = nodeLinks[node * 3 + ITEMS_START]; face < nodeLinks[node * 3 + ITEMS_END]; face++)
      if ((twoSided && withBacks) || faces!.isFacing(face, this.eye))
        this.buffer.draw(corners, starts[face], starts[face + 1]);
  }

  /** Tests the faces below a node that are turned towards the eye, or those that are turned away. */
  hidesFaces({ faces }: OccluderRecord, node: number, areFacing: boolean): boolean {
    const { corners, starts, nodeLinks } = faces!;
    for (let face = nodeLinks[node * 3 + ITEMS_START]; face < nodeLinks[node * 3 + ITEMS_END]; face++) {
      const isTested = faces!.isFacing(face, this.eye) === areFacing;
      if (isTested && !this.buffer.hides(corners, starts[face], starts[face + 1])) return false;
    }
    return true;
  }

  holdsEye(occluder: OccluderRecord): boolean {
    const { faces, spheres, bounds, transform } = occluder;
    const { origin, nearBounds } = this.view;
    if (spheres.length > 0 && boxesOverlap(bounds, 0, nearBounds, 0) && this.cutsSphere(occluder))
      return true;
    if (!faces || !boxHoldsPoint(bounds, 0, origin, 0)) return false;
    for (let k = 0; k < 4; k++) this.point[k] = k < 3 ? origin[k] : 1;
    return faces.encloses(untransform(this.point, transform, this.point));
  }

  /** A sphere is drawn as the disc inside its outline. One that holds the eye has no outline. */
  drawSphere({ spheres }: OccluderRecord, at: number): void {
    const { eye, disc } = this;
    const radius = spheres[at + 3];
    let x = eye[0] - spheres[at] * eye[3];
    let y = eye[1] - spheres[at + 1] * eye[3];
    let z = eye[2] - spheres[at + 2] * eye[3];
    const distance = Math.sqrt(x * x + y * y + z * z);
    const sine = (radius * eye[3]) / distance;
    if (!(sine < 1)) return;
    x /= distance;
    y /= distance;
    z /= distance;
    // An orthonormal basis about the line of sight, built without a singularity.
    const sign = z < 0 ? -1 : 1;
    const k = -1 / (sign + z);
    const ahead = radius * sine;
    const across = radius * Math.sqrt(1 - sine * sine);
    for (let corner = 0; corner < MAX_CORNERS; corner++) {
      const u = across * Math.cos((corner * 2 * Math.PI) / MAX_CORNERS);
      const v = across * Math.sin((corner * 2 * Math.PI) / MAX_CORNERS);
      disc[corner * 3] = spheres[at] + x * ahead + u * (1 + sign * x * x * k) + v * x * y * k;
      disc[corner * 3 + 1] = spheres[at + 1] + y * ahead + u * sign * x * y * k + v * (sign + y * y * k);
      disc[corner * 3 + 2] = spheres[at + 2] + z * ahead - u * sign * x - v * y;
    }
    this.buffer.draw(disc, 0, disc.length);
  }

  /** Whether the near plane cuts a sphere on or close to the screen, as it does when the eye is inside. */
  private cutsSphere({ spheres, transform: m }: OccluderRecord): boolean {
    const { point, nearBox } = this;
    const { nearCorners, origin, frustum } = this.view;
    const { planes } = frustum;
    clearBox(nearBox, 0);
    for (let at = 0; at <= 12; at += 3) {
      for (let k = 0; k < 3; k++) point[k] = at < 12 ? nearCorners[at + k] : origin[k];
      point[3] = 1;
      enclosePoint(nearBox, 0, untransform(point, m, point), 0);
    }
    // The near plane, in the spheres' space.
    for (let k = 0; k < 4; k++)
      point[k] =
        planes[NEAR_PLANE] * m[k * 4] +
        planes[NEAR_PLANE + 1] * m[k * 4 + 1] +
        planes[NEAR_PLANE + 2] * m[k * 4 + 2];
    const slope = Math.sqrt(point[0] * point[0] + point[1] * point[1] + point[2] * point[2]);
    for (let at = 0; at < spheres.length; at += 4) {
      const radius = spheres[at + 3];
      let ahead = point[3] + planes[NEAR_PLANE + 3];
      let squared = 0;
      for (let k = 0; k < 3; k++) {
        ahead += point[k] * spheres[at + k];
        squared += Math.max(nearBox[k] - spheres[at + k], spheres[at + k] - nearBox[k + 3], 0) ** 2;
      }
      if (squared < radius * radius && Math.abs(ahead) < radius * slope) return true;
    }
    return false;
  }
}
