import { boxAround, boxDiagonal, boxesOverlap, padBox, toleranceOf, type Volume, type Boxes } from "./box.js";
import { determinant, invertAffine, transformPoints, type Mat4 } from "./matrix.js";
import { planesTouchBox } from "./planes.js";
import { Polyhedron } from "./polyhedron.js";
import { allocate, pooled } from "../util/pool.js";
import { outlineHull } from "./quickhull.js";
import { AXIS_DIRECTIONS, dot, extentAlong, toVectors, vectorAt, type Vec3 } from "./vector.js";

const MAX_PLANES = 32;
/** Fewer planes cannot enclose a volume. */
const MIN_CLOSED_PLANES = 4;
/** At a simplification of 1, how far a hull may stand off its points, as a share of its diagonal. */
const LOOSEST_FIT = 0.2;

const solid = new Polyhedron();

/** A convex volume around some points, held as few planes. */
export class Hull implements Volume {
  /** For a concave shape: what is truly inside it. `holds` and `touches` then ask that too. */
  inside: (Volume & Pick<Hull, "holds">) | null = null;
  private leastExtent = NaN;

  private constructor(
    /** Inward planes. */
    readonly planes: Float64Array,
    /** The box, grown by the tolerance. */
    readonly bounds: Float64Array,
    /** The input points that may lie on the hull. */
    readonly corners: Float64Array,
    readonly tolerance: number,
    readonly volume: number,
    /** Whether simplification left it as tight as it can be. */
    readonly exact: boolean,
  ) {}

  /**
   * Starts from the points' box, and repeatedly adds the face plane that cuts deepest into it. A higher
   * `simplify` only stops that sooner, so its hull contains the hull of every lower value.
   */
  static around(points: Float64Array, simplify: number): Hull {
    const box = boxAround(points);
    const { corners, normals } = outlineHull(points);
    const tolerance = toleranceOf(box, 0);
    const slack = Math.max(tolerance, boxDiagonal(box, 0) * LOOSEST_FIT * simplify ** 4);
    // The corners stand for the points to within a quarter of the tolerance; this also gives flat points a volume.
    const padding = tolerance / 4;
    const supporting = (normal: Vec3): number[] => [
      -normal[0],
      -normal[1],
      -normal[2],
      extentAlong(corners, normal)[1] + padding,
    ];
    let cuts = normals
      .filter((a, i) => normals.findIndex((b) => dot(a, b) > 1 - 1e-12) === i)
      .map(supporting);
    solid.reset(padBox(box, tolerance));
    for (const normal of AXIS_DIRECTIONS) solid.addPlanes(supporting(normal));
    for (solid.build(); solid.planeCount < MAX_PLANES; solid.build()) {
      const depths = cuts.map((cut) => solid.overhang(cut));
      const deepest = Math.max(...depths);
      if (deepest <= slack) break;
      solid.addPlanes(cuts[depths.indexOf(deepest)]);
      cuts = cuts.filter((_, i) => depths[i] > tolerance);
    }

    const { volume } = solid;
    const exact = cuts.every((cut) => solid.overhang(cut) <= tolerance);
    const planes = significantPlanes(box, tolerance);
    const flatCorners = allocate(corners.length * 3);
    corners.forEach((corner, i) => flatCorners.set(corner, i * 3));
    return new Hull(planes, pooled(box), flatCorners, tolerance, volume, exact);
  }

  transformed(motion: Mat4): Hull {
    const inverse = invertAffine(motion);
    const planes = allocate(this.planes.length);
    for (let p = 0; p < planes.length; p += 4) {
      const normal = vectorAt(this.planes, p);
      const [x, y, z, w] = [0, 4, 8, 12].map((row) => dot(normal, vectorAt(inverse, row)));
      const size = Math.hypot(x, y, z);
      planes.set([x / size, y / size, z / size, (w + this.planes[p + 3]) / size], p);
    }
    const corners = transformPoints(this.corners, motion, allocate(this.corners.length));
    const box = boxAround(corners);
    const tolerance = toleranceOf(box, 0);
    const volume = this.volume * Math.abs(determinant(motion));
    return new Hull(planes, pooled(padBox(box, tolerance)), corners, tolerance, volume, this.exact);
  }

  get planeCount(): number {
    return this.planes.length >> 2;
  }

  /** The smallest extent of its points along the normal of any of its planes. */
  get width(): number {
    if (Number.isNaN(this.leastExtent)) {
      const corners = toVectors(this.corners);
      const extents = Array.from({ length: this.planeCount }, (_, plane) =>
        extentAlong(corners, vectorAt(this.planes, plane * 4)),
      );
      this.leastExtent = Math.min(...extents.map(([least, greatest]) => greatest - least));
    }
    return this.leastExtent;
  }

  touches(boxes: Boxes, at: number): boolean {
    return (
      boxesOverlap(this.bounds, 0, boxes, at) &&
      planesTouchBox(this.planes, this.planeCount, boxes, at) &&
      (this.inside?.touches(boxes, at) ?? true)
    );
  }

  holds(points: Float64Array, at: number): boolean {
    const { planes } = this;
    for (let p = 0; p < planes.length; p += 4) {
      const side = planes[p] * points[at] + planes[p + 1] * points[at + 1] + planes[p + 2] * points[at + 2];
      if (!(side + planes[p + 3] >= -this.tolerance)) return false;
    }
    return this.inside?.holds(points, at) ?? true;
  }

  /** The greatest signed distance of a point outside any of the planes; negative inside the hull. */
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
  private hasSeparatingPlane({ corners }: Hull): boolean {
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
        at += 3;
        if (at === corners.length) return true;
      }
    }
    return false;
  }

  /** The faces of the hull, or of what it shares with another. */
  faces(other?: Hull): Vec3[][] {
    return this.solidWith(other).faces();
  }

  volumeSharedWith(other: Hull): number {
    return this.hasSeparatingPlane(other) || other.hasSeparatingPlane(this)
      ? 0
      : this.solidWith(other).volume;
  }

  private solidWith(other: Hull | undefined): Polyhedron {
    return solid
      .reset(this.bounds)
      .addPlanes(this.planes)
      .addPlanes(other?.planes ?? [])
      .build();
  }
}

/**
 * The planes of the solid just built. Those with only a sliver of a face, where a rotated hull touches its
 * box, are dropped if the rest bound it.
 */
function significantPlanes(box: Float64Array, tolerance: number): Float64Array {
  const sliver = 16 * tolerance * boxDiagonal(box, 0);
  const planesWith = (fits: (area: number) => boolean): number[] => {
    const planes: number[] = [];
    for (let i = 0; i < solid.planeCount * 4; i++)
      if (fits(solid.areas[i >> 2])) planes.push(solid.planes[i]);
    return planes;
  };
  const [faces, slivers] = [
    planesWith((area) => area > sliver),
    planesWith((area) => area > 0 && area <= sliver),
  ];
  if (slivers.length === 0) return pooled(faces);
  solid.reset(box).addPlanes(faces).build();
  let isNeeded = faces.length / 4 < MIN_CLOSED_PLANES;
  for (let at = 0; at < slivers.length; at += 4)
    isNeeded ||= solid.overhang(slivers.slice(at, at + 4)) > tolerance;
  return pooled(isNeeded ? faces.concat(slivers) : faces);
}
