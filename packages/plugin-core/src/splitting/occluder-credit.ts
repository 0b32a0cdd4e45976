import type { Level } from "../conversion/level.js";
import type { LevelOcclusion } from "../features/occluders/level-occlusion.js";
import type { PartCuller } from "./part-culler.js";

/** Tells the back-off of baked occluders what they are worth to split meshes. */
export class OccluderCredit {
  /** The calls of `splitMeshes` that are in force. Merging splits meshes too, and is not counted. */
  requestCount = 0;
  private readonly backOff: LevelOcclusion["backOff"] | undefined;

  constructor(level: Level) {
    // It is found by its shape, so that an app without occluders carries none of their code.
    this.backOff = level.hooks.flatMap((hooks) => (hooks as Partial<LevelOcclusion>).backOff ?? []).at(0);
  }

  /** An app that calls `splitMeshes` has chosen to spend script time on fewer triangles, so occluders do not pause. */
  beginFrame(): void {
    if (this.requestCount > 0) this.backOff?.reset();
  }

  noteView({ meshesOccluded, trianglesOccluded }: PartCuller): void {
    if (this.backOff?.isPaused === false) this.backOff.noteSaved(meshesOccluded, trianglesOccluded);
  }
}
