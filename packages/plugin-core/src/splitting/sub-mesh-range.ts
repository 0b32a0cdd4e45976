// What a sub-mesh draws, counted in indices, or in vertices if its mesh has no indices.
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { TRIANGLE_FILL } from "./part-drawer.js";

export function startOf(mesh: Mesh, subMesh: SubMesh): number {
  return mesh.isUnIndexed ? subMesh.verticesStart : subMesh.indexStart;
}

export function countOf(mesh: Mesh, subMesh: SubMesh): number {
  return mesh.isUnIndexed ? subMesh.verticesCount : subMesh.indexCount;
}

export function drawRange(mesh: Mesh, start: number, count: number, instanceCount: number | undefined): void {
  if (mesh.isUnIndexed) mesh.getEngine().drawArraysType(TRIANGLE_FILL, start, count, instanceCount);
  else mesh.getEngine().drawElementsType(TRIANGLE_FILL, start, count, instanceCount);
}

/** Of one copy, if the mesh has thin instances. */
export function triangleCountOf(mesh: Mesh): number {
  return (mesh.subMeshes ?? []).reduce((sum, subMesh) => sum + Math.floor(countOf(mesh, subMesh) / 3), 0);
}
