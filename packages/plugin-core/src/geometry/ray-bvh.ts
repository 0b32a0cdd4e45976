import { clearBox, encloseBox } from "./box.js";

/** Origin (3 numbers), direction (3), and at {@link T_MAX} the greatest ray parameter, which a hit lowers. */
export type Ray = Float64Array;
export const T_MAX = 6;

/** Intersects a ray with one item of a BVH. */
export interface RayTargets {
  castAt(item: number, ray: Ray): void;
}

const BINS = 12;
const LEAF_SIZE = 2;
/** Below this depth, nodes are split in half without sorting, which bounds the depth of the tree. */
const MAX_SORTED_DEPTH = 48;

/** The traversal stack. It is shared, because a cast through the top-level BVH starts casts through others. */
const stack = new Int32Array(256);
const entryDistances = new Float64Array(256);
let top = 0;

const binBoxes = new Float64Array(BINS * 6);
const binCounts = new Int32Array(BINS);
const costs = new Float64Array(BINS);
const swept = new Float64Array(6);

/** A static BVH for ray casts, built with the binned surface area heuristic (SAH). */
export class RayBvh {
  private readonly boxes: Float64Array;
  /** For a leaf, its first item and their number; for a branch, its first child and -1. */
  private readonly links: Int32Array;
  private readonly items: Int32Array;
  private nodeCount = 1;

  /** `bounds` has six numbers for each item. */
  constructor(bounds: Float64Array) {
    this.items = new Int32Array(bounds.length / 6).map((_, i) => i);
    this.boxes = new Float64Array(Math.max(2 * this.items.length, 1) * 6);
    this.links = new Int32Array(this.boxes.length / 3);
    this.build(bounds, 0, 0, this.items.length, 0);
  }

  /** The box around all of its items. */
  get bounds(): Float64Array {
    return this.boxes.subarray(0, 6);
  }

  /** Calls `castAt` for the items of each leaf that the ray enters, taking the nearer child first. */
  cast(ray: Ray, targets: RayTargets): void {
    const { boxes, links, items } = this;
    const base = top;
    const invX = 1 / (ray[3] || 1e-30);
    const invY = 1 / (ray[4] || 1e-30);
    const invZ = 1 / (ray[5] || 1e-30);
    stack[top] = entryDistances[top++] = 0;
    while (top > base) {
      const node = stack[--top];
      if (entryDistances[top] > ray[T_MAX]) continue;
      const first = links[node * 2];
      const count = links[node * 2 + 1];
      for (let i = 0; i < count; i++) targets.castAt(items[first + i], ray);
      if (count >= 0) continue;
      const before = top;
      for (let child = first; child < first + 2; child++) {
        const at = child * 6;
        const x0 = (boxes[invX > 0 ? at : at + 3] - ray[0]) * invX;
        const x1 = (boxes[invX > 0 ? at + 3 : at] - ray[0]) * invX;
        const y0 = (boxes[invY > 0 ? at + 1 : at + 4] - ray[1]) * invY;
        const y1 = (boxes[invY > 0 ? at + 4 : at + 1] - ray[1]) * invY;
        const z0 = (boxes[invZ > 0 ? at + 2 : at + 5] - ray[2]) * invZ;
        const z1 = (boxes[invZ > 0 ? at + 5 : at + 2] - ray[2]) * invZ;
        const entry = x0 > y0 ? (x0 > z0 ? x0 : z0) : y0 > z0 ? y0 : z0;
        const exit = x1 < y1 ? (x1 < z1 ? x1 : z1) : y1 < z1 ? y1 : z1;
        if (exit < 0 || entry > exit * (1 + 1e-12) || entry > ray[T_MAX]) continue;
        // The nearer child goes on top of the stack.
        const slot = top > before && entryDistances[before] < entry ? before : top;
        stack[top] = stack[slot];
        entryDistances[top++] = entryDistances[slot];
        stack[slot] = child;
        entryDistances[slot] = entry;
      }
    }
  }

  private build(bounds: Float64Array, node: number, start: number, end: number, depth: number): void {
    const { boxes, links, items } = this;
    clearBox(boxes, node * 6);
    for (let i = start; i < end; i++) encloseBox(boxes, node * 6, bounds, items[i] * 6);
    links[node * 2] = start;
    links[node * 2 + 1] = end - start;
    if (end - start <= LEAF_SIZE) return;
    const sorted = depth < MAX_SORTED_DEPTH ? this.partition(bounds, node, start, end) : start;
    const middle = sorted > start && sorted < end ? sorted : (start + end) >> 1;
    const first = this.nodeCount;
    this.nodeCount += 2;
    links[node * 2] = first;
    links[node * 2 + 1] = -1;
    this.build(bounds, first, start, middle, depth + 1);
    this.build(bounds, first + 1, middle, end, depth + 1);
  }

  /** Moves the items on the low side of the cheapest split to the front, and gives where they end. */
  private partition(bounds: Float64Array, node: number, start: number, end: number): number {
    const { boxes, items } = this;
    const binOf = (item: number, axis: number): number => {
      const least = boxes[node * 6 + axis];
      const middle = (bounds[item * 6 + axis] + bounds[item * 6 + axis + 3]) / 2;
      return Math.min(((middle - least) / (boxes[node * 6 + axis + 3] - least)) * BINS, BINS - 1) | 0;
    };
    let best = { cost: Infinity, axis: 0, bin: 0 };
    for (let axis = 0; axis < 3; axis++) {
      for (let bin = 0; bin < BINS; bin++) clearBox(binBoxes, bin * 6);
      binCounts.fill(0);
      for (let i = start; i < end; i++) {
        const bin = binOf(items[i], axis);
        binCounts[bin]++;
        encloseBox(binBoxes, bin * 6, bounds, items[i] * 6);
      }
      computeSplitCosts();
      for (let bin = 1; bin < BINS; bin++) if (costs[bin] < best.cost) best = { cost: costs[bin], axis, bin };
    }
    let middle = start;
    for (let i = start; i < end; i++) {
      const item = items[i];
      if (binOf(item, best.axis) >= best.bin) continue;
      items[i] = items[middle];
      items[middle++] = item;
    }
    return middle;
  }
}

/** The SAH cost of a split below each bin: the area of each side times its number of items. */
function computeSplitCosts(): void {
  costs.fill(0);
  for (let side = 0; side < 2; side++) {
    clearBox(swept, 0);
    for (let step = 1, count = 0; step < BINS; step++) {
      const bin = side === 0 ? step - 1 : BINS - step;
      encloseBox(swept, 0, binBoxes, bin * 6);
      count += binCounts[bin];
      const x = swept[3] - swept[0];
      const y = swept[4] - swept[1];
      const z = swept[5] - swept[2];
      costs[side === 0 ? step : bin] += count > 0 ? count * (x * y + y * z + z * x) : Infinity;
    }
  }
}
