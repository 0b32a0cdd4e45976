import { boxAround, storeBox, transformBox } from "../geometry/box.js";
import { allUsable } from "../geometry/vector.js";
import { MultiMap } from "../util/multi-map.js";
import type { CopyData } from "./copy-data.js";
import { buildPartTree, ITEMS_PER_STEP, type PartTree } from "./part-tree.js";

export const DEFAULT_TRIANGLES_PER_PART = 64;
/** Larger meshes get larger parts, which bounds the box tests of one mesh. */
const MAX_FULL_PARTS = 512;

/** The triangles of one sub-mesh. */
export interface Triangles {
  readonly positions: ArrayLike<number>;
  /** Null if each three vertices are a triangle. */
  readonly indices: ArrayLike<number> | null;
  /** Both count indices, or vertices if there are none. */
  readonly start: number;
  readonly count: number;
}

/** Makes part trees, once for meshes that share a geometry. A tree is null if some vertex is missing or not finite. */
export class TreeMaker {
  private readonly made = new MultiMap<object, Triangles & { readonly tree: PartTree | null }>();

  constructor(readonly trianglesPerPart: number = DEFAULT_TRIANGLES_PER_PART) {}

  *ofTriangles(triangles: Triangles): Generator<number, PartTree | null> {
    const { positions, indices, start, count } = triangles;
    for (const known of this.made.get(positions))
      if (known.indices === indices && known.start === start && known.count === count) return known.tree;
    const total = Math.floor(count / 3);
    const boxes = new Float32Array(total * 6);
    for (let from = 0; from < total; from += ITEMS_PER_STEP) {
      writeTriangleBoxes(triangles, from, Math.min(from + ITEMS_PER_STEP, total), boxes);
      yield 0;
    }
    const tree = yield* this.build(boxes, 1);
    this.made.add(positions, { ...triangles, tree });
    return tree;
  }

  *ofCopies(
    positions: ArrayLike<number>,
    { values, stride }: CopyData,
    trianglesPerCopy: number,
  ): Generator<number, PartTree | null> {
    const total = values.length / stride;
    const boxes = new Float32Array(total * 6);
    const [local, moved, matrix] = [boxAround(positions), new Float64Array(6), new Float64Array(16)];
    for (let copy = 0; copy < total; copy++) {
      for (let k = 0; k < 16; k++) matrix[k] = values[copy * stride + k];
      // A projective matrix does not move a box as `transformBox` does.
      if (matrix[3] !== 0 || matrix[7] !== 0 || matrix[11] !== 0 || matrix[15] !== 1) return null;
      transformBox(local, 0, matrix, moved);
      storeBox(moved, boxes, copy * 6);
      if (copy % ITEMS_PER_STEP === 0) yield 0;
    }
    return yield* this.build(boxes, trianglesPerCopy);
  }

  private *build(boxes: Float32Array, trianglesPerItem: number): Generator<number, PartTree | null> {
    if (boxes.length === 0 || !allUsable(boxes)) return null;
    const itemsPerPart = Math.max(
      this.trianglesPerPart / trianglesPerItem,
      boxes.length / 6 / MAX_FULL_PARTS,
      1,
    );
    return yield* buildPartTree(boxes, itemsPerPart);
  }
}

function writeTriangleBoxes(
  { positions, indices, start }: Triangles,
  from: number,
  to: number,
  out: Float32Array,
): void {
  for (let triangle = from; triangle < to; triangle++) {
    const at = start + triangle * 3;
    const a = (indices ? indices[at] : at) * 3;
    const b = (indices ? indices[at + 1] : at + 1) * 3;
    const c = (indices ? indices[at + 2] : at + 2) * 3;
    for (let k = 0; k < 3; k++) {
      out[triangle * 6 + k] = Math.min(positions[a + k], positions[b + k], positions[c + k]);
      out[triangle * 6 + k + 3] = Math.max(positions[a + k], positions[b + k], positions[c + k]);
    }
  }
}
