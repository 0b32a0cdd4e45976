import type { CameraView } from "../../babylon/camera-view.js";
import type { LevelHooks } from "../../conversion/level-hooks.js";
import type { Level } from "../../conversion/level.js";
import type { Feature, RoomCuller } from "../../manager/room-culler.js";
import type { CandidateList } from "../../render/candidate-list.js";
import type { FrameHooks } from "../../render/frame-hooks.js";
import { BorrowedLists } from "./borrowed-lists.js";
import { FrameGraphHook } from "./frame-graph-hook.js";
import { MotionVectors } from "./motion-vectors.js";

/** Lets culling go on in a scene with a frame graph, motion vectors, or targets that have no render list. */
export const passesFeature: Feature = {
  name: "passes",
  attach: (level, manager) => new Passes(level, manager),
};

class Passes implements LevelHooks, FrameHooks {
  private readonly borrowed: BorrowedLists;
  private readonly frameGraph: FrameGraphHook;
  private readonly motionVectors: MotionVectors;

  constructor(
    level: Level,
    private readonly manager: RoomCuller,
  ) {
    this.borrowed = new BorrowedLists(level.scene);
    this.frameGraph = new FrameGraphHook(manager);
    this.motionVectors = new MotionVectors(level);
  }

  beginFrame(): void {
    if (this.manager.active) this.frameGraph.beginFrame();
  }

  candidatesReady(candidates: CandidateList, view: CameraView): void {
    this.motionVectors.candidatesReady(candidates);
    this.borrowed.notePass(view);
  }

  passNotCulled(): void {
    this.borrowed.notePass(null);
  }

  endFrame(): void {
    this.frameGraph.endFrame();
    this.motionVectors.endFrame();
  }

  dispose(): void {
    this.borrowed.dispose();
    this.frameGraph.dispose();
  }
}
