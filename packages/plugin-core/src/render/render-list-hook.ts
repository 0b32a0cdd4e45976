import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { CandidateList } from "./candidate-list.js";
import { ListMembers } from "./list-members.js";

type ListProvider = NonNullable<ObjectRenderer["getCustomRenderList"]>;
type Renderer = Pick<
  ObjectRenderer,
  "getCustomRenderList" | "renderList" | "renderListPredicate" | "renderParticles"
>;

/** A list up to this long is walked, which needs no set and misses no change. */
export const MAX_WALKED = 256;

/** Narrows what a renderer draws to a selection, after any hook that the user set. */
export class RenderListHook {
  /** How many meshes its passes have been given, since this was last reset. */
  given = 0;
  private previous: ListProvider | null = null;
  private isCallingPrevious = false;
  private isDisposed = false;
  /** One for each face or layer, as Babylon wants an exact length and changing that allocates. */
  private readonly outputs: AbstractMesh[][] = [];
  private count = 0;

  /** `select` is shown what the user's hook chose, if anything, and gives null to leave a pass alone. */
  constructor(
    private readonly scene: Scene,
    private readonly renderer: Renderer,
    private readonly select: (chosen: readonly AbstractMesh[] | null) => CandidateList | null,
  ) {}

  /** Whether what a pass draws is settled only as it starts, by the user's hook or predicate. */
  get isListedLate(): boolean {
    return Boolean(this.previous ?? this.renderer.renderListPredicate);
  }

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
    const selection = this.isDisposed ? null : this.select(chosen ?? null);
    if (!selection) return chosen ?? null;

    // With no list of its own, a pass would get what the main camera sees, which is not what it needs.
    const wanted = chosen ?? this.renderer.renderList ?? this.scene.meshes;
    const output = (this.outputs[faceOrLayer] ??= []);
    this.count = 0;
    if (wanted === this.scene.meshes)
      this.addOnCameraLayers(selection, output, !chosen && !this.renderer.renderList);
    else if (this.isListedLate || wanted.length <= MAX_WALKED) this.addByWalking(selection, wanted, output);
    else this.addByLookup(selection, ListMembers.of(wanted, selection.isKnown), output);
    if (this.renderer.renderParticles) this.addEmitters(selection, wanted, output);
    output.length = this.count;
    this.given += this.count;
    return output;
  };

  /** A list from a hook is not tested against the camera's mask, as the default one is. */
  private addOnCameraLayers(
    { data, length }: CandidateList,
    output: AbstractMesh[],
    isMasked: boolean,
  ): void {
    const camera = isMasked ? this.scene.activeCamera : null;
    for (let i = 0; i < length; i++)
      if (!camera || (data[i].layerMask & camera.layerMask) !== 0) output[this.count++] = data[i];
  }

  private addByWalking(
    selection: CandidateList,
    wanted: readonly AbstractMesh[],
    output: AbstractMesh[],
  ): void {
    for (let i = 0; i < wanted.length; i++)
      if (wanted[i] && selection.has(wanted[i])) output[this.count++] = wanted[i];
  }

  private addByLookup(selection: CandidateList, members: ListMembers, output: AbstractMesh[]): void {
    const { data, length, isKnown } = selection;
    const { strangers } = members;
    for (let i = 0; i < length; i++) if (members.has(data[i])) output[this.count++] = data[i];
    for (let i = 0; i < strangers.length; i++)
      if (!isKnown(strangers[i])) output[this.count++] = strangers[i];
  }

  /** Particles are drawn only if their emitter is listed, though they may fly far from it. */
  private addEmitters(
    selection: CandidateList,
    wanted: readonly AbstractMesh[],
    output: AbstractMesh[],
  ): void {
    const { particleSystems, meshes } = this.scene;
    for (let i = 0; i < particleSystems.length; i++) {
      const emitter = particleSystems[i].emitter as AbstractMesh | null;
      if (!emitter?.position || selection.has(emitter)) continue;
      if (this.count > 0 && output.lastIndexOf(emitter, this.count - 1) >= 0) continue;
      if (wanted === meshes || wanted.includes(emitter)) output[this.count++] = emitter;
    }
  }
}
