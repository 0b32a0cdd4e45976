import { boxAroundVectors, BoxVolume, padBox } from "../geometry/box.js";
import { Bvh } from "../geometry/bvh.js";
import { addScaled, cross, dot, extentAlong, normalize, subtract, type Vec3 } from "../geometry/vector.js";
import { IntList } from "../util/int-list.js";
import { Face, FaceIndex, type Piece } from "./face.js";
import type { Opening } from "./openings.js";
import type { Structure } from "./structure.js";

/** In square metres. What fills a larger hole is a wall. */
const LARGEST_DOOR = 7;
const THICKEST_WALL = 0.65;
/** How far a door's frame may reach past the opening. */
const FRAME_WIDTH = 0.12;
/** A leaf covers at least this share of its opening. */
const LEAF_SHARE = 0.3;
/** A face this close to the rim of an opening lines it. */
const RIM = 0.2;

/** How the structure must change, so that each doorway is a passage with closed sides. */
export interface DoorFittings {
  /** What shuts an opening: a solid that fits in it, or a face between it and the same opening in the wall's other side. */
  readonly leaves: Set<Face>;
  /** For a hole in a sheet: the trim that lines it, and barriers around that. */
  readonly linings: Set<Face>;
}

export function* fitDoors(
  openings: readonly Opening[],
  { pieces, trim }: Structure,
  index: FaceIndex,
): Generator<number, DoorFittings> {
  const pieceOf = new Map(pieces.flatMap((piece) => piece.faces.map((face) => [face, piece] as const)));
  const openingIndex = new FaceIndex(openings);
  const trimNear = indexOf(trim);
  const query = new BoxVolume();
  const fittings: DoorFittings = { leaves: new Set(), linings: new Set() };
  for (const [i, opening] of openings.entries()) {
    const { normal, offset, corners } = opening;
    padBox(boxAroundVectors(corners, query.box), THICKEST_WALL);
    const depthOf = (face: Face): number => dot(normal, face.corners[0]) - offset;
    const isAcross = (face: Face): boolean =>
      Math.abs(dot(face.normal, normal)) > 0.99 && fitsIn(opening, face);
    const otherSides = openingIndex
      .near(query)
      .filter((other) => other !== opening && isAcross(other) && fitsIn(other, opening));

    for (const face of opening.isUpright && opening.area <= LARGEST_DOOR ? index.near(query) : []) {
      if (face.area < LEAF_SHARE * opening.area || !isAcross(face)) continue;
      const { faces, isSolid } = pieceOf.get(face)!;
      if (isSolid && faces.every((each) => fitsIn(opening, each)))
        for (const each of faces) fittings.leaves.add(each);
      if (otherSides.some((other) => depthOf(face) * (depthOf(other) - depthOf(face)) > 1e-6))
        fittings.leaves.add(face);
    }

    const depth = otherSides
      .map(depthOf)
      .sort((a, b) => Math.abs(a) - Math.abs(b))
      .at(0);
    if (!opening.isLined && depth !== undefined) {
      for (const { faces } of trimNear(query))
        if (isLining(opening, depth, faces)) for (const face of faces) fittings.linings.add(face);
      corners.forEach((to, k) => {
        const side = new Face(
          [
            corners.at(k - 1)!,
            to,
            addScaled(to, normal, depth),
            addScaled(corners.at(k - 1)!, normal, depth),
          ],
          "barrier",
        );
        if (side.area > 1e-6) fittings.linings.add(side);
      });
    }
    yield i / openings.length;
  }
  return fittings;
}

function indexOf(pieces: readonly Piece[]): (query: BoxVolume) => Piece[] {
  const bounds = new Float64Array(pieces.length * 6);
  const tree = new Bvh({ bounds });
  pieces.forEach(({ box }, i) => {
    bounds.set(box, i * 6);
    tree.add(i);
  });
  tree.optimize();
  return (query) => {
    const found = new IntList();
    tree.collect(query, found);
    return found.toArray().map((i) => pieces[i]);
  };
}

function axesOf({ corners, normal }: Face): Vec3[] {
  const u = normalize(subtract(corners[1], corners[0]));
  return [u, cross(normal, u)];
}

function fitsIn(opening: Face, { corners }: Face): boolean {
  return [...axesOf(opening), opening.normal].every((axis) => {
    const margin = axis === opening.normal ? THICKEST_WALL : FRAME_WIDTH;
    const [[from, to], [least, most]] = [extentAlong(opening.corners, axis), extentAlong(corners, axis)];
    return least >= from - margin && most <= to + margin;
  });
}

/** Whether some faces pass through the wall, along the rim of an opening. */
function isLining(opening: Face, depth: number, faces: readonly Face[]): boolean {
  const corners = faces.flatMap((face) => face.corners);
  const [near, far] = extentAlong(corners, opening.normal).map((level) => level - opening.offset);
  const isAtRim = (face: Face): boolean =>
    axesOf(opening).some((axis) => {
      const [[from, to], [least, most]] = [
        extentAlong(opening.corners, axis),
        extentAlong(face.corners, axis),
      ];
      return (most < from + RIM && most > from - RIM) || (least > to - RIM && least < to + RIM);
    });
  const passesThrough = near < Math.min(depth, 0) + 0.01 && far > Math.max(depth, 0) - 0.01;
  return passesThrough && faces.some((face) => isAtRim(face) && face.area > 0.02);
}
