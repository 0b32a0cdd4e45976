import { grown } from "./int-list.js";

/** A set of small integers that is emptied in constant time. */
export class Marks {
  private stamps = new Uint16Array(0);
  private generation = 0;

  /** Empties the set, and makes room for the integers below `extent`. */
  reset(extent: number): void {
    this.stamps = grown(this.stamps, extent);
    this.generation++;
    if (this.generation <= 0xffff) return;
    this.stamps.fill(0);
    this.generation = 1;
  }

  has(item: number): boolean {
    return this.stamps[item] === this.generation;
  }

  /** False if it was there already. */
  add(item: number): boolean {
    if (this.stamps[item] === this.generation) return false;
    this.stamps[item] = this.generation;
    return true;
  }
}
