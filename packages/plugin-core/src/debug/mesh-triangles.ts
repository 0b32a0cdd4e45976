import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { filledSurfaceOf } from "../babylon/mesh-geometry.js";

/** A mesh's triangles in the world, from a list, a strip or a fan. There are none for lines, points or thin instances. */
export function trianglesOf(mesh: AbstractMesh): [Vector3, Vector3, Vector3][] {
  const world = mesh.computeWorldMatrix();
  const { positions = [], indices = null } = filledSurfaceOf(mesh) ?? {};
  const vertices = Array.from({ length: positions.length / 3 }, (_, i) =>
    Vector3.TransformCoordinates(Vector3.FromArray(positions, 3 * i), world),
  );
  const corners = indices?.length ? Array.from(indices, (index) => vertices[index]) : vertices;
  const triangles: [Vector3, Vector3, Vector3][] = [];
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = [corners[i], corners[i + 1], corners[i + 2]];
    if (a && b && c) triangles.push([a, b, c]);
  }
  return triangles;
}
