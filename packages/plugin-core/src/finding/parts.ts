import { boxAround, boxDiagonal, transformBox } from "../geometry/box.js";
import { determinant, identity } from "../geometry/matrix.js";
import type { Surface } from "../geometry/triangle-mesh.js";
import { allUsable, type Vec3 } from "../geometry/vector.js";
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
  /** Of the whole mesh. The box is in the space of the model. */
  readonly meshBox: Float64Array;
  readonly meshFaceCount: number;
}

export function* partsOf<S extends Surface>(surfaces: readonly S[]): Generator<number, Part<S>[]> {
  const known = new Map<unknown, { indices: unknown; box: Float64Array; pieces: (readonly number[][])[] }>();
  const parts: Part<S>[] = [];
  for (const [i, surface] of surfaces.entries()) {
    const { positions, indices } = surface;
    const [from, to] = [i / surfaces.length, (i + 1) / surfaces.length];
    if (!known.has(positions) || known.get(positions)!.indices !== indices) {
      const box = boxAround(positions);
      const size = allUsable(box) ? boxDiagonal(box, 0) : 0;
      const faces = yield* scaled(joinFaces(surface, size * NEGLIGIBLE_FACE), from, to);
      known.set(positions, { indices, box, pieces: connectedPieces(faces, positions.length / 3) });
    }
    const { box, pieces } = known.get(positions)!;
    const meshBox = new Float64Array(6);
    transformBox(box, 0, Float64Array.from(surface.transform ?? identity()), meshBox);
    const meshFaceCount = pieces.reduce((sum, { length }) => sum + length, 0);
    for (const faces of pieces) parts.push({ surface, faces, meshBox, meshFaceCount });
    yield to;
  }
  return parts;
}

/** The corners of each face of a part in the model's space times `factor`, anticlockwise about its front. */
export function polygonsOf({ surface, faces }: Part, factor: number): Vec3[][] {
  const { positions, transform = identity(), reversed = false } = surface;
  const isReversed = reversed !== determinant(transform) < 0;
  const m = Array.from(transform, (value) => value * factor);
  const cornerAt = (vertex: number): Vec3 => {
    const [x, y, z] = [positions[vertex * 3], positions[vertex * 3 + 1], positions[vertex * 3 + 2]];
    return [
      x * m[0] + y * m[4] + z * m[8] + m[12],
      x * m[1] + y * m[5] + z * m[9] + m[13],
      x * m[2] + y * m[6] + z * m[10] + m[14],
    ];
  };
  const polygons = faces.map((face) => (isReversed ? face.map(cornerAt).reverse() : face.map(cornerAt)));
  return polygons.filter((corners) => corners.every(allUsable));
}

function connectedPieces(faces: number[][], vertexCount: number): (readonly number[][])[] {
  const sets = new DisjointSets(vertexCount);
  for (const face of faces) for (const vertex of face) sets.join(face[0], vertex);
  const pieces = new MultiMap<number, number[]>();
  for (const face of faces) pieces.add(sets.find(face[0]), face);
  return Array.from(pieces.entries(), ([, piece]) => piece);
}
