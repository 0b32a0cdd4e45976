import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { CandidateHook } from "../render/candidate-hook.js";
import { CandidateList } from "../render/candidate-list.js";
import { MeshSlots } from "../tracking/mesh-slots.js";
import { DenseSet } from "../util/dense-set.js";

/** Keeps some meshes out of the cameras' passes, and changes none of them. Returns the way to undo that. */
export function withholdMeshes(scene: Scene, meshes: readonly AbstractMesh[]): () => void {
  const withheld = new Set(meshes);
  const slots = new MeshSlots();
  const others = new DenseSet<AbstractMesh>();
  const candidates = new CandidateList(slots);
  const observer = scene.onMeshRemovedObservable.add((mesh) => {
    slots.remove(mesh);
    others.delete(mesh);
  });
  const leave = CandidateHook.of(scene).join(() => {
    // Babylon appends new meshes, and announces them only later.
    let first = scene.meshes.length;
    while (first > 0 && !slots.has(scene.meshes[first - 1])) first--;
    for (; first < scene.meshes.length; first++) {
      const mesh = scene.meshes[first];
      slots.add(mesh);
      if (!withheld.has(mesh)) others.add(mesh);
    }
    candidates.begin().addMeshes(others.items);
    return candidates.finish();
  });
  return () => {
    observer.remove(true);
    leave();
  };
}
