import { clearBox, encloseBox, type Volume, type Boxes } from "./box.js";
import type { Heap } from "../util/heap.js";
import type { IntList } from "../util/int-list.js";

/** Where a BVH finds its items' boxes: item `i` at `6 * i`. The array may be replaced as it grows. */
export interface BoxSource {
  readonly bounds: Boxes;
}

/** Drives a best-first traversal of a BVH. */
export interface OrderedVisitor {
  /** Writes a box's sort key to `key[0]`; the smallest is visited first. False skips the box. */
  rank(boxes: Boxes, at: number, key: Float64Array): boolean;
  /** Called when a node, with that many items below it, is taken from the queue. False skips its subtree. */
  enter(boxes: Boxes, at: number, members: number): boolean;
  visit(item: number): void;
}

const LEAF_SIZE = 8;
/** A list this short is scanned as fast as a tree is walked. */
const MAX_UNSORTED = 48;
const REMOVED = -1;

/** A node's entries in `nodeLinks`: the node after its subtree, its first item, and the end of its items. */
export const SKIP = 0;
export const ITEMS_START = 1;
export const ITEMS_END = 2;

const NO_BOUNDS = new Float64Array(0);
const NO_LINKS = new Int32Array(0);

/**
 * A bounding volume hierarchy over integer items. Most sit in a packed tree; recent ones wait in a short
 * list after it, so a change costs little and the tree is rebuilt only now and then.
 * An item whose box changes must be removed and added again, or the whole index refitted.
 */
export class Bvh {
  private items: number[] = [];
  private packedCount = 0;
  private removedCount = 0;
  nodeBounds = NO_BOUNDS;
  /** Three entries per node, in depth-first order. A node whose `SKIP` is the very next node is a leaf. */
  nodeLinks = NO_LINKS;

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

  appendAll(out: IntList): void {
    const { items } = this;
    for (let i = 0; i < items.length; i++) if (items[i] !== REMOVED) out.push(items[i]);
  }

  /** Appends every item whose box the volume touches. */
  collect(volume: Volume, out: IntList): void {
    const { nodeBounds, nodeLinks } = this;
    for (let node = 0; node * 3 < nodeLinks.length;) {
      const next = nodeLinks[node * 3 + SKIP];
      if (!volume.touches(nodeBounds, node * 6)) {
        node = next;
        continue;
      }
      if (next === node + 1)
        this.scan(nodeLinks[node * 3 + ITEMS_START], nodeLinks[node * 3 + ITEMS_END], volume, out);
      node++;
    }
    this.scan(this.packedCount, this.items.length, volume, out);
  }

  /** Items that are in the heap already are visited in their turn. */
  visitInOrder(visitor: OrderedVisitor, heap: Heap): void {
    const { nodeBounds, nodeLinks } = this;
    this.enqueue(this.packedCount, this.items.length, visitor, heap);
    if (nodeLinks.length > 0 && visitor.rank(nodeBounds, 0, heap.key)) heap.push(~0);
    while (heap.size > 0) {
      // The heap holds an item as itself and a node as its complement, which is negative.
      const node = ~heap.pop();
      if (node < 0) visitor.visit(~node);
      if (node < 0) continue;
      const start = nodeLinks[node * 3 + ITEMS_START];
      const end = nodeLinks[node * 3 + ITEMS_END];
      if (!visitor.enter(nodeBounds, node * 6, end - start)) continue;
      const next = nodeLinks[node * 3 + SKIP];
      if (next === node + 1) this.enqueue(start, end, visitor, heap);
      for (let child = node + 1; child < next; child = nodeLinks[child * 3 + SKIP])
        if (visitor.rank(nodeBounds, child * 6, heap.key)) heap.push(~child);
    }
  }

  /** Rebuilds the tree if enough has changed to slow searches. */
  optimize(): void {
    // Copying frees the spare capacity that `push` reserved.
    if (this.items.length <= MAX_UNSORTED) this.items = this.items.slice();
    const unsorted = this.items.length - this.packedCount;
    if (unsorted > MAX_UNSORTED + Math.sqrt(this.packedCount) || this.removedCount * 2 > this.packedCount)
      this.build(LEAF_SIZE);
  }

  /** Sorts all the items into a new tree. */
  build(leafSize: number): void {
    this.items = this.toArray();
    this.packedCount = this.items.length;
    this.removedCount = 0;
    const links: number[] = [];
    this.split(0, this.packedCount, leafSize, links);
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

  private enqueue(start: number, end: number, visitor: OrderedVisitor, heap: Heap): void {
    for (let i = start; i < end; i++) {
      const item = this.items[i];
      if (item !== REMOVED && visitor.rank(this.source.bounds, item * 6, heap.key)) heap.push(item);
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
    links[at + SKIP] = links.length / 3;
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
    if (nodeLinks[node * 3 + SKIP] === node + 1) {
      for (let i = nodeLinks[node * 3 + ITEMS_START]; i < nodeLinks[node * 3 + ITEMS_END]; i++) {
        if (this.items[i] !== REMOVED)
          encloseBox(nodeBounds, node * 6, this.source.bounds, this.items[i] * 6);
      }
    } else {
      encloseBox(nodeBounds, node * 6, nodeBounds, (node + 1) * 6);
      encloseBox(nodeBounds, node * 6, nodeBounds, nodeLinks[(node + 1) * 3 + SKIP] * 6);
    }
  }
}
