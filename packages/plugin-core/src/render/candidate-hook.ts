import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ISmartArrayLike } from "@babylonjs/core/Misc/smartArray.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { sharedBy, SharedSlot } from "../util/shared-slot.js";
import type { CandidateList } from "./candidate-list.js";

type Candidates = ISmartArrayLike<AbstractMesh>;
type Provider = () => Candidates | undefined;
/** Is shown the app's own candidates, if it has chosen any, and gives null to leave the pass alone. */
type Cull = (own: Candidates | null) => CandidateList | null;

/** The text of the function that Babylon's octree installs. One that does not match is obeyed, which only costs time. */
const OCTREE_PROVIDER = /^\(\) ?=> ?this\.getActiveMeshCandidates\(\)$/;

const hooks = new WeakMap<Scene, CandidateHook>();

/** Holds `scene.getActiveMeshCandidates` for all the managers of a scene. A mesh is drawn if each of them keeps it. */
export class CandidateHook {
  private readonly slot: SharedSlot<Provider, Cull>;
  private readonly output: Candidates = { data: [], length: 0 };
  private isProviding = false;
  private isInCameraPass = false;
  /** Whether the scene kept its draw lists between frames before culling began. */
  private keptDrawLists = false;

  private constructor(private readonly scene: Scene) {
    this.slot = new SharedSlot(scene, "getActiveMeshCandidates", (previous) => {
      const mayBeOctree = OCTREE_PROVIDER.test(String(previous));
      return () => {
        // The app's function may be a wrapper around an earlier one of ours.
        if (this.isProviding || this.slot.clients.length === 0) return previous.call(scene);
        this.isProviding = true;
        try {
          return this.provide(previous, mayBeOctree && Boolean(scene.selectionOctree));
        } finally {
          this.isProviding = false;
        }
      };
    });
  }

  static of(scene: Scene): CandidateHook {
    return sharedBy(hooks, scene, () => new CandidateHook(scene));
  }

  /** Returns the way to leave. */
  join(cull: Cull): () => void {
    const { scene, slot } = this;
    const leave = slot.join(cull);
    const observers = [
      scene.onBeforeActiveMeshesEvaluationObservable.add(() => slot.reclaim()),
      scene.onBeforeCameraRenderObservable.add(() => (this.isInCameraPass = true)),
      scene.onAfterCameraRenderObservable.add(() => (this.isInCameraPass = false)),
      // A new priority sets the flag itself, so the earlier value must not come back.
      scene.onScenePerformancePriorityChangedObservable.add(() => (this.keptDrawLists = false)),
    ];
    return () => {
      for (const observer of observers) observer.remove(true);
      leave();
      if (slot.clients.length === 0) this.giveBackDrawLists();
    };
  }

  /** Babylon's octree takes the property for itself whenever it is first made. */
  reclaim(): void {
    this.slot.reclaim();
  }

  private provide(previous: Provider, isOctree: boolean): Candidates {
    const { scene, output } = this;
    const { clients } = this.slot;
    // The octree only leaves out what the frustum test would, so asking it would waste time.
    const given = isOctree ? undefined : previous.call(scene);
    const own = given && (given.data !== scene.meshes || given.length !== scene.meshes.length) ? given : null;
    // `freezeActiveMeshes` evaluates once, when the scene is ready, and would keep one view's meshes for all views.
    const isFreezing =
      !this.isInCameraPass && !scene.frameGraph && scene.onReadyObservable.observers.length > 0;
    let kept: CandidateList | null = null;
    for (let i = 0; i < clients.length && !isFreezing; i++) kept = clients[i](own)?.narrow(kept) ?? kept;
    if (!kept) {
      this.giveBackDrawLists();
      return (isOctree ? previous.call(scene) : given) ?? { data: scene.meshes, length: scene.meshes.length };
    }
    this.takeDrawLists();
    if (!own) return kept;
    output.length = 0;
    for (let i = 0; i < own.length; i++)
      if (kept.has(own.data[i])) output.data[output.length++] = own.data[i];
    return output;
  }

  /** The aggressive performance priority goes on drawing whatever was once a candidate. */
  private takeDrawLists(): void {
    const { renderingManager } = this.scene;
    if (!renderingManager.maintainStateBetweenFrames) return;
    this.keptDrawLists = true;
    renderingManager.maintainStateBetweenFrames = false;
    renderingManager.reset();
  }

  private giveBackDrawLists(): void {
    if (this.keptDrawLists) this.scene.renderingManager.maintainStateBetweenFrames = true;
    this.keptDrawLists = false;
  }
}
