import { boxAround, boxDiagonal, boxesOverlap, padBox, toleranceOf, type Volume } from "./box.js";
import { planesTouchBox } from "./planes.js";
import {
  boxPolyhedron,
  cutPolyhedron,
  overhang,
  volumeOf,
  type HalfSpace,
  type Polyhedron,
} from "./polyhedron.js";
import { areaVector } from "./polygon.js";
import { pooled } from "./pool.js";
import { outlineHull } from "./quickhull.js";
import { extentAlong, length, vectorAt, scale } from "./vector.js";

/** With the six of its box, the most planes that a hull has. */
const MAX_CUTS = 42;
/** At a simplification of 1, how far a hull may stand off its points, as a share of its diagonal. */
const LOOSEST_FIT = 0.2;

/** A convex volume around some points, held as few planes. */
export class Hull implements Volume {
  /** Inward planes. */
  readonly planes: Float64Array;
  /** The box, grown by the tolerance. */
  readonly bounds: Float64Array;
  /** Those of the points that decide the hull. */
  readonly corners: Float64Array;
  readonly tolerance: number;
  readonly volume: number;
  /** Whether simplification left it as tight as it can be. */
  readonly exact: boolean;

  /**
   * Starts from the points' box and makes the deepest cut again and again. A higher `simplify`
   * only stops that sooner, so its hull holds every hull of a lower one.
   */
  constructor(points: Float64Array, simplify: number) {
    const box = boxAround(points);
    const { corners, normals } = outlineHull(points);
    const tolerance = toleranceOf(box, 0);
    const slack = Math.max(tolerance, boxDiagonal(box, 0) * LOOSEST_FIT * simplify ** 4);
    // The corners stand for the points to within a quarter of the tolerance; this also gives flat points a volume.
    const padding = tolerance / 4;
    let spaces = normals.map((normal): HalfSpace => ({
      normal,
      offset: extentAlong(corners, normal)[1] + padding,
    }));
    let solid = boxPolyhedron(padBox(box.slice(), padding));
    for (let cuts = 0; cuts < MAX_CUTS; cuts++) {
      const depths = spaces.map((space) => overhang(solid, space));
      const deepest = Math.max(...depths);
      if (deepest <= slack) break;
      solid = cutPolyhedron(solid, spaces[depths.indexOf(deepest)], padding);
      spaces = spaces.filter((_, i) => depths[i] > tolerance);
    }
    // Where a turned hull touches its box, the box leaves slivers that would only cost time.
    const sliver = 16 * tolerance * boxDiagonal(box, 0);
    const faces = solid.filter((face) => length(areaVector(face.corners)) > sliver);
    const isThin = volumeOf(solid) < 16 * sliver * boxDiagonal(box, 0);
    this.planes = pooled(
      (isThin ? solid : faces).flatMap(({ normal, offset }) => [-normal[0], -normal[1], -normal[2], offset]),
    );
    this.bounds = pooled(padBox(box, tolerance));
    this.corners = pooled(corners.flat());
    this.tolerance = tolerance;
    this.exact = spaces.every((space) => overhang(solid, space) <= tolerance);
    this.volume = volumeOf(solid);
  }

  get planeCount(): number {
    return this.planes.length >> 2;
  }

  touches(boxes: Float64Array, at: number): boolean {
    return boxesOverlap(this.bounds, 0, boxes, at) && planesTouchBox(this.planes, this.planeCount, boxes, at);
  }

  holds(points: Float64Array, at: number): boolean {
    const { planes } = this;
    for (let p = 0; p < planes.length; p += 4) {
      const side = planes[p] * points[at] + planes[p + 1] * points[at + 1] + planes[p + 2] * points[at + 2];
      if (!(side + planes[p + 3] >= -this.tolerance)) return false;
    }
    return true;
  }

  /** How far a point is outside the plane that it oversteps most; negative inside. */
  excess(points: ArrayLike<number>, at: number): number {
    const { planes } = this;
    let least = Infinity;
    for (let p = 0; p < planes.length; p += 4) {
      const side = planes[p] * points[at] + planes[p + 1] * points[at + 1] + planes[p + 2] * points[at + 2];
      least = Math.min(least, side + planes[p + 3]);
    }
    return -least;
  }

  /** Whether one of its planes has all of the other's corners outside it, or on it. */
  isApartFrom({ corners }: Hull): boolean {
    const { planes, tolerance } = this;
    for (let p = 0; p < planes.length; p += 4) {
      let at = 0;
      while (
        planes[p] * corners[at] +
          planes[p + 1] * corners[at + 1] +
          planes[p + 2] * corners[at + 2] +
          planes[p + 3] <=
        tolerance
      ) {
        if ((at += 3) === corners.length) return true;
      }
    }
    return false;
  }

  /** The hull as a solid with faces, or the part of `solid` that lies inside it. */
  toPolyhedron(solid: Polyhedron = boxPolyhedron(this.bounds)): Polyhedron {
    for (let p = 0; p < this.planes.length; p += 4) {
      const space = { normal: scale(vectorAt(this.planes, p), -1), offset: this.planes[p + 3] };
      solid = cutPolyhedron(solid, space, this.tolerance / 8);
    }
    return solid;
  }
}
