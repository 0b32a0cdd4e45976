import type { PickingInfo } from "@babylonjs/core/Collisions/pickingInfo.js";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";

export function isDrawn(mesh: AbstractMesh): boolean {
  return mesh.isEnabled() && mesh.isVisible && mesh.getTotalVertices() > 0 && !mesh.infiniteDistance;
}

/**
 * The first surface that is seen along a ray; null if there is none. Babylon's own picking also stops at the backs of
 * walls and ceilings, through which a camera outside the level looks in.
 */
export function pickDrawn(scene: Scene, { origin, direction }: Ray): PickingInfo | null {
  let side = 0;
  const hit = scene.pickWithRay(
    new Ray(origin, direction),
    // Babylon tests a mesh's triangles straight after the mesh, and does not say whose they are.
    (mesh) => {
      side = drawnSideOf(mesh);
      return isDrawn(mesh);
    },
    false,
    (a, b, c, ray) => side === 0 || side * b.subtract(a).cross(c.subtract(a)).dot(ray.direction) < 0,
  );
  return hit?.hit ? hit : null;
}

/** 1 if triangles are drawn from the side of their right-hand normal in the mesh's space, -1 if from the other, 0 if from both. */
function drawnSideOf(mesh: AbstractMesh): number {
  const { material } = mesh;
  if (material && !material.backFaceCulling) return 0;
  const source = mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : (mesh as Mesh);
  const isAnticlockwise =
    (material?.sideOrientation ?? source.sideOrientation) === Material.CounterClockWiseSideOrientation;
  const front = isAnticlockwise === mesh.getScene().useRightHandedSystem ? 1 : -1;
  return material?.cullBackFaces === false ? -front : front;
}
