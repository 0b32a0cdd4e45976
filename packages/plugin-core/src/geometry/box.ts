// A box is six numbers (min x, y, z, then max x, y, z) at an offset in an array.
// Functions on the per-frame path pass floating-point values in arrays: as an argument or a result,
// V8 would allocate each one on the heap.

/** The boxes of objects are 32-bit, to save memory; all others are 64-bit. */
export type Boxes = Float32Array | Float64Array;

/**
 * Something that boxes are tested against. The test is conservative: false positives are allowed, false
 * negatives are not.
 */
export interface Volume {
  touches(boxes: Boxes, at: number): boolean;
}

export class BoxVolume implements Volume {
  readonly box = new Float64Array(6);

  set(boxes: Boxes, at: number): this {
    copyBox(boxes, at, this.box, 0);
    return this;
  }

  touches(boxes: Boxes, at: number): boolean {
    return boxesOverlap(this.box, 0, boxes, at);
  }
}

export function clearBox(boxes: Float64Array, at: number): Float64Array {
  boxes[at] = boxes[at + 1] = boxes[at + 2] = Infinity;
  boxes[at + 3] = boxes[at + 4] = boxes[at + 5] = -Infinity;
  return boxes;
}

export function copyBox(from: Boxes, fromAt: number, to: Float64Array, toAt: number): void {
  for (let k = 0; k < 6; k++) to[toAt + k] = from[fromAt + k];
}

/** Writes a box as floats, rounding outwards. */
export function storeBox(box: ArrayLike<number>, to: Float32Array, at: number): void {
  for (let k = 0; k < 6; k++) {
    const value = box[k];
    const isExact = Math.fround(value) === value;
    to[at + k] = isExact ? value : value + Math.abs(value) * (k < 3 ? -1.2e-7 : 1.2e-7);
  }
}

export function boxAt(boxes: Boxes, at: number): Float64Array {
  const box = new Float64Array(6);
  copyBox(boxes, at, box, 0);
  return box;
}

export function encloseBox(boxes: Boxes, at: number, inner: Boxes, innerAt: number): void {
  for (let k = 0; k < 3; k++) {
    if (inner[innerAt + k] < boxes[at + k]) boxes[at + k] = inner[innerAt + k];
    if (inner[innerAt + k + 3] > boxes[at + k + 3]) boxes[at + k + 3] = inner[innerAt + k + 3];
  }
}

export function enclosePoint(boxes: Boxes, at: number, points: ArrayLike<number>, pointAt: number): void {
  for (let k = 0; k < 3; k++) {
    const value = points[pointAt + k];
    if (value < boxes[at + k]) boxes[at + k] = value;
    if (value > boxes[at + k + 3]) boxes[at + k + 3] = value;
  }
}

export function boxesOverlap(a: Boxes, i: number, b: Boxes, j: number): boolean {
  return (
    a[i] <= b[j + 3] &&
    a[i + 3] >= b[j] &&
    a[i + 2] <= b[j + 5] &&
    a[i + 5] >= b[j + 2] &&
    a[i + 1] <= b[j + 4] &&
    a[i + 4] >= b[j + 1]
  );
}

export function boxEncloses(outer: Boxes, i: number, inner: Boxes, j: number): boolean {
  for (let k = 0; k < 3; k++) {
    if (!(outer[i + k] <= inner[j + k] && outer[i + k + 3] >= inner[j + k + 3])) return false;
  }
  return true;
}

export function boxHoldsPoint(boxes: Boxes, at: number, points: Float64Array, pointAt: number): boolean {
  for (let k = 0; k < 3; k++) {
    if (!(boxes[at + k] <= points[pointAt + k] && boxes[at + k + 3] >= points[pointAt + k])) return false;
  }
  return true;
}

/** The box around a transformed box. */
export function transformBox(boxes: Boxes, at: number, m: Float64Array, out: Float64Array): void {
  const x = (boxes[at] + boxes[at + 3]) / 2;
  const y = (boxes[at + 1] + boxes[at + 4]) / 2;
  const z = (boxes[at + 2] + boxes[at + 5]) / 2;
  const halfX = boxes[at + 3] - x;
  const halfY = boxes[at + 4] - y;
  const halfZ = boxes[at + 5] - z;
  for (let k = 0; k < 3; k++) {
    const centre = x * m[k] + y * m[4 + k] + z * m[8 + k] + m[12 + k];
    const half = halfX * Math.abs(m[k]) + halfY * Math.abs(m[4 + k]) + halfZ * Math.abs(m[8 + k]);
    out[k] = centre - half;
    out[k + 3] = centre + half;
  }
}

export function boxAround(points: ArrayLike<number>, out: Float64Array = new Float64Array(6)): Float64Array {
  const box = clearBox(out, 0);
  for (let at = 0; at < points.length; at += 3) enclosePoint(box, 0, points, at);
  return box;
}

export function boxAroundVectors(points: readonly ArrayLike<number>[], out: Float64Array): Float64Array {
  clearBox(out, 0);
  for (const point of points) {
    for (let k = 0; k < 3; k++) {
      out[k] = Math.min(out[k], point[k]);
      out[k + 3] = Math.max(out[k + 3], point[k]);
    }
  }
  return out;
}

export function padBox(box: Float64Array, margin: number): Float64Array {
  for (let k = 0; k < 3; k++) {
    box[k] -= margin;
    box[k + 3] += margin;
  }
  return box;
}

export function boxCorners(boxes: Boxes, at: number): Float64Array {
  const corners = new Float64Array(24);
  for (let i = 0; i < 24; i++) {
    const axis = i % 3;
    corners[i] = boxes[at + axis + 3 * (((i / 3) >> axis) & 1)];
  }
  return corners;
}

export function boxDiagonal(boxes: Boxes, at: number): number {
  return Math.sqrt(
    (boxes[at + 3] - boxes[at]) ** 2 +
      (boxes[at + 4] - boxes[at + 1]) ** 2 +
      (boxes[at + 5] - boxes[at + 2]) ** 2,
  );
}

/** A relative error of a few ULPs of a 32-bit float, which is what positions and matrices are stored in. */
export const FLOAT32_ERROR = 3e-7;

/** How far things in this box may lie from where their author meant them. It scales with the level's units. */
export function toleranceOf(boxes: Boxes, at: number): number {
  let magnitude = 0;
  for (let k = 0; k < 6; k++) magnitude = Math.max(magnitude, Math.abs(boxes[at + k]));
  return boxDiagonal(boxes, at) * 2e-5 + magnitude * FLOAT32_ERROR + 1e-12;
}
