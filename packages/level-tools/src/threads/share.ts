import { availableParallelism, totalmem } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { ShareWork } from "@babylon-portals/core/audit";
import { reasonOf, type LevelFile } from "../files/level-file.js";
import type { Assignment, Delivery, Task } from "./task.js";

/** A worker must load Babylon and the level first, so none is started for work that is over sooner than this. */
const LEAST_SHARED_MS = 3000;
/** How long the main thread works alone, to learn how long a room takes. */
const TRIAL_MS = 300;

export interface ThreadFlags {
  readonly threads?: number;
}

/** One for each core, but no more than fit into half of the memory, as each holds a copy of the level. */
function usableThreads(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(availableParallelism(), Math.floor(memory / 2 / process.memoryUsage.rss()));
}

/**
 * Divides a task's rooms among this thread and some workers. With `threads`, that many take part, and it is an error if one
 * fails. Without it, workers join when the task proves long, and this thread does the rooms of any that fails.
 */
export function shareAmongThreads(
  level: LevelFile,
  task: Task,
  { threads }: ThreadFlags,
  { onProgress }: { onProgress: (fraction: number) => void },
): ShareWork {
  return async <Result>(count: number, work: (index: number) => Result): Promise<Result[]> => {
    const results = new Map<number, Result>();
    const next = new Int32Array(new SharedArrayBuffer(4));
    const take = (): number => Atomics.add(next, 0, 1);
    const workers: Worker[] = [];
    let failure: unknown;
    let runningCount = 0;
    let wake = (): void => {};

    const deliver = ([index, result]: Delivery<Result>): void => {
      onProgress(results.set(index, result).size / count);
      wake();
    };
    const startWorker = (first?: number): void => {
      const workerData: Assignment = { level, task, next, first };
      const worker = new Worker(new URL("./worker.js", import.meta.url), { workerData });
      workers.push(worker);
      runningCount++;
      worker.on("message", deliver);
      worker.on("error", (error) => (failure ??= error));
      worker.on("exit", () => {
        runningCount--;
        wake();
      });
    };
    const checkWorkers = (): void => {
      if (failure && threads !== undefined)
        throw new Error(`A thread failed: ${reasonOf(failure)}. Try fewer --threads.`, { cause: failure });
    };

    try {
      for (let i = 1; i < Math.min(threads ?? 1, count); i++) startWorker(take());
      const started = performance.now();
      let mayStartWorkers = threads === undefined;
      for (let index = take(); index < count; index = take()) {
        deliver([index, work(index)]);
        const spent = performance.now() - started;
        const left = count - results.size;
        if (mayStartWorkers && spent > TRIAL_MS && (spent / results.size) * left > LEAST_SHARED_MS) {
          mayStartWorkers = false;
          for (let i = Math.min(usableThreads(), left); i > 1; i--) startWorker();
        }
        await nextTurn();
        checkWorkers();
      }
      while (results.size < count && runningCount > 0) await new Promise<void>((resolve) => (wake = resolve));
      checkWorkers();
      return Array.from({ length: count }, (_, index) => results.get(index) ?? work(index));
    } finally {
      await Promise.all(workers.map((worker) => worker.off("message", deliver).terminate()));
    }
  };
}
