import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { isRenderingMultiview } from "../babylon/babylon-internals.js";
import { CameraView } from "../babylon/camera-view.js";
import { seesThroughWalls, whyCullingIsUnavailable } from "../babylon/culling-availability.js";
import type { Level } from "../conversion/level.js";
import { SparseBits } from "../util/sparse-bits.js";

import { CandidateList } from "./candidate-list.js";
import { addWhereDepthIsUndone } from "./undone-depth.js";
import type { FrameHooks } from "./frame-hooks.js";
import { Listing } from "./listing.js";
import type { Stats } from "./stats.js";

/** How the user has asked for views to be chosen. */
export interface ViewChoice {
  readonly frozen: boolean;
  readonly cullCamera: Camera | null;
}

/** Culls a level for the pass that its scene is rendering. */
export class FrameCuller {
  /** The view last culled from. */
  readonly view = new CameraView();
  private readonly candidates: CandidateList;
  private readonly listing: Listing;

  /** The slots handed over in the latest frame that has had a pass, if every pass was culled and they have kept their numbers. */
  private readonly drawn = new SparseBits();
  private drawnEpoch = -1;
  private drawnExtent = 0;
  private isFirstPass = true;

  constructor(
    private readonly level: Level,
    readonly hooks: FrameHooks[],
    private readonly stats: Stats,
    private readonly choice: ViewChoice,
  ) {
    this.candidates = new CandidateList(level.tracker.slots);
    this.listing = new Listing(level);
  }

  beginFrame(): void {
    for (let i = 0; i < this.hooks.length; i++) this.hooks[i].beginFrame?.();
    this.isFirstPass = true;
  }

  endFrame(): void {
    for (let i = 0; i < this.hooks.length; i++) this.hooks[i].endFrame?.();
    if (this.isFirstPass) this.drawnEpoch = -1;
  }

  /** True in doubt: for a mesh that is new, or after a frame that was not culled. */
  wasDrawn(mesh: AbstractMesh): boolean {
    const { slots } = this.level.tracker;
    const slot = slots.slotOf(mesh);
    return this.drawnEpoch !== slots.epoch || slot < 0 || slot >= this.drawnExtent || this.drawn.has(slot);
  }

  /** For a frame graph: the meshes that Babylon must update, whatever its tasks go on to draw. */
  updateOnly(): CandidateList | null {
    const { level, candidates } = this;
    if (whyCullingIsUnavailable(level.scene)) return null;
    level.prepareView();
    if (level.queue.arrivals.isSwapped) return null;
    candidates.begin().addMeshes(level.tracker.unmanaged.items);
    return candidates.finish();
  }

  /** Null if walls hide nothing in this pass. `list` and `length` are the pass's own meshes, as {@link Listing} takes them. */
  cull(list: readonly AbstractMesh[] | null = null, length?: number): CandidateList | null {
    const { level, candidates, stats, view, choice, hooks } = this;
    const { scene } = level;
    if (!scene.activeCamera || seesThroughWalls(scene) || whyCullingIsUnavailable(scene))
      return this.skipCulling();
    for (let i = 0; i < hooks.length && !choice.frozen && !choice.cullCamera; i++)
      if (hooks[i].leavesPassToBabylon?.()) return this.skipCulling();
    stats.startClock();
    level.prepareView();
    if (level.queue.arrivals.isSwapped) return this.skipCulling();

    view.isListed = this.listing.testFor(list, length);
    candidates.begin();
    if (choice.frozen && view.isSet) {
      this.addView();
    } else if (choice.cullCamera) {
      view.setFromCamera(choice.cullCamera);
      this.addView();
    } else if (isRenderingMultiview(scene)) {
      const eyes = scene.activeCamera.rigCameras;
      for (let i = 0; i < eyes.length; i++) {
        view.setFromCamera(eyes[i]);
        this.addView();
      }
    } else {
      view.setFromScene(scene);
      this.addView();
    }
    candidates.addMeshes(level.tracker.unmanaged.items);
    for (let i = 0; i < hooks.length; i++) hooks[i].filterCandidates?.(candidates);
    stats.meshesDrawn += candidates.finish().length;
    for (let i = 0; i < hooks.length; i++) hooks[i].candidatesReady?.(candidates, view);
    this.noteDrawn();

    stats.stopClock();
    return candidates;
  }

  skipCulling(): null {
    for (let i = 0; i < this.hooks.length; i++) this.hooks[i].passNotCulled?.();

    this.isFirstPass = false;
    this.drawnEpoch = -1;
    return null;
  }

  private noteDrawn(): void {
    const { slots } = this.level.tracker;
    const { order } = this.candidates;
    if (this.isFirstPass) this.drawn.reset(0);
    if (this.isFirstPass) this.drawnEpoch = slots.epoch;
    this.isFirstPass = false;
    this.drawn.reserve((this.drawnExtent = slots.meshes.length));
    for (let i = 0; i < order.length; i++) this.drawn.add(order.data[i]);
  }

  private addView(): void {
    const { level, stats } = this;
    const result = level.cull(level.configureView(this.view));
    this.candidates.addObjects(result.objects);
    addWhereDepthIsUndone(level, this.view.viewProjection, this.candidates);
    stats.roomsVisible += result.rooms.length;
    stats.portalsTested += result.portalsTested;
    stats.portalsPassed += result.portalsPassed;
    stats.meshesTested += result.objectsTested;
    stats.occludersDrawn += result.occludersDrawn;
    stats.meshesOccluded += result.objectsOccluded;
    for (let i = 0; i < this.hooks.length; i++) this.hooks[i].afterCull?.(this.view, result);
  }
}
