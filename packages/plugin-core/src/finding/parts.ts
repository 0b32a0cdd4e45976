import { boxAround, boxDiagonal } from "../geometry/box.js";
import { determinant, identity, transformPoints } from "../geometry/matrix.js";
import type { Surface } from "../geometry/triangle-mesh.js";
import { allUsable, toVectors, vectorAt, type Vec3 } from "../geometry/vector.js";
import { joinFaces } from "../raster/join-faces.js";

import { MultiMap } from "../util/multi-map.js";
import { scaled } from "../util/slices.js";
import { DisjointSets } from "./disjoint-sets.js";

/** Faces shorter than this share of their mesh are no part of a building's structure, whatever its units. */
const NEGLIGIBLE_FACE = 1e-3;

/** The joined faces of one connected piece of a mesh: a wall, a door leaf, the leg of a chair. */
export interface Part<S extends Surface = Surface> {
  readonly surface: S;
  /** As lists of the surface's vertices. Copies of one mesh share them. */
  readonly faces: readonly (readonly number[])[];
}

export function* partsOf<S extends Surface>(surfaces: readonly S[]): Generator<number, Part<S>[]> {
  const known = new Map<unknown, { indices: unknown; pieces: (readonly number[][])[] }>();
  const parts: Part<S>[] = [];
  for (const [i, surface] of surfaces.entries()) {
    const { positions, indices } = surface;
    const [from, to] = [i / surfaces.length, (i + 1) / surfaces.length];
    if (!known.has(positions) || known.get(positions)!.indices !== indices) {
      const faces = yield* scaled(joinFaces(surface, sizeOf(positions) * NEGLIGIBLE_FACE), from, to);
      known.set(positions, { indices, pieces: connectedPieces(faces, positions.length / 3) });
    }
    for (const faces of known.get(positions)!.pieces) parts.push({ surface, faces });
    yield to;
  }
  return parts;
}

/** The corners of each face of a part in the model's space times `factor`, anticlockwise about its front. */
export function polygonsOf({ surface, faces }: Part, factor: number): Vec3[][] {
  const { positions, transform = identity(), reversed = false } = surface;
  const isReversed = reversed !== determinant(transform) < 0;
  const matrix = Array.from(transform, (value) => value * factor);
  return faces.flatMap((face) => {
    const points = transformPoints(
      face.flatMap((vertex) => vectorAt(positions, vertex * 3)),
      matrix,
    );
    return allUsable(points) ? [isReversed ? toVectors(points).reverse() : toVectors(points)] : [];
  });
}

function sizeOf(positions: ArrayLike<number>): number {
  const box = boxAround(positions);
  return allUsable(box) ? boxDiagonal(box, 0) : 0;
}

function connectedPieces(faces: number[][], vertexCount: number): (readonly number[][])[] {
  const sets = new DisjointSets(vertexCount);
  for (const face of faces) for (const vertex of face) sets.join(face[0], vertex);
  const pieces = new MultiMap<number, number[]>();
  for (const face of faces) pieces.add(sets.find(face[0]), face);
  return Array.from(pieces.entries(), ([, piece]) => piece);
}
