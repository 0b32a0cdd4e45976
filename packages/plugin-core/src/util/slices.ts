// Long work is written as a generator that yields how far it has come, from 0 to 1.

/** For work that runs between frames. */
export interface ProgressOptions {
  /** Called now and then with a fraction from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
  /** Aborting it rejects the promise, and nothing of the work is applied. */
  readonly signal?: AbortSignal;
}

const SLICE_MS = 12;

export function runToEnd<T>(steps: Generator<unknown, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Between slices, the page goes on drawing. `checkStillValid` may throw before and after each slice. */
export async function runInSlices<T>(
  steps: Generator<number, T>,
  { onProgress, signal }: ProgressOptions,
  checkStillValid?: () => void,
): Promise<T> {
  for (let step: IteratorResult<number, T> | undefined; ;) {
    signal?.throwIfAborted();
    checkStillValid?.();
    if (step?.done) return step.value;
    const deadline = performance.now() + SLICE_MS;
    do step = steps.next();
    while (!step.done && performance.now() < deadline);
    onProgress?.(step.done ? 1 : step.value);
    // The last slice is awaited too, so that an abort right after the call counts even if the work took one slice.
    await (step.done || new Promise((resolve) => setTimeout(resolve)));
  }
}

/** Maps the progress of `steps` onto the range `from` to `to`, for one stage of longer work. */
export function* scaled<T>(steps: Generator<number, T>, from: number, to: number): Generator<number, T> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    yield from + step.value * (to - from);
  }
}
