export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function timeOf(work: () => void): number {
  const started = performance.now();
  work();
  return performance.now() - started;
}

/**
 * The median time of each contender, in milliseconds. They take turns, so that whatever else the
 * machine does falls on all alike. Each gives the time of the part that counts.
 */
export function race(rounds: number, contenders: readonly (() => number)[]): number[] {
  const times = contenders.map((): number[] => []);
  for (let round = -Math.ceil(rounds / 3); round < rounds; round++) {
    contenders.forEach((contender, i) => {
      const time = contender();
      if (round >= 0) times[i].push(time);
    });
  }
  return times.map(median);
}

/** Bytes that survive a collection, typed arrays included. */
export async function heldBytes(): Promise<number> {
  for (let i = 0; i < 4; i++) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    globalThis.gc!();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
