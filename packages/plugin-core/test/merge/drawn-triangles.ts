// What a scene draws, triangle by triangle, worked out with Babylon's own maths and none of the merger's.
import type { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";

export interface Triangle {
  material: string;
  /** For each corner in the order that faces the front: position, normal and UV, in the world. */
  corners: number[][];
}

export function drawnTriangles(scene: Scene): Triangle[] {
  const shown = scene.meshes.filter((mesh) => mesh.isVisible && mesh.isEnabled() && mesh.layerMask !== 0);
  return shown.flatMap((mesh) => {
    const source = mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : (mesh as Mesh);
    const [positions, normals, uvs] = ["position", "normal", "uv"].map((kind) =>
      source.getVerticesData(kind),
    );
    if (!positions) return [];
    const indices = source.getIndices()!;
    const world = mesh.computeWorldMatrix(true);
    const copies = mesh.hasThinInstances ? source.thinInstanceGetWorldMatrices() : [Matrix.Identity()];
    return copies.flatMap((copy) => {
      const matrix = copy.multiply(world);
      const normalMatrix = matrix.clone().invert().transpose();
      const corner = (vertex: number) => [
        ...Vector3.TransformCoordinates(Vector3.FromArray(positions, vertex * 3), matrix).asArray(),
        ...Vector3.TransformNormal(Vector3.FromArray(normals!, vertex * 3), normalMatrix)
          .normalize()
          .asArray(),
        uvs![vertex * 2],
        uvs![vertex * 2 + 1],
      ];
      const order = matrix.determinant() < 0 ? [0, 2, 1] : [0, 1, 2];
      return source.subMeshes.flatMap(({ indexStart, indexCount, materialIndex }) =>
        Array.from({ length: indexCount / 3 }, (_, i) => ({
          material:
            ((source.material as MultiMaterial | null)?.subMaterials?.[materialIndex] ?? source.material)
              ?.name ?? "",
          corners: order.map((k) => corner(indices[indexStart + i * 3 + k])),
        })),
      );
    });
  });
}

/** The triangles of either list that have no equal in the other. */
export function unmatched(before: Triangle[], after: Triangle[]): Triangle[] {
  const isSame = (a: Triangle, b: Triangle) =>
    a.material === b.material &&
    [0, 1, 2].some((turn) =>
      a.corners.every((values, k) =>
        values.every((value, i) => Math.abs(value - b.corners[(k + turn) % 3][i]) < 2e-3),
      ),
    );
  const left = [...after];
  const lost = before.filter((triangle) => {
    const at = left.findIndex((other) => isSame(triangle, other));
    return at < 0 || !left.splice(at, 1);
  });
  return [...lost, ...left];
}
