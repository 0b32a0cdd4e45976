// Tells a building's structure from its furniture, trim and door leaves. A wrong guess costs time or a room, never a pixel.
import { add, average, cross, extentAlong, length, scale, type Vec3 } from "../geometry/vector.js";
import { Face, widthOf } from "./face.js";
import type { ModelSurface } from "./model.js";
import { polygonsOf, type Part } from "./parts.js";
import { PlaneTable } from "./planes.js";

/** A face narrower than this is an edge or a strip, in metres. */
const WIDE_FACE = 0.14;
/** A wide face is large if its plane has this many square metres within a square of `TILE` metres. */
const LARGE_AREA = 1.2;
const TILE = 2;
/** The share of a part's area that must be in large faces. */
const LARGE_SHARE = 0.3;
/** A part with more faces than this is detailed. Only its level and upright faces count as large, and its specks are dropped. */
const MANY_FACES = 200;
const SPECK_AREA = 0.002;
/** An open sheet with so few faces is a piece of a game level, however small it is. */
const FEW_FACES = 24;
const LEAF = { thickness: 0.09, widths: [0.4, 1.6], heights: [1.7, 2.8] };

/** The faces of one part. */
export interface Piece {
  readonly faces: readonly Face[];
  readonly isSolid: boolean;
}

export interface Structure {
  readonly pieces: Piece[];
  readonly planes: PlaneTable;
}

export function* structureOf(
  parts: readonly Part<ModelSurface>[],
  factor: number,
): Generator<number, Structure> {
  const pieces: Piece[] = [];
  for (const [i, part] of parts.entries()) {
    const { isOpaque, twoSided = false } = part.surface;
    const faces = polygonsOf(part, factor)
      .map((corners) => new Face(corners, isOpaque ? "wall" : "glass", twoSided))
      .filter(({ area }) => area > 1e-9);
    const isSolid =
      length(faces.reduce<Vec3>((sum, face) => add(sum, scale(face.normal, face.area)), [0, 0, 0])) <
      0.02 * areaOf(faces);
    const isPossible = faces.some(isWide) || (!isSolid && faces.length <= FEW_FACES);
    if (faces.length > 0 && isPossible && !(isSolid && isOpaque && isDoorLeaf(faces)))
      pieces.push({
        isSolid,
        faces: faces.length > MANY_FACES ? faces.filter(({ area }) => area > SPECK_AREA) : faces,
      });
    yield (0.6 * i) / parts.length;
  }

  const planes = new PlaneTable();
  const wide = pieces.flatMap(({ faces }) => faces.filter(isWide)).sort((a, b) => b.area - a.area);
  const tileAreas = new Map<string, number>();
  for (const [i, face] of wide.entries()) {
    planes.assign(face);
    tileAreas.set(tileOf(face), (tileAreas.get(tileOf(face)) ?? 0) + face.area);
    yield 0.6 + (0.2 * i) / wide.length;
  }

  const kept: Piece[] = [];
  for (const [i, piece] of pieces.entries()) {
    const { faces, isSolid } = piece;
    const isLarge = (face: Face): boolean =>
      face.plane >= 0 &&
      (faces.length <= MANY_FACES || face.isLevel || face.isUpright) &&
      tileAreas.get(tileOf(face))! >= LARGE_AREA;
    if (
      (!isSolid && faces.length <= FEW_FACES) ||
      areaOf(faces.filter(isLarge)) >= LARGE_SHARE * areaOf(faces)
    ) {
      kept.push(piece);
      for (const face of faces) if (face.plane < 0) planes.assign(face);
    }
    yield 0.8 + (0.2 * i) / pieces.length;
  }
  return { pieces: kept, planes };
}

function areaOf(faces: readonly Face[]): number {
  return faces.reduce((sum, { area }) => sum + area, 0);
}

function isWide({ area, corners }: Face): boolean {
  return area > WIDE_FACE ** 2 && widthOf(corners) >= WIDE_FACE;
}

function tileOf({ plane, corners }: Face): string {
  return `${plane} ${average(corners)
    .map((value) => Math.floor(value / TILE + 0.37))
    .join()}`;
}

function isDoorLeaf(faces: readonly Face[]): boolean {
  const { normal, isUpright } = faces.reduce((a, b) => (b.area > a.area ? b : a));
  if (!isUpright) return false;
  const corners = faces.flatMap((face) => face.corners);
  const sizeAlong = (axis: Vec3): number => extentAlong(corners, axis).reduce((least, most) => most - least);
  const isWithin = (size: number, [least, most]: number[]): boolean => size >= least && size <= most;
  return (
    sizeAlong(normal) <= LEAF.thickness &&
    isWithin(sizeAlong(cross(normal, [0, 1, 0])), LEAF.widths) &&
    isWithin(sizeAlong([0, 1, 0]), LEAF.heights)
  );
}
