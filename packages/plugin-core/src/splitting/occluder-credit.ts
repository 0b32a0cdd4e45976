import type { Level } from "../conversion/level.js";
import type { LevelOcclusion } from "../features/occluders/level-occlusion.js";
import type { PartCuller } from "./part-culler.js";

/** In views. It holds only while splitting has been asked for. */
const LONGEST_PAUSE = 96;
/** Views over which hidden and seen triangles are compared, so that a short look outdoors starts no pause. */
const MEMORY = 64;

/**
 * Tells the back-off of baked occluders what they save in split meshes. An app that calls `splitMeshes` asks for fewer
 * triangles, so occluders that hide over a third of them then stay on whatever they cost.
 */
export class OccluderCredit {
  private readonly backOff: LevelOcclusion["backOff"] | undefined;
  /** The calls of `splitMeshes` that are in force. */
  private requestCount = 0;
  private viewsPaused = 0;
  /** Twice the recent triangles that were hidden, less those that were seen. */
  private readonly balance = new Float64Array(1);

  constructor(level: Level) {
    // It is found by its shape, so that an app without occluders carries none of their code.
    this.backOff = level.hooks.flatMap((hooks) => (hooks as Partial<LevelOcclusion>).backOff ?? []).at(0);
  }

  addRequest(): void {
    this.requestCount++;
    this.balance[0] = 0;
    this.backOff?.reset();
  }

  removeRequest(): void {
    this.requestCount--;
  }

  noteView({ meshesOccluded, trianglesOccluded, trianglesSeen }: PartCuller): void {
    const { backOff, balance } = this;
    if (!backOff) return;
    const isRequested = this.requestCount > 0;
    this.viewsPaused = isRequested && backOff.isPaused ? this.viewsPaused + 1 : 0;
    if (!backOff.isPaused) balance[0] += 2 * trianglesOccluded - trianglesSeen - balance[0] / MEMORY;
    const isWanted = backOff.isPaused ? this.viewsPaused >= LONGEST_PAUSE : balance[0] > 0;
    if (backOff.isPaused) balance[0] = 0;
    if (isRequested && isWanted) backOff.reset();
    else if (!backOff.isPaused) backOff.noteSaved(meshesOccluded, trianglesOccluded);
  }
}
