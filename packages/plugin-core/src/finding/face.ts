import { boxAroundVectors, type Volume } from "../geometry/box.js";
import { Bvh } from "../geometry/bvh.js";
import { areaVector } from "../geometry/polygon.js";
import { addScaled, cross, distance, dot, length, scale, subtract, type Vec3 } from "../geometry/vector.js";
import { IntList } from "../util/int-list.js";

/** A `barrier` is not drawn. It stands in a doorway, or on the side of a given shape, to keep two rooms apart. */
export type FaceKind = "wall" | "glass" | "barrier";

/** A flat convex polygon, anticlockwise about its normal. */
export class Face {
  readonly normal: Vec3;
  readonly offset: number;
  readonly area: number;
  /** Faces that lie in nearly one plane share this number. */
  plane = -1;

  constructor(
    readonly corners: readonly Vec3[],
    readonly kind: FaceKind,
    readonly twoSided = true,
  ) {
    const area = areaVector(corners);
    this.area = length(area);
    this.normal = scale(area, 1 / this.area);
    this.offset = dot(this.normal, corners[0]);
  }

  get isUpright(): boolean {
    return Math.abs(this.normal[1]) < 0.02;
  }

  get isLevel(): boolean {
    return Math.abs(this.normal[1]) > 0.9995;
  }

  /** Whether it crosses the segment from `start` to `start + step`. */
  crosses(start: Vec3, step: Vec3): boolean {
    const { corners, normal } = this;
    const share = (this.offset - dot(normal, start)) / dot(normal, step);
    if (!(share >= 0 && share <= 1)) return false;
    const point = addScaled(start, step, share);
    return corners.every(
      (corner, i) => dot(cross(subtract(corner, corners.at(i - 1)!), subtract(point, corner)), normal) >= 0,
    );
  }
}

/** About the width of a convex polygon: that of a long strip, or half that of a square. */
export function widthOf(corners: readonly Vec3[]): number {
  const perimeter = corners.reduce((sum, corner, i) => sum + distance(corner, corners.at(i - 1)!), 0);
  return (2 * length(areaVector(corners))) / perimeter;
}

/** Faces that can be searched by volume. */
export class FaceIndex {
  private readonly tree: Bvh;
  private readonly found = new IntList();

  constructor(private readonly faces: readonly Face[]) {
    const bounds = new Float64Array(faces.length * 6);
    this.tree = new Bvh({ bounds });
    faces.forEach(({ corners }, i) => {
      boxAroundVectors(corners, bounds.subarray(i * 6, i * 6 + 6));
      this.tree.add(i);
    });
    this.tree.optimize();
  }

  /** Those whose boxes the volume touches. */
  near(volume: Volume): Face[] {
    this.found.length = 0;
    this.tree.collect(volume, this.found);
    return this.found.toArray().map((i) => this.faces[i]);
  }
}

/** Its front is where `dot(normal, point) > offset`. */
export interface Plane {
  readonly normal: Vec3;
  readonly offset: number;
}

/** What is left of a face in one node. */
export interface Fragment {
  readonly face: Face;
  readonly corners: readonly Vec3[];
}

/** The faces of one part. */
export interface Piece {
  readonly faces: readonly Face[];
  readonly isSolid: boolean;
  readonly box: Float64Array;
}
