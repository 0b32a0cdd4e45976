// A plane is four numbers a, b, c, d. A point is inside it where ax + by + cz + d >= 0.
import type { Boxes, Volume } from "./box.js";
import { grown } from "../util/int-list.js";

/** False only if the box lies wholly outside one of the first `count` planes. */
export function planesTouchBox(planes: Float64Array, count: number, boxes: Boxes, at: number): boolean {
  const minX = boxes[at];
  const minY = boxes[at + 1];
  const minZ = boxes[at + 2];
  const maxX = boxes[at + 3];
  const maxY = boxes[at + 4];
  const maxZ = boxes[at + 5];
  for (let p = 0; p < count * 4; p += 4) {
    const a = planes[p];
    const b = planes[p + 1];
    const c = planes[p + 2];
    if (
      a * (a > 0 ? maxX : minX) + b * (b > 0 ? maxY : minY) + c * (c > 0 ? maxZ : minZ) + planes[p + 3] <
      0
    ) {
      return false;
    }
  }
  return true;
}

/** A convex volume that is refilled in place. */
export class PlaneSet implements Volume {
  readonly planes: Float64Array;
  count = 0;

  constructor(capacity: number) {
    this.planes = new Float64Array(capacity * 4);
  }

  add(planes: Float64Array, at: number): void {
    const to = this.count++ * 4;
    for (let k = 0; k < 4; k++) this.planes[to + k] = planes[at + k];
  }

  /**
   * A large box can cross two planes that meet at an edge, and yet miss the wedge between them. This adds
   * the planes through that edge that run along a world axis, which reject such a box.
   */
  addEdgePlanes(first: number, second: number): void {
    const { planes } = this;
    for (let axis = 0; axis < 3; axis++) {
      const a = planes[first * 4 + axis];
      const b = planes[second * 4 + axis];
      if (!(a * b < 0)) continue;
      const to = this.count++ * 4;
      for (let k = 0; k < 4; k++)
        planes[to + k] = Math.abs(b) * planes[first * 4 + k] + Math.abs(a) * planes[second * 4 + k];
    }
  }

  touches(boxes: Boxes, at: number): boolean {
    return planesTouchBox(this.planes, this.count, boxes, at);
  }
}

/** A convex polygon that is cut down by planes without allocating. */
export class ClipPolygon {
  points = new Float64Array(48);
  /** The number of coordinates in use: three for each corner. */
  length = 0;
  private spare = new Float64Array(48);

  set(points: Float64Array, start = 0, end = points.length): this {
    this.length = end - start;
    this.points = grown(this.points, this.length);
    for (let i = start; i < end; i++) this.points[i - start] = points[i];
    return this;
  }

  area(): number {
    const { points: p, length } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let b = 3, c = 6; c < length; b = c, c += 3) {
      x += (p[b + 1] - p[1]) * (p[c + 2] - p[2]) - (p[b + 2] - p[2]) * (p[c + 1] - p[1]);
      y += (p[b + 2] - p[2]) * (p[c] - p[0]) - (p[b] - p[0]) * (p[c + 2] - p[2]);
      z += (p[b] - p[0]) * (p[c + 1] - p[1]) - (p[b + 1] - p[1]) * (p[c] - p[0]);
    }
    return Math.sqrt(x * x + y * y + z * z) / 2;
  }

  /** Keeps what is inside the first `count` planes; false if that is nothing. */
  clipAll(planes: Float64Array, count: number): boolean {
    for (let p = 0; p < count; p++) if (!this.clip(planes, p * 4)) return false;
    return true;
  }

  clip(planes: Float64Array, at: number): boolean {
    const { points, length } = this;
    const a = planes[at];
    const b = planes[at + 1];
    const c = planes[at + 2];
    const d = planes[at + 3];
    let first = 0;
    while (first < length && a * points[first] + b * points[first + 1] + c * points[first + 2] + d >= 0)
      first += 3;
    if (first === length) return length > 0;

    const out = grown(this.spare, length * 2);
    let end = 0;
    let last = length - 3;
    let lastSide = a * points[last] + b * points[last + 1] + c * points[last + 2] + d;
    for (let i = 0; i < length; last = i, i += 3) {
      const side = a * points[i] + b * points[i + 1] + c * points[i + 2] + d;
      if ((side > 0 && lastSide < 0) || (side < 0 && lastSide > 0)) {
        const t = lastSide / (lastSide - side);
        for (let k = 0; k < 3; k++) out[end++] = points[last + k] + (points[i + k] - points[last + k]) * t;
      }
      if (side >= 0) for (let k = 0; k < 3; k++) out[end++] = points[i + k];
      lastSide = side;
    }
    this.spare = points;
    this.points = out;
    this.length = end;
    return end > 0;
  }
}
