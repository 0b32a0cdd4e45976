import { clearBox, enclosePoint } from "../geometry/box.js";
import { Bvh, ITEMS_END, ITEMS_START, SKIP } from "../geometry/bvh.js";
import { writeAreaVector } from "../geometry/indexed-polygon.js";
import { MAX_COORDINATE } from "../geometry/vector.js";
import { allocate } from "../util/pool.js";
import { MAX_CORNERS } from "./buffer/layout.js";

/** Flat convex faces that hide what is behind them. Occluders that are given the same object share its memory. */
export interface OccluderFaces {
  /** x, y and z of each vertex. */
  readonly positions: ArrayLike<number>;
  /** For each face, its vertices in order, anticlockwise about its front. */
  readonly faces: readonly (readonly number[])[];
}

/** Faces are drawn or skipped in patches of about this many neighbours. */
const PATCH_SIZE = 12;

/** Bits for the two halves of a vertical line through a point. */
const BELOW = 1;
const ABOVE = 2;

const prepared = new WeakMap<OccluderFaces, FaceSet>();

/** Faces made ready for drawing, in their own space, and sorted into a tree whose leaves are patches. */
export class FaceSet {
  /** x, y and z of each corner of each face. */
  readonly corners: Float64Array;
  /** Per face, where its corners start; then where the last one's end. */
  readonly starts: Int32Array;
  readonly planes: Float64Array;
  /** The tree, as in a {@link Bvh}. The first box is around all the faces. */
  readonly nodeBounds: Float64Array;
  readonly nodeLinks: Int32Array;
  /** Whether the faces seem to enclose a solid, so that those turned away from an eye outside it add little. */
  readonly seemsClosed: boolean;

  private constructor({ positions, faces }: OccluderFaces) {
    const polygons = faces.flatMap(fanOf);
    const bounds = new Float64Array(polygons.length * 6);
    const normals = new Float64Array(polygons.length * 3);
    const tree = new Bvh({ bounds });
    let cornerCount = 0;
    polygons.forEach((polygon, face) => {
      clearBox(bounds, face * 6);
      for (const vertex of polygon) {
        for (let k = 0; k < 3; k++)
          if (!(Math.abs(positions[vertex * 3 + k]) <= MAX_COORDINATE))
            throw new RangeError(
              "Each corner of an occluder's faces must be a vertex with three finite numbers.",
            );
        enclosePoint(bounds, face * 6, positions, vertex * 3);
      }
      writeAreaVector(positions, polygon, 0, polygon.length, normals, face * 3);
      if (!(normals[face * 3] || normals[face * 3 + 1] || normals[face * 3 + 2])) return;
      tree.add(face);
      cornerCount += polygon.length;
    });
    tree.build(PATCH_SIZE);
    this.nodeBounds = tree.nodeBounds;
    this.nodeLinks = tree.nodeLinks;
    const corners = (this.corners = allocate(cornerCount * 3));
    const planes = (this.planes = allocate(tree.size * 4));
    this.starts = new Int32Array(tree.size + 1);
    const sum = [0, 0, 0];
    let [end, area] = [0, 0];
    tree.toArray().forEach((given, face) => {
      for (const vertex of polygons[given])
        for (let k = 0; k < 3; k++) corners[end++] = positions[vertex * 3 + k];
      this.starts[face + 1] = end;
      for (let k = 0; k < 3; k++) {
        const normal = (planes[face * 4 + k] = normals[given * 3 + k]);
        planes[face * 4 + 3] -= normal * corners[this.starts[face] + k];
        sum[k] += normal;
        area += Math.abs(normal);
      }
    });
    this.seemsClosed = Math.hypot(...sum) < area * 1e-3;
  }

  static of(given: OccluderFaces): FaceSet {
    if (!prepared.has(given)) prepared.set(given, new FaceSet(given));
    return prepared.get(given)!;
  }

  get nodeCount(): number {
    return this.nodeLinks.length / 3;
  }

  isPatch(node: number): boolean {
    return this.nodeLinks[node * 3 + SKIP] === node + 1;
  }

  /** Whether a homogeneous point is on the front side of a face. */
  isFacing(face: number, point: Float64Array): boolean {
    const { planes } = this;
    let side = 0;
    for (let k = 0; k < 4; k++) side += planes[face * 4 + k] * point[k];
    return side > 0;
  }

  /** Whether a point has an odd number of faces both above and below it, as one inside a closed surface has. */
  encloses(point: Float64Array): boolean {
    const { corners, starts, planes, nodeLinks, nodeBounds } = this;
    const x = point[0];
    const z = point[2];
    let oddSides = 0;
    for (let node = 0, at = 0; node < this.nodeCount; node++, at += 6) {
      const isBeside =
        x < nodeBounds[at] || x > nodeBounds[at + 3] || z < nodeBounds[at + 2] || z > nodeBounds[at + 5];
      if (isBeside || !this.isPatch(node)) continue;
      for (let face = nodeLinks[node * 3 + ITEMS_START]; face < nodeLinks[node * 3 + ITEMS_END]; face++) {
        let isOver = false;
        for (let i = starts[face], last = starts[face + 1] - 3; i < starts[face + 1]; last = i, i += 3) {
          if (corners[i + 2] > z === corners[last + 2] > z) continue;
          const t = (z - corners[i + 2]) / (corners[last + 2] - corners[i + 2]);
          if (x < corners[i] + (corners[last] - corners[i]) * t) isOver = !isOver;
        }
        if (isOver) oddSides ^= this.isFacing(face, point) === planes[face * 4 + 1] > 0 ? BELOW : ABOVE;
      }
    }
    return oddSides === (BELOW | ABOVE);
  }
}

/** A convex polygon in parts that have few enough corners. */
function fanOf(polygon: readonly number[]): (readonly number[])[] {
  if (polygon.length <= MAX_CORNERS) return [polygon];
  const parts: number[][] = [];
  for (let first = 1; first + 1 < polygon.length; first += MAX_CORNERS - 2)
    parts.push([polygon[0], ...polygon.slice(first, first + MAX_CORNERS - 1)]);
  return parts;
}
