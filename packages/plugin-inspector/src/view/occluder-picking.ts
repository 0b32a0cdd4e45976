import type { Occluder } from "@babylon-portals/core";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { toLocal } from "../editing/node-place.js";
import { cornersOf, meshesOf } from "../editing/occluder-shape.js";
import { encloses } from "../editing/outlines.js";

/** How far along a ray it enters an occluder; Infinity if it misses, passes through the hole or starts inside. */
export function distanceInto(occluder: Occluder, ray: Ray): number {
  return Math.min(...entriesOf(occluder, ray).filter((distance) => distance > 0));
}

function entriesOf(occluder: Occluder, ray: Ray): number[] {
  const { node } = occluder;
  // The local direction is not normalised, so that the ray parameter is still a world-space distance.
  const origin = toLocal(node, ray.origin);
  const step = Vector3.TransformNormal(ray.direction, node.computeWorldMatrix().clone().invert());
  switch (occluder.shape) {
    case null:
      return [];
    case "spheres":
      return occluder.spheres.map(({ center, radius }) => {
        const nearest = center.subtract(origin).dot(step) / step.lengthSquared();
        const missBy = Vector3.DistanceSquared(origin.add(step.scale(nearest)), center);
        return nearest - Math.sqrt((radius ** 2 - missBy) / step.lengthSquared());
      });
    case "box": {
      const spans = (["x", "y", "z"] as const).map((axis) =>
        [-0.5, 0.5].map((side) => (side * occluder.size[axis] - origin[axis]) / step[axis]),
      );
      const entry = Math.max(...spans.map((span) => Math.min(...span)));
      return spans.every((span) => Math.max(...span) >= entry) ? [entry] : [];
    }
    case "polygon":
    case "quad": {
      const distance = -origin.z / step.z;
      const point = new Vector2(origin.x + step.x * distance, origin.y + step.y * distance);
      const isOn = encloses(cornersOf(occluder, "points"), point);
      return isOn && !encloses(cornersOf(occluder, "holePoints"), point) ? [distance] : [];
    }
    case "mesh":
      return meshesOf(node).map((mesh) => ray.intersectsMesh(mesh).distance);
  }
}
