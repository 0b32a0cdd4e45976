import { areaVector, clipPolygon, radiusAbout } from "../../geometry/polygon.js";
import { cross, dot, extentAlong, length, scale, subtract, type Vec3 } from "../../geometry/vector.js";

/** A triangle near a hole. Its corners are anticlockwise about its normal. */
export interface Face {
  readonly corners: Vec3[];
  readonly normal: Vec3;
  readonly twoSided: boolean;
  /** {@link NONE} for a part of a portal. */
  readonly object: number;
}

export interface OpenSide {
  /** A box with no thickness. */
  readonly box: Float64Array;
  /** Null if there are too many. */
  readonly pieces: Vec3[][] | null;
}

/** Past this many pieces of one side, the work is given up. */
const MAX_PIECES = 96;
/** The share of a box that may be sunk into a floor or a wall. */
const MAX_SUNK = 0.25;

/**
 * The uncovered pieces of each side of a box. Furniture is often sunk a little into the floor or a wall. That part cannot
 * be seen, so the box is first cut back to the faces that cover a whole side.
 */
export function uncoveredSides(
  box: Float64Array,
  faces: readonly Face[],
  tolerance: number,
  onCover: (face: Face) => void,
): OpenSide[] {
  const seen = box.slice();
  const openSides = [0, 1, 2, 3, 4, 5].filter((side) => {
    const [axis, sign] = [side % 3, side < 3 ? -1 : 1];
    let outermost = -Infinity;
    const pieces = uncoveredPieces(box, side, faces, tolerance, false, (face, cover) => {
      outermost = Math.max(outermost, ...cover.map((corner) => corner[axis] * sign));
      onCover(face);
    });
    if (pieces?.length !== 0) return true;
    const sunk = box[side] * sign - outermost;
    if (sunk > 0 && sunk < MAX_SUNK * (box[axis + 3] - box[axis])) seen[side] = outermost * sign;
    return false;
  });
  return openSides.map((side) => {
    const flat = seen.slice();
    flat[(side + 3) % 6] = seen[side];
    return { box: flat, pieces: uncoveredPieces(seen, side, faces, tolerance, true, onCover) };
  });
}

/**
 * The parts of one side of a box that no face covers from within, as convex pieces just outside the box. With `cutsPieces` they are
 * cut along the faces that cross the side, so that each lies in one space. Null if there are too many.
 *
 * A face covers if it is turned towards the middle of the box, and lies in the outer half. Along the box's thinnest axis it
 * may lie at any depth, so that a copy of a wall covers that wall. `onCover` is told of each such face.
 */
function uncoveredPieces(
  box: Float64Array,
  side: number,
  faces: readonly Face[],
  tolerance: number,
  cutsPieces: boolean,
  onCover: (face: Face, part: readonly Vec3[]) => void,
): Vec3[][] | null {
  const [axis, sign] = [side % 3, side < 3 ? -1 : 1];
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const outward = [0, 1, 2].map((k) => (k === axis ? sign : 0)) as unknown as Vec3;
  const size = (k: number): number => box[k + 3] - box[k];
  const level = box[side] * sign + tolerance;
  const depth = size(axis) <= Math.min(size(u), size(v)) ? size(axis) + tolerance : size(axis) / 2;
  const corner = (i: number): Vec3 => {
    const point: [number, number, number] = [0, 0, 0];
    point[axis] = level * sign;
    point[u] = box[u + (i === 1 || i === 2 ? 3 : 0)];
    point[v] = box[v + (i < 2 ? 0 : 3)];
    return point;
  };
  const isWide = (piece: Vec3[]): boolean =>
    piece.length > 2 && length(areaVector(piece)) > tolerance * radiusAbout(piece[0], piece);
  const overlaps = (piece: Vec3[], other: readonly Vec3[]): boolean =>
    overlapAlong(piece, other, u) && overlapAlong(piece, other, v);

  let pieces = [[0, 1, 2, 3].map(corner)].filter(isWide);
  for (const face of faces) {
    const facing = face.normal[axis] * sign;
    if (pieces.length === 0) break;
    if (!(facing < -1e-3 || (face.twoSided && facing > 1e-3))) continue;
    const inner = clipPolygon(face.corners, outward, level - tolerance - depth);
    const cover = clipPolygon(inner, scale(outward, -1), -level);
    if (cover.length < 3 || !pieces.some((piece) => overlaps(piece, cover))) continue;
    onCover(face, cover);
    const along = scale(outward, Math.sign(facing));
    pieces = pieces.flatMap((piece) =>
      overlaps(piece, cover) ? subtractAlong(piece, cover, along).filter(isWide) : [piece],
    );
    if (pieces.length > MAX_PIECES) return null;
  }
  for (const { corners, normal } of cutsPieces ? faces : []) {
    const [least, greatest] = extentAlong(corners, outward);
    if (least >= level || greatest <= level) continue;
    const offset = dot(normal, corners[0]);
    for (let i = pieces.length - 1; i >= 0; i--) {
      const piece = pieces[i];
      const [behind, ahead] = extentAlong(piece, normal);
      if (behind > offset - tolerance || ahead < offset + tolerance || !overlaps(piece, corners)) continue;
      const halves = [clipPolygon(piece, normal, offset), clipPolygon(piece, scale(normal, -1), -offset)];
      pieces.splice(i, 1, ...halves.filter(isWide));
    }
    if (pieces.length > MAX_PIECES) return null;
  }
  return pieces;
}

/** What is left of a polygon beside another, seen along a direction about which that one is anticlockwise. */
function subtractAlong(piece: Vec3[], cover: readonly Vec3[], direction: Vec3): Vec3[][] {
  const outside: Vec3[][] = [];
  let rest = piece;
  for (let i = 0; i < cover.length && rest.length > 2; i++) {
    const normal = cross(subtract(cover[(i + 1) % cover.length], cover[i]), direction);
    const offset = dot(normal, cover[i]);
    const [least, greatest] = extentAlong(rest, normal);
    if (greatest <= offset) continue;
    if (least >= offset) return [piece];
    outside.push(clipPolygon(rest, normal, offset));
    rest = clipPolygon(rest, scale(normal, -1), -offset);
  }
  return outside;
}

function overlapAlong(a: readonly Vec3[], b: readonly Vec3[], axis: number): boolean {
  let isBelow = false;
  let isAbove = false;
  for (const p of a) {
    for (const q of b) {
      isBelow ||= p[axis] <= q[axis];
      isAbove ||= p[axis] >= q[axis];
      if (isBelow && isAbove) return true;
    }
  }
  return false;
}
