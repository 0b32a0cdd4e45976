import { dot, scale, type Vec3 } from "../geometry/vector.js";
import { MultiMap } from "../util/multi-map.js";
import type { Face } from "./face.js";

/** Faces this close to a plane count as in it, when doors are looked for. */
export const NEARLY_IN_PLANE = 0.006;
/** It chooses one of the two normals of a plane. Any direction that no wall is likely to be square to will do. */
export const SKEW: Vec3 = [0.83, 0.47, 0.29];
const OFFSET_STEP = 0.05;

/** Numbers the planes that faces lie in, whichever way they face. Give it large faces first: the first one defines a plane. */
export class PlaneTable {
  private readonly firstFaces: Face[] = [];
  private readonly byKey = new MultiMap<number, number>();

  assign(face: Face): void {
    const sign = dot(face.normal, SKEW) < 0 ? -1 : 1;
    const key = keyOf(scale(face.normal, sign), face.offset * sign);
    const holds = (plane: number): boolean => isInPlaneOf(this.firstFaces[plane], face, NEARLY_IN_PLANE);
    for (const near of [key, key - 1, key + 1]) {
      face.plane = this.byKey.get(near).find(holds) ?? -1;
      if (face.plane >= 0) return;
    }
    face.plane = this.firstFaces.push(face) - 1;
    this.byKey.add(key, face.plane);
  }
}

export function isInPlaneOf({ normal, offset }: Face, { corners }: Face, tolerance: number): boolean {
  return corners.every((corner) => Math.abs(dot(normal, corner) - offset) <= tolerance);
}

function keyOf(normal: Vec3, offset: number): number {
  const direction = normal.reduce((key, value) => key * 64 + Math.round(value * 15.3) + 32, 0);
  return direction * 2 ** 30 + Math.round(offset / OFFSET_STEP);
}
