// These allocate their results: they serve conversion, never a frame.

export type Vec3 = readonly [number, number, number];

export const AXIS_DIRECTIONS: readonly Vec3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, k: number): Vec3 => [a[0] * k, a[1] * k, a[2] * k];
export const addScaled = (a: Vec3, b: Vec3, k: number): Vec3 => [
  a[0] + b[0] * k,
  a[1] + b[1] * k,
  a[2] + b[2] * k,
];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vec3): number => Math.sqrt(dot(a, a));
export const distance = (a: Vec3, b: Vec3): number => length(subtract(a, b));
export const normalize = (a: Vec3): Vec3 => scale(a, 1 / (length(a) || 1));

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Some unit vector at right angles to `a`; a horizontal one unless `a` is nearly vertical. */
export function perpendicular(a: Vec3): Vec3 {
  return normalize(cross(Math.abs(a[1]) < 0.9 * length(a) ? [0, 1, 0] : [0, 0, -1], a));
}

export function average(points: readonly Vec3[]): Vec3 {
  let x = 0;
  let y = 0;
  let z = 0;
  for (const point of points) {
    x += point[0];
    y += point[1];
    z += point[2];
  }
  return [x / points.length, y / points.length, z / points.length];
}

/** The least and greatest projection of the points on a direction. */
export function extentAlong(points: readonly Vec3[], direction: Vec3): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (const point of points) {
    const along = dot(point, direction);
    if (along < least) least = along;
    if (along > greatest) greatest = along;
  }
  return [least, greatest];
}

export function vectorAt(flat: ArrayLike<number>, at: number): Vec3 {
  return [flat[at], flat[at + 1], flat[at + 2]];
}

export function toVectors(flat: ArrayLike<number>, start = 0): Vec3[] {
  const vectors: Vec3[] = [];
  for (let at = start; at + 2 < flat.length; at += 3) vectors.push(vectorAt(flat, at));
  return vectors;
}

export function flatten(vectors: readonly Vec3[]): Float64Array {
  const flat = new Float64Array(vectors.length * 3);
  for (let i = 0; i < vectors.length; i++) for (let k = 0; k < 3; k++) flat[i * 3 + k] = vectors[i][k];
  return flat;
}

/** Beyond this, products of three coordinates lose all their digits or overflow. */
export const MAX_COORDINATE = 1e15;

/** False for NaN, for infinities and for anything past {@link MAX_COORDINATE}. */
export function allUsable(numbers: ArrayLike<number>): boolean {
  for (let i = 0; i < numbers.length; i++) if (!(Math.abs(numbers[i]) <= MAX_COORDINATE)) return false;
  return true;
}
