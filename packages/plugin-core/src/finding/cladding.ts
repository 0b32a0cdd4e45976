import { boxAroundVectors, BoxVolume, padBox } from "../geometry/box.js";
import { dot, extentAlong } from "../geometry/vector.js";
import { areaOf, without } from "./contacts.js";
import { FaceIndex, type Face } from "./face.js";
import type { Piece } from "./structure.js";

/** In metres. */
const THICKEST_CLADDING = 0.15;

/** Leaves out panels, skirting, pictures and floor coverings: whatever lies flat on other faces that are whole behind it. */
export function* withoutCladding(pieces: readonly Piece[]): Generator<number, Piece[]> {
  const index = new FaceIndex(pieces.flatMap(({ faces }) => faces.filter(({ kind }) => kind === "wall")));
  const query = new BoxVolume();
  const kept: Piece[] = [];
  for (const [i, piece] of pieces.entries()) {
    const corners = piece.faces.flatMap((face) => face.corners);
    const largest = piece.faces.reduce((most, { area }) => Math.max(most, area), 0);
    const isBacked = ({ normal, area }: Face): boolean => {
      const [back, front] = area > 0.9 * largest ? extentAlong(corners, normal) : [0, Infinity];
      if (front - back > THICKEST_CLADDING) return false;
      padBox(boxAroundVectors(corners, query.box), THICKEST_CLADDING);
      const isParallel = (face: Face): boolean => dot(face.normal, normal) > 0.9999;
      const isBehind = (face: Face): boolean => {
        const level = dot(normal, face.corners[0]);
        return isParallel(face) && level < front - 1e-3 && level > front - THICKEST_CLADDING && level < back + 0.02;
      };
      const backing = index.near(query).filter((face) => isBehind(face) && !piece.faces.includes(face));
      const fronts = piece.faces.filter(isParallel).map((face) => face.corners);
      const bare = without(fronts, backing.map((face) => ({ face, corners: face.corners })));
      return areaOf(bare) < 1e-3 * areaOf(fronts);
    };
    if (!piece.faces.some(isBacked)) kept.push(piece);
    yield i / pieces.length;
  }
  return kept;
}
