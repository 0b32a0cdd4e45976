import type { Occluder, OccluderSphere } from "@babylon-portals/core";
import { trianglesOf } from "@babylon-portals/core/debug";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { cornersOf, inSpace, meshesOf } from "../editing/occluder-shape.js";
import { rectangle } from "../editing/outlines.js";

const RING_POINTS = 48;

/** Closed lines that show an occluder's shape, in its node's space. */
export function loopsAround(occluder: Occluder): Vector3[][] {
  const { node, size } = occluder;
  switch (occluder.shape) {
    case null:
      return [];
    case "spheres":
      return occluder.spheres.flatMap(ringsOf);
    case "box": {
      const corners = rectangle(size.x, size.y);
      const [back, front] = [-0.5, 0.5].map((side) =>
        corners.map((corner) => inSpace(corner, side * size.z)),
      );
      return [back, front, ...back.map((corner, i) => [corner, front[i]])];
    }
    case "polygon":
    case "quad":
      return [cornersOf(occluder, "points"), cornersOf(occluder, "holePoints")].map((rim) =>
        rim.map((corner) => inSpace(corner)),
      );
    case "mesh": {
      const toNode = node.computeWorldMatrix().clone().invert();
      return meshesOf(node)
        .flatMap(trianglesOf)
        .map((corners) => corners.map((corner) => Vector3.TransformCoordinates(corner, toNode)));
    }
  }
}

/** Four circles through the poles, and three circles of latitude. */
function ringsOf({ center, radius }: OccluderSphere): Vector3[][] {
  const at = (longitude: number, latitude: number): Vector3 =>
    new Vector3(Math.cos(longitude), Math.tan(latitude), Math.sin(longitude))
      .scaleInPlace(radius * Math.cos(latitude))
      .addInPlace(center);
  const angles = Array.from({ length: RING_POINTS }, (_, i) => (2 * Math.PI * i) / RING_POINTS);
  return [
    ...[0, 1, 2, 3].map((eighth) => angles.map((angle) => at((eighth * Math.PI) / 4, angle))),
    ...[-1, 0, 1].map((eighth) => angles.map((angle) => at(angle, (eighth * Math.PI) / 4))),
  ];
}
