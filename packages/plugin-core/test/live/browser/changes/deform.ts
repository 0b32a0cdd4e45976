// Ways to move the vertices of a mesh while its node stays where it is.
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Matrix, type Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { MorphTarget } from "@babylonjs/core/Morph/morphTarget.js";
import { MorphTargetManager } from "@babylonjs/core/Morph/morphTargetManager.js";
import { all, disposing, set, type Undo } from "./change.js";

export function shifted(mesh: Mesh, by: Vector3): Float32Array {
  const steps = by.asArray();
  return Float32Array.from(mesh.getVerticesData("position")!, (value, i) => value + steps[i % 3]);
}

export function morph(mesh: Mesh, by: Vector3): Undo {
  const target = new MorphTarget("shift", 1, mesh.getScene());
  target.setPositions(shifted(mesh, by));
  const morphTargetManager = new MorphTargetManager(mesh.getScene());
  morphTargetManager.addTarget(target);
  return all(disposing(morphTargetManager), set(mesh, { morphTargetManager }));
}

export function skin(mesh: Mesh, by: Vector3): Undo {
  const skeleton = new Skeleton("rig", "rig", mesh.getScene());
  new Bone("bone", skeleton, null, Matrix.Identity()).position = by.clone();
  const length = 4 * mesh.getTotalVertices();
  mesh.setVerticesData("matricesIndices", new Float32Array(length));
  mesh.setVerticesData(
    "matricesWeights",
    Float32Array.from({ length }, (_, i) => Number(i % 4 === 0)),
  );
  const removeWeights = () =>
    ["matricesIndices", "matricesWeights"].forEach((kind) => mesh.removeVerticesData(kind));
  return all(disposing(skeleton), removeWeights, set(mesh, { skeleton }));
}
