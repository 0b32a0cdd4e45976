import { clearBox, enclosePoint, FLOAT32_ERROR } from "./box.js";
import type { Mat4 } from "./matrix.js";
import { PlaneSet, type ClipPolygon } from "./planes.js";
import { clearRegion, mergeRegion, REGION_SIZE, REGION_X, REGION_Y, WHOLE_SCREEN } from "./screen-region.js";

/** Which depths a projection gives to its near and far planes. */
export interface DepthConvention {
  /** Clip-space depth spans 0 to 1, as in WebGPU, and not -1 to 1. Default: false. */
  readonly zeroToOne?: boolean;
  /** The near plane has the greater depth. Default: false. */
  readonly reversed?: boolean;
}

/** Far less than a pixel, and far more than rounding. */
const SCREEN_SLACK = 1e-5;

/** Offsets of the near and far planes in `View.frustum.planes`, after the four side planes. */
export const NEAR_PLANE = 16;
export const FAR_PLANE = 20;

/** Offsets in `View.rows`. */
const X = 0;
const Y = 4;
const Z = 8;
const W = 12;

/** A camera, known only by its view-projection matrix, so that every kind of projection is treated alike. */
export class View {
  /** The eye with w = 1; for a parallel projection, the direction towards the viewer with w = 0. */
  readonly eye = new Float64Array(4);
  /** The position of the view: the eye, or the middle of a parallel projection's near plane. */
  readonly origin = new Float64Array(3);
  readonly nearCorners = new Float64Array(12);
  /** The four sides of the frustum, then its near and far planes. */
  readonly frustum = new PlaneSet(6);
  /** What the near plane cuts away: the pyramid from the eye to it, or a thin slab for a parallel projection. */
  readonly nearVolume = new PlaneSet(6);
  readonly nearBounds = new Float64Array(6);
  isParallel = false;
  /** False for a matrix that describes no camera. */
  isUsable = false;

  /**
   * The transposed view-projection matrix: the four planes whose values at a point are its clip-space x, y, z
   * and w.
   */
  readonly rows = new Float64Array(16);
  private readonly scratch = new Float64Array(4);

  set(viewProjection: Mat4, depth: DepthConvention): void {
    const { rows, eye, origin } = this;
    for (let i = 0; i < 16; i++) rows[i] = viewProjection[(i & 3) * 4 + (i >> 2)];
    this.frustum.count = 0;
    this.addRegion(WHOLE_SCREEN, 0, this.frustum);
    this.setDepthPlanes(depth);

    const { planes } = this.frustum;
    for (let corner = 0; corner < 4; corner++) {
      intersectPlanes(
        planes,
        (corner & 1) * 4,
        8 + (corner >> 1) * 4,
        NEAR_PLANE,
        this.nearCorners,
        corner * 3,
      );
    }
    const spread = Math.abs(rows[W]) + Math.abs(rows[W + 1]) + Math.abs(rows[W + 2]);
    this.isParallel = spread <= 1e-12 * Math.abs(rows[W + 3]);
    if (this.isParallel) {
      this.setParallelEye();
    } else {
      intersectPlanes(rows, X, Y, W, origin, 0);
      for (let k = 0; k < 3; k++) eye[k] = origin[k];
    }
    eye[3] = this.isParallel ? 0 : 1;
    this.setNearVolume();
  }

  /** Adds the planes that bound a region of the screen, leaving out diagonal sides that cut off almost nothing. */
  addRegion(regions: Float64Array, at: number, out: PlaneSet): void {
    const { rows } = this;
    const { planes } = out;
    const negligible = (regions[at] + regions[at + 1] + regions[at + 2] + regions[at + 3]) / 64;
    for (let side = 0; side < REGION_SIZE; side++) {
      const x = REGION_X[side];
      const y = REGION_Y[side];
      const limit = regions[at + side];
      if (side >= 4 && regions[at + (x > 0 ? 0 : 1)] + regions[at + (y > 0 ? 2 : 3)] <= limit + negligible)
        continue;
      const to = out.count++ * 4;
      for (let k = 0; k < 4; k++) {
        planes[to + k] = (limit + SCREEN_SLACK) * rows[W + k] - x * rows[X + k] - y * rows[Y + k];
      }
    }
  }

  /** Writes the region of the screen that a polygon covers, clipping it on the way; an empty one if none. */
  project(polygon: ClipPolygon, regions: Float64Array, at: number): void {
    clearRegion(regions, at);
    if (!polygon.clipAll(this.frustum.planes, 4)) return;
    const { rows } = this;
    const { points, length } = polygon;
    for (let i = 0; i < length; i += 3) {
      const px = points[i];
      const py = points[i + 1];
      const pz = points[i + 2];
      const w = rows[W] * px + rows[W + 1] * py + rows[W + 2] * pz + rows[W + 3];
      // A corner at the eye has no projection, so the polygon is taken to cover the whole screen.
      if (!(w > 0)) {
        mergeRegion(regions, at, WHOLE_SCREEN, 0);
        return;
      }
      const x = (rows[X] * px + rows[X + 1] * py + rows[X + 2] * pz + rows[X + 3]) / w;
      const y = (rows[Y] * px + rows[Y + 1] * py + rows[Y + 2] * pz + rows[Y + 3]) / w;
      for (let side = 0; side < REGION_SIZE; side++) {
        const reach = x * REGION_X[side] + y * REGION_Y[side];
        if (reach > regions[at + side]) regions[at + side] = reach;
      }
    }
  }

  private setDepthPlanes({ zeroToOne, reversed }: DepthConvention): void {
    const { rows, frustum } = this;
    const { planes } = frustum;
    // An infinite far plane has no normal, only rounding errors; the slack keeps those from culling.
    const farW = 1 + 8 * FLOAT32_ERROR;
    const lowW = zeroToOne ? 0 : 1;
    for (let k = 0; k < 4; k++) {
      const z = rows[Z + k];
      const w = rows[W + k];
      planes[NEAR_PLANE + k] = reversed ? w - z : z + lowW * w;
      planes[FAR_PLANE + k] = reversed ? z + (lowW + farW - 1) * w : farW * w - z;
    }
    frustum.count = 6;
  }

  private setParallelEye(): void {
    const { rows, eye, origin, nearCorners } = this;
    const { planes } = this.frustum;
    for (let k = 0; k < 3; k++) {
      const i = (k + 1) % 3;
      const j = (k + 2) % 3;
      origin[k] = (nearCorners[k] + nearCorners[9 + k]) / 2;
      eye[k] = rows[X + i] * rows[Y + j] - rows[X + j] * rows[Y + i];
    }
    const ahead =
      eye[0] * planes[NEAR_PLANE] + eye[1] * planes[NEAR_PLANE + 1] + eye[2] * planes[NEAR_PLANE + 2];
    const size = Math.sqrt(eye[0] * eye[0] + eye[1] * eye[1] + eye[2] * eye[2]);
    for (let k = 0; k < 3; k++) eye[k] /= ahead > 0 ? -size : size;
  }

  private setNearVolume(): void {
    const { nearVolume, nearBounds, nearCorners, rows, scratch } = this;
    const { planes } = this.frustum;
    clearBox(nearBounds, 0);
    enclosePoint(nearBounds, 0, this.origin, 0);
    let usable = true;
    for (let at = 0; at < 12; at += 3) {
      enclosePoint(nearBounds, 0, nearCorners, at);
      const w =
        rows[W] * nearCorners[at] + rows[W + 1] * nearCorners[at + 1] + rows[W + 2] * nearCorners[at + 2];
      usable &&= w + rows[W + 3] > 0 && w < Infinity;
    }
    this.isUsable = usable && Math.abs(this.eye[0] + this.eye[1] + this.eye[2]) < Infinity;

    nearVolume.count = 0;
    for (let k = 0; k < 4; k++) scratch[k] = -planes[NEAR_PLANE + k];
    nearVolume.add(scratch, 0);
    for (let at = 0; at < NEAR_PLANE; at += 4) nearVolume.add(planes, at);
    if (!this.isParallel) return;
    const slope =
      Math.abs(planes[NEAR_PLANE]) + Math.abs(planes[NEAR_PLANE + 1]) + Math.abs(planes[NEAR_PLANE + 2]);
    const thickness =
      1e-4 * (nearBounds[3] - nearBounds[0] + nearBounds[4] - nearBounds[1] + nearBounds[5] - nearBounds[2]);
    nearVolume.add(planes, NEAR_PLANE);
    const lastPlane = (nearVolume.count - 1) * 4;
    nearVolume.planes[lastPlane + 3] += slope * thickness;
  }
}

/** Writes the point where three planes meet. */
function intersectPlanes(
  p: Float64Array,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
  at: number,
): void {
  let determinant = 0;
  for (let k = 0; k < 3; k++) {
    const i = k === 2 ? 0 : k + 1;
    const j = k === 0 ? 2 : k - 1;
    const bc = p[b + i] * p[c + j] - p[b + j] * p[c + i];
    const ca = p[c + i] * p[a + j] - p[c + j] * p[a + i];
    const ab = p[a + i] * p[b + j] - p[a + j] * p[b + i];
    determinant += p[a + k] * bc;
    out[at + k] = -(p[a + 3] * bc + p[b + 3] * ca + p[c + 3] * ab);
  }
  for (let k = 0; k < 3; k++) out[at + k] /= determinant;
}
