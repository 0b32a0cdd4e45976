import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { CandidateList } from "./candidate-list.js";

type ListProvider = NonNullable<ObjectRenderer["getCustomRenderList"]>;
type Renderer = Pick<ObjectRenderer, "getCustomRenderList" | "renderList" | "forceLayerMaskCheck">;

/** Narrows what a renderer draws to a selection, after any hook that the user set. */
export class RenderListHook {
  private previous: ListProvider | null = null;
  private isCallingPrevious = false;
  private isDisposed = false;
  private readonly output: AbstractMesh[] = [];

  /** `select` gives null to leave a pass alone. */
  constructor(
    private readonly scene: Scene,
    private readonly renderer: Renderer,
    private readonly select: (faceOrLayer: number) => CandidateList | null,
  ) {}

  /** The hook is a single slot, which the user may set at any time. */
  reclaim(): void {
    if (this.renderer.getCustomRenderList === this.provide) return;
    this.previous = this.renderer.getCustomRenderList ?? null;
    this.renderer.getCustomRenderList = this.provide;
  }

  dispose(): void {
    this.isDisposed = true;
    if (this.renderer.getCustomRenderList === this.provide) this.renderer.getCustomRenderList = this.previous;
  }

  private readonly provide: ListProvider = (faceOrLayer, list, length) => {
    // The previous hook may be a wrapper around this one.
    if (this.isCallingPrevious) return null;
    this.isCallingPrevious = true;
    let chosen: AbstractMesh[] | null | undefined;
    try {
      chosen = this.previous?.(faceOrLayer, list, length);
    } finally {
      this.isCallingPrevious = false;
    }
    const selection = this.isDisposed ? null : this.select(faceOrLayer);
    if (!selection) return chosen ?? null;

    // A list from a hook is not tested against the camera's mask, as the default one is.
    const mask = !chosen && !this.renderer.renderList ? (this.scene.activeCamera?.layerMask ?? -1) : -1;
    return this.narrow(selection, chosen ?? list ?? this.scene.meshes, chosen ? chosen.length : length, mask);
  };

  private narrow(
    selection: CandidateList,
    list: readonly AbstractMesh[],
    length: number,
    mask: number,
  ): AbstractMesh[] {
    const { output, scene } = this;
    const isWholeScene = list === scene.meshes;
    const source = isWholeScene ? selection.data : list;
    let count = 0;
    for (let i = 0; i < (isWholeScene ? selection.length : length); i++) {
      const mesh = source[i];
      if (mesh && (mask === -1 || (mesh.layerMask & mask) !== 0) && (isWholeScene || selection.has(mesh)))
        output[count++] = mesh;
    }
    // Particles are drawn only if their emitter is listed, though they may fly far from it.
    for (let i = 0; i < scene.particleSystems.length; i++) {
      const emitter = scene.particleSystems[i].emitter as AbstractMesh | null;
      if (!emitter?.position || selection.has(emitter) || output.lastIndexOf(emitter, count - 1) >= 0)
        continue;
      if (isWholeScene || list.includes(emitter)) output[count++] = emitter;
    }
    output.length = count;
    return output;
  }
}
