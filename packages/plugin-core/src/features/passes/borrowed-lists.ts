import { Frustum } from "@babylonjs/core/Maths/math.frustum.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { CameraView } from "../../babylon/camera-view.js";
import { seesThroughWalls, whyCullingIsUnavailable } from "../../babylon/culling-availability.js";
import { RenderListHook } from "../../render/render-list-hook.js";
import { watchRenderers } from "../../render/renderer-watch.js";

/**
 * A pass with no list of its own borrows the last camera's meshes. Those are enough only if it draws them as that camera
 * does. Any other pass is given what it would get without culling: the meshes in that camera's frustum.
 */
export class BorrowedLists {
  /** The view of the last camera's pass; null if that was not culled. */
  private view: CameraView | null = null;
  private readonly transform = Matrix.Identity();
  private readonly frustum = Frustum.GetPlanes(this.transform);
  private layerMask = 0;
  private readonly output: AbstractMesh[] = [];
  private readonly leaves = new WeakMap<ObjectRenderer, () => void>();
  private readonly unwatch: () => void;

  constructor(private readonly scene: Scene) {
    this.unwatch = watchRenderers(scene, (renderer) => {
      if (renderer.renderList || scene.frameGraph) return;
      if (!this.leaves.has(renderer)) this.hook(renderer);
      RenderListHook.of(scene, renderer).reclaim();
    });
  }

  notePass(view: CameraView | null): void {
    const { scene } = this;
    this.view = view;
    if (!view) return;
    this.transform.copyFrom(scene.getTransformMatrix());
    this.layerMask = scene.activeCamera!.layerMask;
  }

  dispose(): void {
    this.unwatch();
    for (const renderer of this.scene.objectRenderers) this.leaves.get(renderer)?.();
  }

  private hook(renderer: ObjectRenderer): void {
    const { scene } = this;
    const borrow = (isForHook: boolean): AbstractMesh[] | null => {
      if (!this.view || scene.frameGraph || whyCullingIsUnavailable(scene)) return null;
      // The app's hook may leave out walls. Babylon does not test a list from a hook against the camera's mask.
      if (isForHook) return this.inFrustum(-1);
      return this.drawsAsCamera(renderer) ? null : this.inFrustum(scene.activeCamera?.layerMask ?? -1);
    };
    this.leaves.set(renderer, RenderListHook.of(scene, renderer).join({ borrow }));
  }

  private drawsAsCamera(renderer: ObjectRenderer): boolean {
    const { scene } = this;
    const { data, length } = scene.getActiveMeshes();
    const pass = scene.getEngine().currentRenderPassId;
    for (let i = 0; i < length; i++) if (data[i].getMaterialForRenderPass(pass)) return false;
    return (
      scene.getTransformMatrix().equals(this.transform) &&
      scene.activeCamera?.layerMask === this.layerMask &&
      !seesThroughWalls(scene) &&
      renderer.renderOpaqueMeshes &&
      renderer.options.doNotChangeAspectRatio &&
      // Particles are drawn only if their emitter is listed, though they may fly far from it.
      !(renderer.renderParticles && !renderer.customRenderFunction && scene.particleSystems.length > 0)
    );
  }

  /**
   * This walks the scene, as Babylon would. A tree of boxes would miss meshes that Babylon keeps for their bounding
   * spheres alone, and another camera may see those.
   */
  private inFrustum(passMask: number): AbstractMesh[] {
    const { frustum, output, scene } = this;
    const { meshes } = scene;
    Frustum.GetPlanesToRef(this.transform, frustum);
    let count = 0;
    for (let i = 0; i < meshes.length; i++) {
      const mesh = meshes[i];
      const isOnLayers = mesh.layerMask & this.layerMask && mesh.layerMask & passMask;
      if (!isOnLayers || !(mesh.visibility > 0) || !mesh.isEnabled() || this.view!.isListed?.(mesh) === false)
        continue;
      mesh.computeWorldMatrix();
      if (scene.skipFrustumClipping || mesh.alwaysSelectAsActiveMesh || mesh.isInFrustum(frustum))
        output[count++] = mesh;
    }
    output.length = count;
    return output;
  }
}
