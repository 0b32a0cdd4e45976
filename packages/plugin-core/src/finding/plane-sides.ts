import { dot, type Vec3 } from "../geometry/vector.js";
import type { Plane } from "./face.js";

export const [IN_PLANE, FRONT, BACK, BOTH] = [0, 1, 2, 3];

/** Whether a polygon reaches in front of a plane, behind it, both or neither. */
export function sidesOf(corners: readonly Vec3[], { normal, offset }: Plane, tolerance: number): number {
  let sides = IN_PLANE;
  for (let i = 0; i < corners.length; i++) {
    const height = dot(normal, corners[i]) - offset;
    sides |= height > tolerance ? FRONT : height < -tolerance ? BACK : IN_PLANE;
  }
  return sides;
}
