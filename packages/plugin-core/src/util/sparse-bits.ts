import { grown, type IntList } from "./int-list.js";

/** A set of small integers that is listed in order, and emptied, at a cost that follows its size. */
export class SparseBits {
  private bits = new Int32Array(0);
  /** A bit for each word of `bits` that is not zero. */
  private summary = new Int32Array(0);

  /** Empties the set, and makes room for the integers below `extent`. */
  reset(extent: number): void {
    const { bits, summary } = this;
    for (let group = 0; group < summary.length; group++) {
      for (let words = summary[group]; words !== 0; words &= words - 1)
        bits[(group << 5) + lowestBit(words)] = 0;
      summary[group] = 0;
    }
    this.reserve(extent);
  }

  reserve(extent: number): void {
    this.bits = grown(this.bits, (extent >> 5) + 1);
    this.summary = grown(this.summary, (this.bits.length >> 5) + 1);
  }

  add(item: number): void {
    this.bits[item >> 5] |= 1 << item;
    this.summary[item >> 10] |= 1 << (item >> 5);
  }

  delete(item: number): void {
    this.bits[item >> 5] &= ~(1 << item);
  }

  has(item: number): boolean {
    return item >> 5 < this.bits.length && (this.bits[item >> 5] & (1 << item)) !== 0;
  }

  /** Replaces `out` with the members, in ascending order. */
  list(out: IntList): void {
    const { bits, summary } = this;
    out.length = 0;
    for (let group = 0; group < summary.length; group++) {
      for (let words = summary[group]; words !== 0; words &= words - 1) {
        const word = (group << 5) + lowestBit(words);
        for (let rest = bits[word]; rest !== 0; rest &= rest - 1) out.push((word << 5) + lowestBit(rest));
      }
    }
  }
}

function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
