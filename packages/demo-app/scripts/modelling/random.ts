/**
 * The seeded generator of the demo, the tests and the benchmark: a Weyl sequence through an integer hash.
 * The demo's committed levels are built from its numbers, so they must not change.
 */
export class Random {
  /** Each odd `step` gives another sequence. */
  constructor(
    private state: number,
    private readonly step = 0x9e3779b9,
  ) {}

  /** A number from 0 up to, but not including, 1. */
  next(): number {
    this.state = (this.state + this.step) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }
}
