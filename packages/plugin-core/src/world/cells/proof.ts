// The rule: a sight line leaves a room through its boundary. From each face of each cell, take away what lies against the
// room's other cells, what an opaque face covers from within, and what a portal to the room behind covers. The rest is gaps.
import { boxAround, boxAroundVectors, boxDiagonal, BoxVolume, padBox } from "../../geometry/box.js";
import { PlaneSet } from "../../geometry/planes.js";
import { areaVector, clipPolygon, prismPlanes, radiusAbout, subtractConvex } from "../../geometry/polygon.js";
import { trianglePlane } from "../../geometry/triangle.js";
import {
  addScaled,
  dot,
  extentAlong,
  length,
  normalize,
  scale,
  toVectors,
  vectorAt,
  type Vec3,
} from "../../geometry/vector.js";
import { IntList } from "../../util/int-list.js";
import type { HoleOpening } from "../model/hole.js";
import type { RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";
import { CellSet } from "./cell-set.js";

/** Past this many pieces of one face, what is left of it counts as open. */
const MAX_PIECES = 512;
/** The cosine below which a triangle is too nearly edge-on to cover anything. */
const LEAST_FACING = 0.1;

type Polygon = readonly Vec3[];

export interface CellProof {
  readonly gaps: HoleOpening[];
  /** The planes of the gaps that show nothing, as no room is beyond them. They face outwards. */
  readonly outerPlanes: Float64Array[];
}

const query = new BoxVolume();
const found = new IntList();
const triangle = new Float64Array(9);
const triangleBox = new Float64Array(6);
const plane = new Float64Array(4);
const halfSpace = new PlaneSet(1);

export function proveCell(own: CellSet, cell: number, room: RoomRecord, store: Store): CellProof {
  const proof: CellProof = { gaps: [], outerPlanes: [] };
  const { tolerance } = own;
  const isWide = (piece: Polygon): boolean =>
    piece.length > 2 && length(areaVector(piece)) > tolerance * radiusAbout(piece[0], piece);
  const without = (pieces: Polygon[], planes: ArrayLike<number>, inside?: Polygon[]): Polygon[] =>
    pieces.length > MAX_PIECES
      ? pieces
      : pieces.flatMap((piece) => subtractConvex(piece, planes, tolerance / 8, inside));
  const boxOf = (pieces: Polygon[]): Float64Array =>
    padBox(boxAroundVectors(pieces.flat(), new Float64Array(6)), 2 * tolerance);
  const withoutCells = (pieces: Polygon[], set: CellSet, inside?: Polygon[]): Polygon[] =>
    set
      .near(boxOf(pieces), 0)
      .toArray()
      .reduce((left, other) => without(left, set.cells[other], inside), pieces)
      .filter(isWide);

  for (const face of own.facesOf(cell).filter(isWide)) {
    const outward = normalize(areaVector(face));
    const level = dot(outward, face[0]);
    const liesOnFace = (corners: Polygon): boolean =>
      extentAlong(corners, outward).every((end) => Math.abs(end - level) <= tolerance);
    // Just outside the cell, the face is inside whatever lies against it.
    let pieces = withoutCells([face.map((corner) => addScaled(corner, outward, tolerance / 4))], own);

    for (const object of pieces.length > 0
      ? store.staticsNear(room, query.set(boxOf(pieces), 0).box, 0)
      : []) {
      const mesh = pieces.length === 0 || store.holeOf.has(object) ? null : store.surfaces.get(object);
      if (!mesh || mesh.hidden) continue;
      mesh.collect(query, found);
      for (let i = 0; i < found.length && pieces.length > 0; i++) {
        mesh.read(found.data[i], mesh.transform, triangle);
        if (!query.touches(boxAround(triangle, triangleBox), 0) || !trianglePlane(triangle, plane)) continue;
        const facing = dot(vectorAt(plane, 0), outward);
        if (!(facing < -LEAST_FACING || (facing > LEAST_FACING && mesh.drawsAllBacks))) continue;
        // A triangle at an angle covers the face where it is close enough.
        const near = clipPolygon(toVectors(triangle), outward, level - tolerance);
        const cover = clipPolygon(near, scale(outward, -1), -level - tolerance);
        if (length(areaVector(cover)) > tolerance ** 2)
          pieces = without(pieces, prismPlanes(cover, scale(outward, facing)));
      }
    }
    pieces = pieces.filter(isWide);
    if (pieces.length === 0) continue;

    const withoutPortals = (open: Polygon[], behind: RoomRecord | null): Polygon[] => {
      for (const portal of room.portals) {
        const { outline, normal } = portal.shape;
        const across = portal.across(room);
        const leadsThere = across?.cells ? across === behind : !across || !behind;
        if (leadsThere && liesOnFace(outline) && portal.outwardFrom(room) * dot(normal, outward) >= 0)
          open = without(open, prismPlanes(outline, normal));
      }
      return open.filter(isWide);
    };
    for (const other of store.roomsNear(boxOf(pieces), 0)) {
      if (other === room || !(other.cells instanceof CellSet) || pieces.length === 0) continue;
      const inside: Polygon[] = [];
      pieces = withoutCells(pieces, other.cells, inside);
      const open = withoutPortals(inside, other);
      if (open.length > 0) proof.gaps.push({ box: boxOf(open), rooms: other.alone });
    }
    pieces = withoutPortals(pieces, null);
    if (pieces.length === 0) continue;
    // The slack is more than the padding of the room's own hull.
    const outer = Float64Array.of(...outward, -level - tolerance - 1e-4 * boxDiagonal(room.hull!.bounds, 0));
    if (isOuterPlane(outer, room, store)) proof.outerPlanes.push(outer);
    else
      proof.gaps.push(
        ...(pieces.length > 4 ? [pieces] : pieces.map((piece) => [piece])).map((open) => ({
          box: boxOf(open),
          rooms: null,
        })),
      );
  }
  return proof;
}

/** Only for a room that is around all the others: a roamer might reach out of those without touching it. */
export function isOuterPlane(outer: Float64Array, { hull }: RoomRecord, store: Store): boolean {
  const { roomIndex } = store;
  halfSpace.count = found.length = 0;
  halfSpace.add(outer, 0);
  roomIndex.collect(halfSpace, found);
  return found.length === 0 && store.roomsNear(hull!.bounds, 0).length === roomIndex.size;
}
