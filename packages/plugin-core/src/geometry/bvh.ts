import { clearBox, encloseBox, type Volume, type Boxes } from "./box.js";
import type { Heap } from "../util/heap.js";
import type { IntList } from "../util/int-list.js";

/** Where an index finds its items' boxes: item `i` at `6 * i`. The array may be replaced as it grows. */
export interface BoxSource {
  readonly bounds: Boxes;
}

/** Steers a walk through an index in an order of its choosing. */
export interface Ranking {
  /** Writes a box's place in the order, least first; false leaves it out. */
  rank(boxes: Boxes, at: number, key: Float64Array): boolean;
  /** Asked when the turn of a part of the tree comes; false leaves it out. */
  enter(boxes: Boxes, at: number): boolean;
  visit(item: number): void;
}

const LEAF_SIZE = 8;
/** A list this short is scanned as fast as a tree is walked. */
const MAX_UNSORTED = 48;
const REMOVED = -1;

const NO_BOUNDS = new Float64Array(0);
const NO_LINKS = new Int32Array(0);

/**
 * A set of items that can be searched by box. Most sit in a packed tree; recent ones wait in a short
 * list after it, so a change costs little and the tree is rebuilt only now and then.
 * An item whose box changes must be removed and added again, or the whole index refitted.
 */
export class Bvh {
  private items: number[] = [];
  private packedCount = 0;
  private removedCount = 0;
  private nodeBounds = NO_BOUNDS;
  /** Per node, in depth-first order: the node after its subtree, its first item, and the end of its items. */
  private nodeLinks = NO_LINKS;

  constructor(private readonly source: BoxSource) {}

  get size(): number {
    return this.items.length - this.removedCount;
  }

  toArray(): number[] {
    return this.items.filter((item) => item !== REMOVED);
  }

  clear(): void {
    this.items = [];
    this.packedCount = this.removedCount = 0;
    this.nodeBounds = NO_BOUNDS;
    this.nodeLinks = NO_LINKS;
  }

  add(item: number): void {
    this.items.push(item);
  }

  remove(item: number): void {
    const { items } = this;
    const index = items.lastIndexOf(item);
    if (index >= this.packedCount) {
      items[index] = items[items.length - 1];
      items.pop();
    } else if (index >= 0) {
      items[index] = REMOVED;
      this.removedCount++;
    }
  }

  /** Appends every item whose box the volume touches. */
  collect(volume: Volume, out: IntList): void {
    const { nodeBounds, nodeLinks } = this;
    for (let node = 0; node * 3 < nodeLinks.length;) {
      const next = nodeLinks[node * 3];
      if (!volume.touches(nodeBounds, node * 6, nodeLinks[node * 3 + 2] - nodeLinks[node * 3 + 1])) {
        node = next;
        continue;
      }
      if (next === node + 1) this.scan(nodeLinks[node * 3 + 1], nodeLinks[node * 3 + 2], volume, out);
      node++;
    }
    this.scan(this.packedCount, this.items.length, volume, out);
  }

  visitInOrder(ranking: Ranking, heap: Heap): void {
    const { nodeBounds, nodeLinks } = this;
    heap.size = 0;
    this.enqueue(this.packedCount, this.items.length, ranking, heap);
    if (nodeLinks.length > 0 && ranking.rank(nodeBounds, 0, heap.key)) heap.push(~0);
    while (heap.size > 0) {
      // Nodes are told from items by their sign.
      const node = ~heap.pop();
      if (node < 0) ranking.visit(~node);
      if (node < 0 || !ranking.enter(nodeBounds, node * 6)) continue;
      const next = nodeLinks[node * 3];
      if (next === node + 1) this.enqueue(nodeLinks[node * 3 + 1], nodeLinks[node * 3 + 2], ranking, heap);
      for (let child = node + 1; child < next; child = nodeLinks[child * 3])
        if (ranking.rank(nodeBounds, child * 6, heap.key)) heap.push(~child);
    }
  }

  /** Sorts the items into groups of neighbours, none larger than `size`. The index is of no use afterwards. */
  groups(size: number): number[][] {
    const links: number[] = [];
    if (this.items.length > 0) this.split(0, this.items.length, size, links);
    const groups: number[][] = [];
    for (let at = 0; at < links.length; at += 3)
      if (links[at] === at / 3 + 1) groups.push(this.items.slice(links[at + 1], links[at + 2]));
    return groups;
  }

  /** Rebuilds the tree if enough has changed to slow searches. */
  optimize(): void {
    // A copy has none of the spare room that pushing leaves.
    if (this.items.length <= MAX_UNSORTED) this.items = this.items.slice();
    const unsorted = this.items.length - this.packedCount;
    if (unsorted <= MAX_UNSORTED + Math.sqrt(this.packedCount) && this.removedCount * 2 <= this.packedCount)
      return;
    this.items = this.toArray();
    this.packedCount = this.items.length;
    this.removedCount = 0;
    const links: number[] = [];
    this.split(0, this.packedCount, LEAF_SIZE, links);
    this.nodeLinks = Int32Array.from(links);
    this.nodeBounds = new Float64Array(links.length * 2);
    this.refit();
  }

  /** Follows boxes that have all moved together, without sorting them again. */
  refit(): void {
    for (let node = this.nodeLinks.length / 3 - 1; node >= 0; node--) this.fit(node);
  }

  private scan(start: number, end: number, volume: Volume, out: IntList): void {
    const { items } = this;
    const { bounds } = this.source;
    for (let i = start; i < end; i++) {
      const item = items[i];
      if (item !== REMOVED && volume.touches(bounds, item * 6)) out.push(item);
    }
  }

  private enqueue(start: number, end: number, ranking: Ranking, heap: Heap): void {
    for (let i = start; i < end; i++) {
      const item = this.items[i];
      if (item !== REMOVED && ranking.rank(this.source.bounds, item * 6, heap.key)) heap.push(item);
    }
  }

  private split(start: number, end: number, leafSize: number, links: number[]): void {
    const at = links.length;
    links.push(0, start, end);
    if (end - start > leafSize) {
      const middle = this.partition(start, end);
      this.split(start, middle, leafSize, links);
      this.split(middle, end, leafSize, links);
    }
    links[at] = links.length / 3;
  }

  /** Moves the items in the lower half of their widest axis to the front; returns where the rest begin. */
  private partition(start: number, end: number): number {
    const { items } = this;
    const { bounds } = this.source;
    const centre = (i: number, axis: number): number =>
      bounds[items[i] * 6 + axis] + bounds[items[i] * 6 + axis + 3];
    let widest = 0;
    let widestSpan = -1;
    let pivot = 0;
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let i = start; i < end; i++) {
        const value = centre(i, axis);
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
      if (greatest - least > widestSpan)
        [widest, widestSpan, pivot] = [axis, greatest - least, (least + greatest) / 2];
    }
    let middle = start;
    for (let i = start; i < end; i++) {
      if (!(centre(i, widest) < pivot)) continue;
      const item = items[i];
      items[i] = items[middle];
      items[middle++] = item;
    }
    return middle > start && middle < end ? middle : (start + end) >> 1;
  }

  private fit(node: number): void {
    const { nodeBounds, nodeLinks } = this;
    clearBox(nodeBounds, node * 6);
    if (nodeLinks[node * 3] === node + 1) {
      for (let i = nodeLinks[node * 3 + 1]; i < nodeLinks[node * 3 + 2]; i++) {
        if (this.items[i] !== REMOVED)
          encloseBox(nodeBounds, node * 6, this.source.bounds, this.items[i] * 6);
      }
    } else {
      encloseBox(nodeBounds, node * 6, nodeBounds, (node + 1) * 6);
      encloseBox(nodeBounds, node * 6, nodeBounds, nodeLinks[(node + 1) * 3] * 6);
    }
  }
}
