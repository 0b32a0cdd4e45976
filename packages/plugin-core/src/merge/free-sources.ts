import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { SETTING_KEYS } from "../format/properties.js";
import { extrasOf } from "../babylon/extras.js";
import { sourceOf } from "../babylon/nodes.js";

/**
 * Disposes meshes, sparing materials, shared geometry and other nodes. One that something else needs stays, hidden: with
 * its geometry for the sake of instances, and without for the sake of children, settings or particles.
 */
export function freeMeshes(meshes: readonly AbstractMesh[]): void {
  const scene = meshes.at(0)?.getScene();
  if (!scene) return;
  const emitters = new Set(scene.particleSystems.map(({ emitter }) => emitter));
  const isNeeded = (mesh: AbstractMesh): boolean =>
    mesh.getChildren().length > 0 ||
    emitters.has(mesh) ||
    Object.keys(extrasOf(mesh) ?? {}).some((key) => SETTING_KEYS.has(key));
  const wasBlocked = scene.blockfreeActiveMeshesAndRenderingGroups;
  scene.blockfreeActiveMeshesAndRenderingGroups = true;
  // Children come before their parents, and instances before their sources.
  const alive = meshes.filter((mesh) => !mesh.isDisposed()).reverse();
  for (const instance of alive.filter((mesh) => mesh.isAnInstance))
    if (!isNeeded(instance)) instance.dispose(true);
  for (const source of alive.filter((mesh) => !mesh.isAnInstance).map(sourceOf)) {
    if (source.instances.length > 0) continue;
    if (isNeeded(source)) source.geometry?.releaseForMesh(source, true);
    else source.dispose(true);
  }
  scene.blockfreeActiveMeshesAndRenderingGroups = wasBlocked;
}
