import type { CullResult } from "../../world/cull/culler.js";

// Rough costs in nanoseconds. Only their ratios matter.
const DRAW_COST = 3500;
const TRIANGLE_COST = 1;
/** For each unit of the depth buffer's work, with the walk that leads to it. */
const WORK_COST = 45;
/** For checking a mesh before its surface is used. */
const SURFACE_COST = 1500;
/** What may be lost before a pause. It is also the most that is saved up, so old gains do not excuse a long loss. */
const MOST_CREDIT = 6e6;
/** Each paused frame earns this share of what its draws cost, and that pays for the next try. */
const SHARE_FOR_TRIES = 0.01;
/** Of a frame with no draws. */
const FRAME_COST = 100_000;

/** What the occlusion pass did for one view. */
export interface OcclusionWork {
  readonly work: number;
  readonly surfacesChecked: number;
}

/**
 * Pauses baked occluders while they cost more than the draws and triangles that they save. It counts work and reads no
 * clock, so a run can be repeated.
 */
export class BackOff {
  isPaused = false;
  /** The mean for the baked meshes, which is taken for each mesh that is hidden. */
  trianglesPerMesh = 0;
  private credit = MOST_CREDIT;
  private drawn = 0;
  private drawnBeforePause = 0;

  note({ objects, objectsOccluded }: CullResult, { work, surfacesChecked }: OcclusionWork): void {
    if (this.isPaused) return this.notePause(objects.length);
    this.drawn += objects.length + objectsOccluded;
    this.noteSaved(objectsOccluded, objectsOccluded * this.trianglesPerMesh);
    this.add(-work * WORK_COST - surfacesChecked * SURFACE_COST);
  }

  notePause(drawn: number): void {
    this.drawn += drawn;
    this.add((FRAME_COST + drawn * DRAW_COST) * SHARE_FOR_TRIES);
  }

  noteSaved(draws: number, triangles: number): void {
    this.add(draws * DRAW_COST + triangles * TRIANGLE_COST);
  }

  reset(): void {
    this.isPaused = false;
    this.credit = MOST_CREDIT;
  }

  /** Decides the next frame from those noted so far. */
  beginFrame(): void {
    if (!this.isPaused) this.drawnBeforePause = this.drawn;
    // Much more has come into view, and may be worth hiding.
    else if (this.drawn > this.drawnBeforePause * 2 + 256) this.credit = 0;
    this.credit = Math.min(this.credit, MOST_CREDIT);
    this.isPaused = this.credit < 0;
    this.drawn = 0;
  }

  /** The credit stays a small integer, as V8 would allocate any other number. */
  private add(amount: number): void {
    this.credit = Math.min(Math.max(this.credit + amount, -1e9), 1e9) | 0;
  }
}
