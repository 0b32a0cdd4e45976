import { Bvh } from "../geometry/bvh.js";
import { boxAroundVectors, clearBox, encloseBox } from "../geometry/box.js";
import { areaVector } from "../geometry/polygon.js";
import { allUsable, dot, length, vectorAt, type Vec3 } from "../geometry/vector.js";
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

/** Faces made ready for drawing, in their own space. */
export class FaceSet {
  /** x, y and z of each corner of each face. */
  readonly corners: Float64Array;
  /** Per face, where its corners start; then where the last one's end. */
  readonly starts: Int32Array;
  readonly planes: Float64Array;
  /** Per patch, its first face; then the number of faces. */
  readonly patches: Int32Array;
  readonly patchBounds: Float64Array;
  readonly bounds = clearBox(new Float64Array(6), 0);

  private constructor(polygons: Vec3[][]) {
    const bounds = new Float64Array(polygons.length * 6);
    const index = new Bvh({ bounds });
    polygons.forEach((polygon, face) => {
      boxAroundVectors(polygon, bounds.subarray(face * 6, face * 6 + 6));
      index.add(face);
    });
    const groups = index.groups(PATCH_SIZE);
    const sorted = groups.flat().map((face) => polygons[face]);
    this.corners = Float64Array.from(sorted.flat(2));
    this.starts = offsetsOf(sorted.map((polygon) => polygon.length * 3));
    this.patches = offsetsOf(groups.map((group) => group.length));
    this.planes = new Float64Array(sorted.length * 4);
    sorted.forEach((polygon, face) => {
      const normal = areaVector(polygon);
      this.planes.set([...normal, -dot(normal, polygon[0])], face * 4);
    });
    this.patchBounds = new Float64Array(groups.length * 6);
    groups.forEach((group, patch) => {
      clearBox(this.patchBounds, patch * 6);
      for (const face of group) encloseBox(this.patchBounds, patch * 6, bounds, face * 6);
      encloseBox(this.bounds, 0, this.patchBounds, patch * 6);
    });
  }

  static of(given: OccluderFaces): FaceSet {
    if (!prepared.has(given)) {
      const polygons = given.faces.map((face) => face.map((vertex) => vectorAt(given.positions, vertex * 3)));
      if (!polygons.every((polygon) => polygon.every(allUsable)))
        throw new RangeError(
          "Each corner of an occluder's faces must be a vertex with three finite numbers.",
        );
      prepared.set(
        given,
        new FaceSet(polygons.flatMap(fanOf).filter((part) => length(areaVector(part)) > 0)),
      );
    }
    return prepared.get(given)!;
  }

  get patchCount(): number {
    return this.patches.length - 1;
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
    const { corners, starts, planes, patches, patchBounds } = this;
    const x = point[0];
    const z = point[2];
    let oddSides = 0;
    for (let patch = 0, at = 0; patch < this.patchCount; patch++, at += 6) {
      if (
        x < patchBounds[at] ||
        x > patchBounds[at + 3] ||
        z < patchBounds[at + 2] ||
        z > patchBounds[at + 5]
      )
        continue;
      for (let face = patches[patch]; face < patches[patch + 1]; face++) {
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

function offsetsOf(sizes: number[]): Int32Array {
  const offsets = new Int32Array(sizes.length + 1);
  sizes.forEach((size, i) => (offsets[i + 1] = offsets[i] + size));
  return offsets;
}

/** A convex polygon in parts that have few enough corners. */
function fanOf(polygon: Vec3[]): Vec3[][] {
  const parts: Vec3[][] = [];
  for (let first = 1; first + 1 < polygon.length; first += MAX_CORNERS - 2)
    parts.push([polygon[0], ...polygon.slice(first, first + MAX_CORNERS - 1)]);
  return parts;
}
