import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SharedSlot } from "../util/shared-slot.js";
import type { CandidateList } from "./candidate-list.js";
import { ListMembers, MAX_WALKED } from "./list-members.js";

type ListProvider = NonNullable<ObjectRenderer["getCustomRenderList"]>;
type Renderer = Pick<
  ObjectRenderer,
  "getCustomRenderList" | "renderList" | "renderListPredicate" | "renderParticles" | "renderPassIds"
>;

/** What one manager, or one of its features, does with a renderer's passes. Each method gives null to leave a pass alone. */
export interface ListClient {
  /** The meshes that may be drawn. It is shown what the user's hook chose, if anything. */
  select?(chosen: readonly AbstractMesh[] | null): CandidateList | null;
  /** For a renderer with no list: what to use in place of the scene's active meshes. */
  borrow?(isForHook: boolean): AbstractMesh[] | null;
}

/** By the array of pass ids, which is the one public object that a target shares with its renderer. */
const hooks = new WeakMap<object, RenderListHook>();

/** Narrows what a renderer draws to the meshes that all its clients select, after any hook that the user set. */
export class RenderListHook {
  /** How many meshes its passes have been given, since this was last reset. */
  given = 0;
  readonly slot: SharedSlot<ListProvider | null, ListClient>;
  private isProviding = false;
  /** One for each face or layer, as Babylon wants an exact length and changing that allocates. */
  private readonly outputs: AbstractMesh[][] = [];
  private count = 0;

  private constructor(
    private readonly scene: Scene,
    private readonly renderer: Renderer,
  ) {
    this.slot = new SharedSlot(renderer, "getCustomRenderList", (previous) => (face, list, length) => {
      // The user's hook may be a wrapper around an earlier one of ours.
      if (this.isProviding) return previous?.(face, list, length) ?? null;
      this.isProviding = true;
      try {
        const borrowed = previous && this.borrow(true);
        const chosen = previous?.(face, borrowed ?? list, borrowed?.length ?? length) ?? null;
        return this.narrow(face, chosen) ?? chosen ?? this.borrow(false);
      } finally {
        this.isProviding = false;
      }
    });
  }

  static of(scene: Scene, renderer: Renderer): RenderListHook {
    let hook = hooks.get(renderer.renderPassIds);
    if (!hook) hooks.set(renderer.renderPassIds, (hook = new RenderListHook(scene, renderer)));
    return hook;
  }

  /** Whether what a pass draws is settled only as it starts, by the user's hook or predicate. */
  get isListedLate(): boolean {
    return Boolean(this.slot.previous ?? this.renderer.renderListPredicate);
  }

  /** Returns the way to leave. */
  join(client: ListClient): () => void {
    return this.slot.join(client);
  }

  /** The hook is a single slot, which the user may set at any time. */
  reclaim(): void {
    this.slot.reclaim();
  }

  private borrow(isForHook: boolean): AbstractMesh[] | null {
    const { clients } = this.slot;
    let meshes: AbstractMesh[] | null | undefined;
    for (let i = 0; i < clients.length && !this.renderer.renderList; i++)
      meshes ??= clients[i].borrow?.(isForHook);
    return meshes ?? null;
  }

  /** What a pass would be given now; null if no client selects. */
  narrow(faceOrLayer: number, chosen: AbstractMesh[] | null): AbstractMesh[] | null {
    const { scene, renderer } = this;
    const { clients } = this.slot;
    let selection: CandidateList | null = null;
    for (let i = 0; i < clients.length; i++)
      selection = clients[i].select?.(chosen)?.narrow(selection) ?? selection;
    if (!selection) return null;

    // With no list of its own, a pass would get what the main camera sees, which is not what it needs.
    const wanted = chosen ?? renderer.renderList ?? scene.meshes;
    const output = (this.outputs[faceOrLayer] ??= []);
    let members: ListMembers | null = null;
    this.count = 0;
    if (wanted === scene.meshes) {
      this.addOnCameraLayers(selection, output, !chosen && !renderer.renderList);
    } else if (this.isListedLate || wanted.length <= MAX_WALKED) {
      this.addByWalking(selection, wanted, output);
    } else {
      members = ListMembers.of(wanted, selection.isKnown, scene.getFrameId());
      this.addByLookup(selection, members, output);
    }
    if (renderer.renderParticles) this.addEmitters(selection, wanted, members, output);
    output.length = this.count;
    this.given += this.count;
    return output;
  }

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
    const strangers = members.strangers.items;
    for (let i = 0; i < length; i++) if (members.has(data[i])) output[this.count++] = data[i];
    for (let i = 0; i < strangers.length; i++)
      if (!isKnown(strangers[i])) output[this.count++] = strangers[i];
  }

  /** Particles are drawn only if their emitter is listed, though they may fly far from it. */
  private addEmitters(
    selection: CandidateList,
    wanted: readonly AbstractMesh[],
    members: ListMembers | null,
    output: AbstractMesh[],
  ): void {
    const { particleSystems, meshes } = this.scene;
    for (let i = 0; i < particleSystems.length; i++) {
      const emitter = particleSystems[i].emitter as AbstractMesh | null;
      if (!emitter?.position || selection.has(emitter)) continue;
      if (this.count > 0 && output.lastIndexOf(emitter, this.count - 1) >= 0) continue;
      if (wanted === meshes || (members?.has(emitter) ?? wanted.includes(emitter)))
        output[this.count++] = emitter;
    }
  }
}
