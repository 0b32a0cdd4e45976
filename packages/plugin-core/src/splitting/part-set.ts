import { IntList } from "../util/int-list.js";
import { Marks } from "../util/marks.js";
import { SparseBits } from "../util/sparse-bits.js";
import type { PartTree } from "./part-tree.js";

/** A set may stand in for a smaller one while it has at most this many times the items. */
export const MAX_SURPLUS = 1.25;

const chosenRuns = /* @__PURE__ */ new SparseBits();
const orderedRuns = /* @__PURE__ */ new IntList();

/** Some of the parts of a tree. */
export class PartSet {
  itemCount = 0;
  private readonly parts = new IntList();
  private readonly marks = new Marks();

  constructor(readonly tree: PartTree) {
    this.clear();
  }

  clear(): void {
    this.marks.reset(this.tree.sizes.length);
    this.parts.length = this.itemCount = 0;
  }

  add(part: number): void {
    if (!this.marks.add(part)) return;
    this.parts.push(part);
    this.itemCount += this.tree.sizes[part];
  }

  copyFrom({ parts }: PartSet): void {
    this.clear();
    for (let i = 0; i < parts.length; i++) this.add(parts.data[i]);
  }

  /** Whether it has all of another set, and not much more. */
  canStandIn({ parts, itemCount }: PartSet): boolean {
    if (this.itemCount > itemCount * MAX_SURPLUS) return false;
    for (let i = 0; i < parts.length; i++) if (!this.marks.has(parts.data[i])) return false;
    return true;
  }

  /** Replaces `out` with pairs of a first item and the one after the last, in the items' own order. */
  listRanges(out: IntList): void {
    const { parts } = this;
    const { firstRuns, runs, runStarts } = this.tree;
    chosenRuns.reset(runs.length);
    for (let i = 0; i < parts.length; i++)
      for (let at = firstRuns[parts.data[i]]; at < firstRuns[parts.data[i] + 1]; at++)
        chosenRuns.add(runs[at]);
    chosenRuns.list(orderedRuns);
    out.length = 0;
    for (let i = 0; i < orderedRuns.length; i++) {
      const run = orderedRuns.data[i];
      if (i > 0 && orderedRuns.data[i - 1] === run - 1) out.length--;
      else out.push(runStarts[run]);
      out.push(runStarts[run + 1]);
    }
  }
}

/** Joins the ranges that have at most `gap` items between them. */
export function joinRanges(ranges: IntList, gap: number): void {
  const { data } = ranges;
  let length = Math.min(ranges.length, 2);
  for (let i = 2; i < ranges.length; i += 2) {
    if (data[i] - data[length - 1] <= gap) length--;
    else data[length++] = data[i];
    data[length++] = data[i + 1];
  }
  ranges.length = length;
}
