import type { Occluder, OccluderSphere } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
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
    case "mesh":
      return meshesOf(node).flatMap((mesh) => trianglesOf(mesh, node));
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

function trianglesOf(mesh: AbstractMesh, space: Node): Vector3[][] {
  const toSpace = mesh.computeWorldMatrix().multiply(space.computeWorldMatrix().clone().invert());
  const positions = mesh.getVerticesData("position") ?? [];
  const indices = mesh.getIndices();
  const cornerAt = (corner: number): Vector3 =>
    Vector3.TransformCoordinates(
      Vector3.FromArray(positions, 3 * (indices?.length ? indices[corner] : corner)),
      toSpace,
    );
  const count = Math.floor((indices?.length || positions.length / 3) / 3);
  return Array.from({ length: count }, (_, triangle) => [0, 1, 2].map((i) => cornerAt(triangle * 3 + i)));
}
