// The edges of the solid that a room's cells make together, without those where two cells meet in one flat surface.
import { boxAroundVectors, boxDiagonal, padBox } from "../geometry/box.js";
import { areaVector, prismPlanes, radiusAbout, subtractConvex } from "../geometry/polygon.js";
import {
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalize,
  subtract,
  vectorAt,
  type Vec3,
} from "../geometry/vector.js";
import type { CellSet } from "../world/cells/cell-set.js";
import type { RoomRecord } from "../world/model/records.js";
import type { Store } from "../world/model/store.js";

export type Edge = readonly [Vec3, Vec3];

/** A convex part of the solid's surface, anticlockwise about `outward`. */
interface Patch {
  readonly corners: readonly Vec3[];
  readonly outward: Vec3;
  /** The planes through its edges, facing inwards. */
  readonly sides: readonly number[];
}

/** The box of an outdoor room is farther than this share of its diagonal from every mesh. */
const FAR = 1 / 8;
/** The cosine above which two patches face the same way. */
const FLAT = 0.9999;

export function cellEdgesOf(set: CellSet, room: RoomRecord, store: Store): Edge[] {
  const reach = FAR * boxDiagonal(room.hull?.bounds ?? new Float64Array(6), 0);
  const isNearMeshes = ({ corners }: Patch): boolean =>
    corners.some((corner) => store.staticsNear(room, boxOf([corner], reach), 0).length > 0);
  const patches = set.cells.map((_, cell) => patchesOf(set, cell));
  const near = patches.flat().filter(isNearMeshes);
  return (near.length > 0 ? near : patches.flat()).flatMap((patch) => {
    const { corners, outward } = patch;
    const beside = set
      .near(boxOf(corners, 2 * set.tolerance), 0)
      .toArray()
      .flatMap((cell) => patches[cell])
      .filter(
        (other) =>
          other !== patch &&
          dot(other.outward, outward) > FLAT &&
          Math.abs(dot(subtract(other.corners[0], corners[0]), outward)) < 2 * set.tolerance,
      );
    return corners.flatMap((to, i) => bareParts([corners.at(i - 1)!, to], outward, beside, set.tolerance));
  });
}

/** What is left of a cell's faces without the parts that lie against other cells. */
function patchesOf(set: CellSet, cell: number): Patch[] {
  const { tolerance } = set;
  const isWide = (piece: readonly Vec3[]): boolean =>
    piece.length > 2 && length(areaVector(piece)) > tolerance * radiusAbout(piece[0], piece);
  return set
    .facesOf(cell)
    .filter(isWide)
    .flatMap((face) => {
      const outward = normalize(areaVector(face));
      let pieces: (readonly Vec3[])[] = [face.map((corner) => addScaled(corner, outward, tolerance / 4))];
      for (const other of set.near(boxOf(face, tolerance), 0).toArray())
        pieces = pieces
          .flatMap((piece) => subtractConvex(piece, set.cells[other], tolerance / 8))
          .filter(isWide);
      return pieces.map((piece) => {
        // An edge as short as rounding has no direction to trust.
        const corners = piece.filter((corner, i) => distance(corner, piece.at(i - 1)!) > tolerance / 8);
        return { corners, outward, sides: prismPlanes(corners, outward) };
      });
    })
    .filter(({ corners }) => corners.length > 2);
}

/** The parts of a patch's edge that have none of `beside` just beyond them. */
function bareParts([from, to]: Edge, outward: Vec3, beside: readonly Patch[], tolerance: number): Edge[] {
  const along = subtract(to, from);
  const start = addScaled(from, normalize(cross(along, outward)), 4 * tolerance);
  const covered = beside
    .map(({ sides }) => spanWithin(sides, start, along, tolerance))
    .filter(([a, b]) => a < b);
  const parts: Edge[] = [];
  let reached = 0;
  for (const [first, last] of [...covered.sort((a, b) => a[0] - b[0]), [1, 1]]) {
    if ((first - reached) * length(along) > 20 * tolerance)
      parts.push([addScaled(from, along, reached), addScaled(from, along, first)]);
    reached = Math.max(reached, last);
  }
  return parts;
}

/** The shares of a segment at which it enters a convex volume and leaves it. The first is the greater if it misses. */
function spanWithin(planes: readonly number[], start: Vec3, along: Vec3, slack: number): [number, number] {
  let [first, last] = [0, 1];
  for (let at = 0; at < planes.length; at += 4) {
    const normal = vectorAt(planes, at);
    const [depth, rate] = [dot(normal, start) + planes[at + 3] + slack, dot(normal, along)];
    if (rate > 0) first = Math.max(first, -depth / rate);
    else if (rate < 0) last = Math.min(last, -depth / rate);
    else if (depth < 0) return [1, 0];
  }
  return [first, last];
}

function boxOf(points: readonly Vec3[], padding: number): Float64Array {
  return padBox(boxAroundVectors(points, new Float64Array(6)), padding);
}
