import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { sourceOf } from "./nodes.js";

interface GodRays {
  readonly includedMeshes: AbstractMesh[];
  readonly excludedMeshes: AbstractMesh[];
}

/**
 * Effects that draw some of the meshes again, with a depth buffer of their own: glow, highlight and god rays.
 * Most choose an instance by its source, and the selection outline by the instance itself.
 */
export class EffectFilters {
  private readonly godRays: GodRays[] = [];
  private godRayCount = 0;
  /** A layer says of this what it says of any mesh that it has not been told about. */
  private readonly unknownMesh = { uniqueId: -1, renderingGroupId: 0 };

  constructor(private readonly scene: Scene) {}

  update(): void {
    const { postProcesses } = this.scene;
    this.godRayCount = 0;
    for (let i = 0; i < postProcesses.length; i++) {
      const effect = postProcesses[i] as Partial<GodRays>;
      if (effect.includedMeshes && effect.excludedMeshes)
        this.godRays[this.godRayCount++] = effect as GodRays;
    }
  }

  /** Whether an effect draws only a few meshes, and this is one. No wall hides it from that effect. */
  singlesOut(mesh: AbstractMesh): boolean {
    for (let i = 0; i < this.godRayCount; i++)
      if (this.godRays[i].includedMeshes.includes(sourceOf(mesh))) return true;
    return this.differsInLayer(mesh, true);
  }

  /** Whether an effect draws all but a few meshes, and this is one. It hides nothing from that effect. */
  leavesOut(mesh: AbstractMesh): boolean {
    for (let i = 0; i < this.godRayCount; i++)
      if (this.godRays[i].excludedMeshes.includes(sourceOf(mesh))) return true;
    return this.differsInLayer(mesh, false);
  }

  private differsInLayer(mesh: AbstractMesh, hasMesh: boolean): boolean {
    const { effectLayers } = this.scene;
    for (let i = 0; effectLayers && i < effectLayers.length; i++) {
      const layer = effectLayers[i];
      if (!layer.isEnabled || (layer.hasMesh(mesh) !== hasMesh && layer.hasMesh(sourceOf(mesh)) !== hasMesh))
        continue;
      this.unknownMesh.renderingGroupId = mesh.renderingGroupId;
      if (layer.hasMesh(this.unknownMesh as AbstractMesh) !== hasMesh) return true;
    }
    return false;
  }
}
