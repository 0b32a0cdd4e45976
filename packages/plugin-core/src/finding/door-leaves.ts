import { boxAroundVectors, BoxVolume, padBox } from "../geometry/box.js";
import { cross, dot, extentAlong, normalize, subtract, type Vec3 } from "../geometry/vector.js";
import { FaceIndex, type Face } from "./face.js";
import type { Piece } from "./structure.js";

/** In square metres. What fills a larger hole is a wall. */
const LARGEST_DOOR = 7;
const THICKEST_WALL = 0.65;
/** How far a door's frame may reach past the opening. */
const FRAME_WIDTH = 0.12;
/** A leaf covers at least this share of its opening. */
const LEAF_SHARE = 0.3;

/**
 * The faces that shut an opening, so that the rooms on its two sides still get a portal. They are those of a solid that
 * fits in the opening, and those that stand between it and the same opening in the wall's other side.
 */
export function* findDoorLeaves(
  openings: readonly Face[],
  pieces: readonly Piece[],
  index: FaceIndex,
): Generator<number, Set<Face>> {
  const pieceOf = new Map(pieces.flatMap((piece) => piece.faces.map((face) => [face, piece] as const)));
  const openingIndex = new FaceIndex(openings);
  const query = new BoxVolume();
  const leaves = new Set<Face>();
  for (const [i, opening] of openings.entries()) {
    if (!opening.isUpright || opening.area > LARGEST_DOOR) continue;
    const { normal, offset } = opening;
    padBox(boxAroundVectors(opening.corners, query.box), THICKEST_WALL);
    const depthOf = ({ corners }: Face): number => dot(normal, corners[0]) - offset;
    const isAcross = (face: Face): boolean =>
      Math.abs(dot(face.normal, normal)) > 0.99 && fitsIn(opening, face.corners);
    const otherSides = openingIndex
      .near(query)
      .filter((other) => isAcross(other) && fitsIn(other, opening.corners));
    for (const face of index.near(query)) {
      if (face.area < LEAF_SHARE * opening.area || !isAcross(face)) continue;
      const { faces, isSolid } = pieceOf.get(face)!;
      if (isSolid && faces.every(({ corners }) => fitsIn(opening, corners)))
        for (const each of faces) leaves.add(each);
      if (otherSides.some((other) => depthOf(face) * (depthOf(other) - depthOf(face)) > 1e-6))
        leaves.add(face);
    }
    yield i / openings.length;
  }
  return leaves;
}

function fitsIn({ corners, normal }: Face, points: readonly Vec3[]): boolean {
  const u = normalize(subtract(corners[1], corners[0]));
  return [u, cross(normal, u), normal].every((axis) => {
    const margin = axis === normal ? THICKEST_WALL : FRAME_WIDTH;
    const [[from, to], [least, most]] = [extentAlong(corners, axis), extentAlong(points, axis)];
    return least >= from - margin && most <= to + margin;
  });
}
