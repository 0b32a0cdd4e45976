import type { CullResult } from "../../world/cull/culler.js";

/** To pay, a frame must hide one mesh for each this many that it draws, and one more for each this many patches drawn. */
const MESHES_PER_HIDDEN = 12;
const PATCHES_PER_HIDDEN = 24;
/** Frames over which gains and losses are weighed. */
const MEMORY = 12;
/** Each try that does not pay doubles the pause that follows it. */
const SHORTEST_PAUSE = 24;
const LONGEST_PAUSE = 192;

/** Pauses baked occluders while they hide too little. It counts work and reads no clock, so a run can be repeated. */
export class BackOff {
  private pauseLeft = 0;
  private nextPause = SHORTEST_PAUSE;
  private framesWeighed = 0;
  /** Recent gain in meshes hidden, less what they cost. */
  private readonly balance = new Float64Array(1);
  private drawnBeforePause = 0;
  private drawn = 0;
  private hidden = 0;
  private patches = 0;

  get isPaused(): boolean {
    return this.pauseLeft > 0;
  }

  note({ objects, objectsOccluded, occludersDrawn }: CullResult): void {
    this.drawn += objects.length;
    this.hidden += objectsOccluded;
    this.patches += occludersDrawn;
  }

  reset(): void {
    this.nextPause = SHORTEST_PAUSE;
    this.pauseLeft = this.framesWeighed = this.balance[0] = this.drawn = this.hidden = this.patches = 0;
  }

  /** Decides the next frame from those noted so far. */
  beginFrame(): void {
    const { drawn, hidden, patches, balance } = this;
    this.drawn = this.hidden = this.patches = 0;
    if (this.pauseLeft > 0) {
      // Much more has come into view, and may be worth hiding.
      this.pauseLeft = drawn > this.drawnBeforePause * 2 + 16 ? 0 : this.pauseLeft - 1;
      return;
    }
    if (drawn + hidden === 0) return;
    balance[0] += hidden - drawn / MESHES_PER_HIDDEN - patches / PATCHES_PER_HIDDEN - balance[0] / MEMORY;
    if (this.framesWeighed < MEMORY) this.framesWeighed++;
    if (balance[0] >= 0) this.nextPause = SHORTEST_PAUSE;
    if (this.framesWeighed < MEMORY || balance[0] >= 0) return;
    this.pauseLeft = this.nextPause;
    this.nextPause = Math.min(this.nextPause * 2, LONGEST_PAUSE);
    this.drawnBeforePause = drawn + hidden;
    balance[0] = 0;
  }
}
