import {
  ALL_CLIP_PLANES,
  BOTTOM,
  COLUMNS,
  DEPTH_PLANE,
  EDGE_COUNT,
  EDGES,
  FARTHEST,
  LEFT,
  MAX_EDGES,
  NEAREST,
  RIGHT,
  ROWS,
  TOP,
  SEAM,
  DEPTH_STEPS,
  NEGLIGIBLE,
  TINY_SLOPE,
} from "./layout.js";

import type { Projection } from "./projection.js";

/** Clips convex faces and projects them to the screen. */
export class Projector {
  /** x, y and depth of each corner of the face last projected. */
  readonly points = new Float64Array(MAX_EDGES * 3);
  count = 0;

  private corners = new Float64Array(MAX_EDGES * 4);
  private spare = new Float64Array(MAX_EDGES * 4);

  constructor(private readonly projection: Projection) {}

  /** Writes the record of a face, given as x, y and z of each corner; false if it covers nothing. */
  project(
    positions: Float64Array,
    start: number,
    end: number,
    isOccluder: boolean,
    out: Float64Array,
    at: number,
  ): boolean {
    const m = this.projection.modelToScreen;
    let { corners } = this;
    let crossed = 0;
    let outside = ALL_CLIP_PLANES;
    this.count = 0;
    for (let i = start; i < end; i += 3) {
      const px = positions[i];
      const py = positions[i + 1];
      const pz = positions[i + 2];
      const to = this.count++ * 4;
      const x = (corners[to] = m[0] * px + m[4] * py + m[8] * pz + m[12]);
      const y = (corners[to + 1] = m[1] * px + m[5] * py + m[9] * pz + m[13]);
      const z = (corners[to + 2] = m[2] * px + m[6] * py + m[10] * pz + m[14]);
      const w = (corners[to + 3] = m[3] * px + m[7] * py + m[11] * pz + m[15]);
      const outcode =
        (x < 0 ? 1 : 0) |
        (y < 0 ? 2 : 0) |
        (z < 0 ? 4 : 0) |
        (x > w * COLUMNS ? 8 : 0) |
        (y > w * ROWS ? 16 : 0);
      crossed |= outcode;
      outside &= outcode;
    }
    if (outside !== 0) return false;
    for (let side = 0; crossed >> side !== 0; side++) if ((crossed >> side) & 1) this.clip(side);
    if (this.count < 3) return false;

    corners = this.corners;
    const { points } = this;
    const depthBias = isOccluder ? this.projection.depthBias[0] : 0;
    const steps = isOccluder ? DEPTH_STEPS : 0;
    for (let i = 0; i < this.count; i++) {
      const scale = 1 / corners[i * 4 + 3];
      points[i * 3] = corners[i * 4] * scale;
      points[i * 3 + 1] = corners[i * 4 + 1] * scale;
      points[i * 3 + 2] = (corners[i * 4 + 2] + depthBias) * scale + steps;
    }
    return this.writeRecord(isOccluder, out, at);
  }

  /** Sides 0 to 2 keep x, y and z above zero; 3 and 4 keep x and y on the screen. */
  private clip(side: number): void {
    const { corners, spare } = this;
    const axis = side % 3;
    const sign = side < 3 ? 1 : -1;
    const limit = side < 3 ? 0 : side === 3 ? COLUMNS : ROWS;
    const end = this.count * 4;
    let to = 0;
    let last = end - 4;
    let lastSide = end > 0 ? sign * corners[last + axis] + limit * corners[last + 3] : 0;
    for (let i = 0; i < end && to < spare.length; last = i, i += 4) {
      const distance = sign * corners[i + axis] + limit * corners[i + 3];
      if (distance * lastSide < 0) {
        const t = lastSide / (lastSide - distance);
        for (let k = 0; k < 4; k++)
          spare[to++] = corners[last + k] + (corners[i + k] - corners[last + k]) * t;
      }
      if (distance >= 0 && to < spare.length) for (let k = 0; k < 4; k++) spare[to++] = corners[i + k];
      lastSide = distance;
    }
    this.corners = spare;
    this.spare = corners;
    this.count = to >> 2;
  }

  /** Writes the record of the projected face: its bounds, depth plane and edge equations. False if it has no area. */
  private writeRecord(isOccluder: boolean, out: Float64Array, at: number): boolean {
    const p = this.points;
    const end = this.count * 3;
    let normalX = 0;
    let normalY = 0;
    let area = 0;
    for (let b = 3, c = 6; c < end; b = c, c += 3) {
      normalX += (p[b + 1] - p[1]) * (p[c + 2] - p[2]) - (p[b + 2] - p[2]) * (p[c + 1] - p[1]);
      normalY += (p[b + 2] - p[2]) * (p[c] - p[0]) - (p[b] - p[0]) * (p[c + 2] - p[2]);
      area += (p[b] - p[0]) * (p[c + 1] - p[1]) - (p[b + 1] - p[1]) * (p[c] - p[0]);
    }
    if (!(Math.abs(area) > NEGLIGIBLE)) return false;
    const slopeX = -normalX / area;
    const slopeY = -normalY / area;
    const turn = area > 0 ? 1 : -1;

    let left = Infinity;
    let bottom = Infinity;
    let right = -Infinity;
    let top = -Infinity;
    let nearest = Infinity;
    let farthest = -Infinity;
    let offset = isOccluder ? -Infinity : Infinity;
    let edge = at + EDGES;
    for (let i = 0, last = end - 3; i < end; last = i, i += 3) {
      const x = p[i];
      const y = p[i + 1];
      const depth = p[i + 2];
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
      if (depth < nearest) nearest = depth;
      if (depth > farthest) farthest = depth;
      // No face is quite flat. An occluder's plane goes behind all its corners, and an occludee's in front of them.
      const rest = depth - slopeX * x - slopeY * y;
      if (rest > offset === isOccluder) offset = rest;

      const a = (p[last + 1] - y) * turn;
      const b = (x - p[last]) * turn;
      const length = Math.abs(a) + Math.abs(b);
      if (length < NEGLIGIBLE) continue;
      out[edge++] = a === 0 ? TINY_SLOPE : a;
      out[edge++] = b;
      out[edge++] = length * SEAM - a * x - b * y;
    }
    out[at + LEFT] = left - SEAM;
    out[at + BOTTOM] = bottom - SEAM;
    out[at + RIGHT] = right + SEAM;
    out[at + TOP] = top + SEAM;
    out[at + NEAREST] = nearest;
    out[at + FARTHEST] = farthest;
    out[at + DEPTH_PLANE] = slopeX;
    out[at + DEPTH_PLANE + 1] = slopeY;
    out[at + DEPTH_PLANE + 2] = offset;
    out[at + EDGE_COUNT] = (edge - at - EDGES) / 3;
    return true;
  }
}
