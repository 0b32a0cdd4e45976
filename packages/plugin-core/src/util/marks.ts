import { grown } from "./int-list.js";

/** A set of small integers that is emptied in constant time. */
export class Marks {
  private stamps = new Uint16Array(0);
  private now = 0;

  /** Empties the set, and makes room for the integers below `extent`. */
  reset(extent: number): void {
    this.stamps = grown(this.stamps, extent);
    if (++this.now <= 0xffff) return;
    this.stamps.fill(0);
    this.now = 1;
  }

  has(item: number): boolean {
    return this.stamps[item] === this.now;
  }

  /** False if it was there already. */
  add(item: number): boolean {
    if (this.stamps[item] === this.now) return false;
    this.stamps[item] = this.now;
    return true;
  }
}
