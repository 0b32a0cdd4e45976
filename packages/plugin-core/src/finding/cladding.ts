import { boxAroundVectors, BoxVolume, padBox } from "../geometry/box.js";
import { dot, extentAlong } from "../geometry/vector.js";
import { areaOf, without } from "./contacts.js";
import { FaceIndex, type Face, type Piece } from "./face.js";

/** In metres. A wall is thicker, and is never cladding of another that it overlaps. */
const THICKEST_CLADDING = 0.07;

const query = new BoxVolume();

/** Leaves out panels, skirting, pictures and floor coverings: whatever lies flat on other faces that are whole behind it. */
export function* withoutCladding(pieces: readonly Piece[]): Generator<number, Piece[]> {
  const pieceOf = new Map(pieces.flatMap((piece) => piece.faces.map((face) => [face, piece] as const)));
  const index = new FaceIndex([...pieceOf.keys()].filter(({ kind }) => kind === "wall"));
  const [cladding, backers] = [new Set<Piece>(), new Set<Piece>()];
  for (const [i, piece] of pieces.entries()) {
    const canBack = (face: Face): boolean => pieceOf.get(face) !== piece && !cladding.has(pieceOf.get(face)!);
    const largest = piece.faces.reduce((most, { area }) => Math.max(most, area), 0);
    for (const front of backers.has(piece)
      ? []
      : piece.faces.filter(({ area }) => area > 0.9 * largest).slice(0, 2)) {
      const backing = backingOf(piece, front, index, canBack);
      if (!backing) continue;
      cladding.add(piece);
      for (const face of backing) backers.add(pieceOf.get(face)!);
      break;
    }
    yield i / pieces.length;
  }
  return pieces.filter((piece) => !cladding.has(piece));
}

/** The faces that a piece lies on, with its front the way that theirs is; null unless they are behind all of it. */
function backingOf(
  { faces }: Piece,
  { normal }: Face,
  index: FaceIndex,
  canBack: (face: Face) => boolean,
): Face[] | null {
  const corners = faces.flatMap((face) => face.corners);
  const [back, front] = extentAlong(corners, normal);
  if (front - back > THICKEST_CLADDING) return null;
  padBox(boxAroundVectors(corners, query.box), THICKEST_CLADDING);
  const isParallel = (face: Face): boolean => dot(face.normal, normal) > 0.9999;
  const backing = index.near(query).filter((face) => {
    const level = dot(normal, face.corners[0]);
    return isParallel(face) && level < front - 1e-3 && level > front - THICKEST_CLADDING && canBack(face);
  });
  const fronts = faces.filter(isParallel).map((face) => face.corners);
  const bare = without(
    fronts,
    backing.map((face) => ({ face, corners: face.corners })),
  );
  return areaOf(bare) < 1e-3 * areaOf(fronts) ? backing : null;
}
