import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { visibleMeshes } from "./visible-meshes.js";

/** Renders one frame and gives Babylon's active meshes, in order and with any duplicates. */
function drawnMeshes(scene: Scene, camera: Camera): AbstractMesh[] {
  scene.activeCamera = camera;
  scene.render();
  const { data, length } = scene.getActiveMeshes();
  return data.slice(0, length);
}

export function drawnNames(scene: Scene, camera: Camera): string[] {
  return drawnMeshes(scene, camera).map((mesh) => mesh.name);
}

/** Renders one frame and names the meshes that it left out although they would have changed the picture. */
export function lostMeshes(scene: Scene, camera: Camera): string[] {
  const drawn = new Set(drawnMeshes(scene, camera));
  const visible = [...visibleMeshes(scene, camera, drawn).keys()];
  return visible.filter((mesh) => !drawn.has(mesh)).map((mesh) => mesh.name);
}

export function visibleNames(scene: Scene, camera: Camera): string[] {
  return [...visibleMeshes(scene, camera).keys()].map((mesh) => mesh.name).sort();
}

/** What Babylon alone would have drawn in the frame last rendered. */
export function meshesInFrustum(scene: Scene): AbstractMesh[] {
  return scene.meshes.filter((mesh) => {
    if (!mesh.isVisible || !mesh.isEnabled() || mesh.getTotalVertices() === 0) return false;
    mesh.computeWorldMatrix();
    return mesh.isInFrustum(scene.frustumPlanes);
  });
}
