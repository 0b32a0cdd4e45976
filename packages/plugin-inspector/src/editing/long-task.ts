import type { ProgressOptions } from "@babylon-portals/core";

/** Work that runs in slices, one run at a time, and can be watched and cancelled. */
export class LongTask {
  /** From 0 to 1; null unless it is running. */
  progress: number | null = null;
  private running: AbortController | null = null;

  /** `name` starts an error message, such as "A bake". */
  constructor(private readonly name: string) {}

  /** Null if it was cancelled. */
  async run<T>(work: (progress: Required<ProgressOptions>) => Promise<T>): Promise<T | null> {
    if (this.running) throw new Error(`${this.name} is running already.`);
    this.running = new AbortController();
    const { signal } = this.running;
    this.progress = 0;
    try {
      return await work({ signal, onProgress: (fraction) => (this.progress = fraction) });
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    } finally {
      this.running = this.progress = null;
    }
  }

  cancel(): void {
    this.running?.abort();
  }
}
