import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ISmartArrayLike } from "@babylonjs/core/Misc/smartArray.js";
import type { Scene } from "@babylonjs/core/scene.js";

type Candidates = ISmartArrayLike<AbstractMesh>;

/** Holds `scene.getActiveMeshCandidates`, which Babylon's octree takes for itself whenever it is first made. */
export class CandidateHook {
  private previous: () => Candidates;
  private isCallingPrevious = false;
  private isInCameraPass = false;
  private isDisposed = false;
  /** Whether the scene kept its draw lists between frames before culling began. */
  private keptDrawLists = false;
  private readonly removeObservers: () => void;

  /** `cull` gives null to leave a pass as it would be without the hook. */
  constructor(
    private readonly scene: Scene,
    private readonly cull: () => Candidates | null,
  ) {
    this.previous = scene.getActiveMeshCandidates;
    scene.getActiveMeshCandidates = this.provide;
    const observers = [
      scene.onBeforeActiveMeshesEvaluationObservable.add(() => this.reclaim()),
      scene.onBeforeCameraRenderObservable.add(() => (this.isInCameraPass = true)),
      scene.onAfterCameraRenderObservable.add(() => (this.isInCameraPass = false)),
    ];
    this.removeObservers = () => observers.forEach((observer) => observer.remove(true));
  }

  reclaim(): void {
    if (this.scene.getActiveMeshCandidates === this.provide) return;
    this.previous = this.scene.getActiveMeshCandidates;
    this.scene.getActiveMeshCandidates = this.provide;
  }

  dispose(): void {
    this.isDisposed = true;
    this.removeObservers();
    this.giveBackDrawLists();
    if (this.scene.getActiveMeshCandidates === this.provide)
      this.scene.getActiveMeshCandidates = this.previous;
  }

  private readonly provide = (): Candidates => {
    // The previous hook may be a wrapper around this one.
    if (this.isCallingPrevious) return { data: this.scene.meshes, length: this.scene.meshes.length };
    // `freezeActiveMeshes` evaluates once, when the scene is ready, and would keep one view's meshes for all views.
    const isFreezing =
      !this.isInCameraPass && !this.scene.frameGraph && this.scene.onReadyObservable.observers.length > 0;
    const candidates = this.isDisposed || isFreezing ? null : this.cull();
    if (candidates) {
      this.takeDrawLists();
      return candidates;
    }
    this.giveBackDrawLists();
    this.isCallingPrevious = true;
    try {
      return this.previous.call(this.scene);
    } finally {
      this.isCallingPrevious = false;
    }
  };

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
