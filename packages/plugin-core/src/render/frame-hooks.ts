import type { CameraView } from "../babylon/camera-view.js";
import type { CullResult } from "../world/cull/culler.js";
import type { CandidateList } from "./candidate-list.js";

/** How a feature takes part in a frame. These are called by index from a fixed array, so a frame allocates nothing. */
export interface FrameHooks {
  beginFrame?(): void;
  /** True if culling a camera's pass would cost more than it saves, so that the pass is left to Babylon. */
  leavesPassToBabylon?(): boolean;
  /** After each view of a camera's pass, while the world still holds that view. */
  afterCull?(view: CameraView, result: CullResult): void;
  /** The last chance to add meshes to a camera's pass, or to take them out. */
  filterCandidates?(candidates: CandidateList): void;
  candidatesReady?(candidates: CandidateList, view: CameraView): void;
  /** In place of the three above, for a pass that is left to Babylon. */
  passNotCulled?(): void;
  endFrame?(): void;
}
