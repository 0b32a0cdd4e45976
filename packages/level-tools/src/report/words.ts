import type { CameraPose } from "@babylon-portals/core/audit";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";

export function describePose({ position, target, fov }: CameraPose): string {
  const point = (vector: Vector3): string =>
    `(${vector
      .asArray()
      .map((value) => Number(value.toFixed(3)))
      .join(", ")})`;
  return `Seen from ${point(position)} towards ${point(target)}, with a field of view of ${Number(((fov * 180) / Math.PI).toFixed(1))}°.`;
}
