import type { FrameCost, Stage } from "./stage.js";

export interface Sample extends FrameCost {
  readonly culling: boolean;
  /** From the start of this frame to the start of the next. */
  readonly intervalMs: number;
}

/** The first frame of a trial compiles shaders and fills caches, so it is not counted. */
const TRIAL_FRAMES = 2;
const SHORTEST_WAIT_MS = 2000;
/** The wait after a load or a change, while frames are not yet typical. */
const SETTLE_MS = 500;
/** A wait is at least this many times as long as the trial before it, so that a slow setting cannot spoil the walk. */
const WAIT_PER_TRIAL = 15;

/** Draws the frames. Now and then it draws two with the other setting of culling, which shows the same picture. */
export class Comparison {
  private last: (FrameCost & { culling: boolean; counts: boolean }) | null = null;
  private trialFramesLeft = 0;
  private waitMs = SETTLE_MS;

  constructor(
    private readonly stage: Stage,
    private readonly onSample: (sample: Sample) => void,
  ) {}

  /** For a change that outdates the last trial. */
  trySoon(): void {
    this.waitMs = Math.min(this.waitMs, SETTLE_MS);
  }

  /** `intervalMs` is how long the frame before took, which only now is known. */
  drawFrame(intervalMs: number): void {
    const { stage, last } = this;
    const { active } = stage.manager;
    if (last?.counts) this.onSample({ ...last, intervalMs });
    if (last && last.culling !== active && this.trialFramesLeft === 0)
      this.waitMs = Math.max(SHORTEST_WAIT_MS, WAIT_PER_TRIAL * TRIAL_FRAMES * intervalMs);
    else this.waitMs -= intervalMs;

    if (stage.whyNoComparison) this.trialFramesLeft = 0;
    else if (this.waitMs <= 0 && this.trialFramesLeft === 0) this.trialFramesLeft = TRIAL_FRAMES;
    const culling = this.trialFramesLeft > 0 ? !active : active;
    this.trialFramesLeft = Math.max(0, this.trialFramesLeft - 1);
    this.last = { ...stage.render(culling), culling, counts: culling === last?.culling };
  }
}
