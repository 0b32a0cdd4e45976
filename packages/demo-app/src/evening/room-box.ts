import type { Room } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";

export function boxOf(room: Room): { min: Vector3; max: Vector3 } {
  const { vertices } = room.getHull()!;
  return {
    min: vertices.reduce((a, b) => Vector3.Minimize(a, b)),
    max: vertices.reduce((a, b) => Vector3.Maximize(a, b)),
  };
}
