import { clearBox, encloseBox, padBox, storeBox, toleranceOf } from "../geometry/box.js";

/**
 * Items (triangles, or thin instances) gathered into parts by place, under a tree of boxes. The items are never
 * reordered: a part is a list of runs, and a run is a stretch of consecutive items.
 */
export interface PartTree {
  readonly itemCount: number;
  readonly partCount: number;
  /** Six numbers for each node, in the mesh's own space. A node comes just before its descendants, and a leaf is a part. */
  readonly boxes: Float32Array;
  /** For each node, the first one that is not below it. */
  readonly ends: Int32Array;
  /** How many items each node holds. */
  readonly sizes: Int32Array;
  /** The first item of each run, and then `itemCount`. */
  readonly runStarts: Int32Array;
  /** The runs of node n are `runs[firstRuns[n]]` to just before `runs[firstRuns[n + 1]]`. */
  readonly firstRuns: Int32Array;
  readonly runs: Int32Array;
}

/** How many items a loop handles between two pauses. */
export const ITEMS_PER_STEP = 8192;
/** Below this, nodes are halved by count, which bounds the depth for any input. */
const MAX_SPATIAL_DEPTH = 32;
/** An item is long if it spans this share of its node's longest side. */
const LONG_SHARE = 0.5;

/** `itemBoxes` has six finite numbers for each item. It pauses often, with the share of the items that are in parts. */
export function* buildPartTree(itemBoxes: Float32Array, itemsPerPart: number): Generator<number, PartTree> {
  const itemCount = itemBoxes.length / 6;
  const order = new Int32Array(itemCount);
  for (let item = 0; item < itemCount; item++) order[item] = item;
  const partOf = new Int32Array(itemCount);
  const [boxes, ends, sizes]: number[][] = [[], [], []];
  let partCount = 0;

  function* addNode(from: number, to: number, depth: number): Generator<number, void> {
    const [box, centres] = [clearBox(new Float64Array(6), 0), clearBox(new Float64Array(6), 0)];
    for (let at = from; at < to; at += ITEMS_PER_STEP) {
      measure(itemBoxes, order.subarray(at, Math.min(at + ITEMS_PER_STEP, to)), box, centres);
      yield from / itemCount;
    }
    const node = sizes.push(to - from) - 1;
    ends.push(0);
    boxes.push(...box);
    if (to - from <= itemsPerPart) {
      for (let at = from; at < to; at++) partOf[order[at]] = node;
      partCount++;
    } else {
      const items = order.subarray(from, to);
      const count = depth < MAX_SPATIAL_DEPTH ? divide(itemBoxes, items, box, centres) : 0;
      const middle = from + (count > 0 && count < items.length ? count : items.length >> 1);
      yield* addNode(from, middle, depth + 1);
      yield* addNode(middle, to, depth + 1);
    }
    ends[node] = sizes.length;
  }

  yield* addNode(0, itemCount, 0);
  return {
    itemCount,
    partCount,
    boxes: padded(Float64Array.from(boxes)),
    ends: Int32Array.from(ends),
    sizes: Int32Array.from(sizes),
    ...findRuns(partOf, sizes.length),
  };
}

/** Grows `box` around some items, and `centres` around the doubles of their centres. */
function measure(itemBoxes: Float32Array, items: Int32Array, box: Float64Array, centres: Float64Array): void {
  for (let i = 0; i < items.length; i++) {
    const at = items[i] * 6;
    encloseBox(box, 0, itemBoxes, at);
    for (let k = 0; k < 3; k++) {
      const centre = itemBoxes[at + k] + itemBoxes[at + k + 3];
      if (centre < centres[k]) centres[k] = centre;
      if (centre > centres[k + 3]) centres[k + 3] = centre;
    }
  }
}

/** Moves the items of the first child to the front, and gives their number. */
function divide(
  itemBoxes: Float32Array,
  items: Int32Array,
  box: Float64Array,
  centres: Float64Array,
): number {
  // A few long items, such as a floor's triangles, would stretch the box of every part that they joined.
  const side = longestAxisOf(box);
  const long = (box[side + 3] - box[side]) * LONG_SHARE;
  const longCount = moveToFront(itemBoxes, items, side, -1, -long);
  if (longCount > 0 && longCount * 2 < items.length) return longCount;
  const axis = longestAxisOf(centres);
  return moveToFront(itemBoxes, items, axis, 1, (centres[axis] + centres[axis + 3]) / 2);
}

function longestAxisOf(box: Float64Array): number {
  const sides = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
  return sides.indexOf(Math.max(...sides));
}

/** Moves the items with `least + sign * greatest < limit` along an axis, and gives their number. */
function moveToFront(
  boxes: Float32Array,
  items: Int32Array,
  axis: number,
  sign: number,
  limit: number,
): number {
  let count = 0;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (boxes[item * 6 + axis] + sign * boxes[item * 6 + axis + 3] >= limit) continue;
    items[i] = items[count];
    items[count++] = item;
  }
  return count;
}

/** The GPU rounds vertices in proportion to the size of the whole mesh, which is the first box. */
function padded(boxes: Float64Array): Float32Array {
  const tolerance = toleranceOf(boxes, 0);
  const stored = new Float32Array(boxes.length);
  for (let at = 0; at < boxes.length; at += 6)
    storeBox(padBox(boxes.subarray(at, at + 6), tolerance), stored, at);
  return stored;
}

function findRuns(partOf: Int32Array, nodeCount: number): Pick<PartTree, "runStarts" | "firstRuns" | "runs"> {
  const firstRuns = new Int32Array(nodeCount + 1);
  for (let item = 0; item < partOf.length; item++)
    if (item === 0 || partOf[item] !== partOf[item - 1]) firstRuns[partOf[item] + 1]++;
  for (let node = 0; node < nodeCount; node++) firstRuns[node + 1] += firstRuns[node];
  const runs = new Int32Array(firstRuns[nodeCount]);
  const runStarts = new Int32Array(runs.length + 1).fill(partOf.length);
  const next = firstRuns.slice();
  for (let item = 0, run = 0; item < partOf.length; item++) {
    if (item > 0 && partOf[item] === partOf[item - 1]) continue;
    runStarts[run] = item;
    runs[next[partOf[item]]++] = run++;
  }
  return { runStarts, firstRuns, runs };
}
