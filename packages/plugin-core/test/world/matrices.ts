import type { DepthConvention } from "@babylon-portals/core/world";

export type Point = readonly [x: number, y: number, z: number];

export interface Lens extends DepthConvention {
  /** Half the width of an orthographic view. Without it, the view is a perspective of 90 degrees. */
  readonly halfWidth?: number;
  readonly far?: number;
}

export const NEAR = 0.1;
export const EAST = 0;
export const WEST = Math.PI;

/** The column-major view-projection matrix of a level camera. `heading` turns from +X towards +Z. */
export function viewFrom(eye: Point, heading: number, lens: Lens = {}): Float64Array {
  const { halfWidth, far = 100, zeroToOne, reversed } = lens;
  const along = (x: number, y: number, z: number) => [x, y, z, -(x * eye[0] + y * eye[1] + z * eye[2])];
  const right = along(Math.sin(heading), 0, -Math.cos(heading));
  const ahead = along(Math.cos(heading), 0, Math.sin(heading));
  const least = zeroToOne ? 0 : -1;
  const [atNear, atFar] = reversed ? [1, least] : [least, 1];
  const [wNear, wFar] = halfWidth ? [1, 1] : [NEAR, far];
  const slope = (atFar * wFar - atNear * wNear) / (far - NEAR);
  const rows = [
    right.map((value) => value / (halfWidth ?? 1)),
    along(0, 1, 0).map((value) => value / (halfWidth ?? 1)),
    ahead.map((value, k) => value * slope + (k === 3 ? atNear * wNear - slope * NEAR : 0)),
    halfWidth ? [0, 0, 0, 1] : ahead,
  ];
  return Float64Array.from({ length: 16 }, (_, i) => rows[i % 4][Math.floor(i / 4)]);
}
