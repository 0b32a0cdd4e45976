// Makes the large meshes that an exporter makes when it joins a level by material.
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** One mesh with no parent, in place of several. It takes the material of the first. */
export function joinMeshes(name: string, meshes: readonly AbstractMesh[]): Mesh {
  const positions: number[] = [];
  const indices: number[] = [];
  for (const mesh of meshes) {
    const [world, first] = [mesh.computeWorldMatrix(true), positions.length / 3];
    const local = mesh.getVerticesData("position")!;
    for (let at = 0; at < local.length; at += 3)
      positions.push(...Vector3.TransformCoordinates(Vector3.FromArray(local, at), world).asArray());
    const own = Array.from(mesh.getIndices()!, (index) => first + index);
    indices.push(...(world.determinant() < 0 ? own.reverse() : own));
  }
  const joined = new Mesh(name, meshes[0].getScene());
  joined.setVerticesData("position", Float32Array.from(positions));
  joined.setIndices(indices);
  joined.material = meshes[0].material;
  for (const mesh of meshes) mesh.dispose();
  return joined;
}

/** A small box at each place, as thin instances. */
export function boxBatch(name: string, scene: Scene, places: readonly Vector3[]): Mesh {
  const batch = CreateBox(name, { size: 0.2 }, scene);
  const matrices = places.flatMap(({ x, y, z }) => Array.from(Matrix.Translation(x, y, z).m));
  batch.thinInstanceSetBuffer("matrix", Float32Array.from(matrices), 16, true);
  return batch;
}
