// Tells a building's structure from its furniture, trim and door leaves. A wrong guess costs time or a room, never a pixel.
import { boxAroundVectors } from "../geometry/box.js";
import {
  add,
  average,
  cross,
  dot,
  extentAlong,
  length,
  normalize,
  scale,
  type Vec3,
} from "../geometry/vector.js";
import { mixWord } from "../util/hash.js";
import { scaled } from "../util/slices.js";
import { withoutCladding } from "./cladding.js";
import { Face, widthOf, type Piece } from "./face.js";
import type { ModelSurface } from "./model.js";
import { polygonsOf, type Part } from "./parts.js";
import { PlaneTable, SKEW } from "./planes.js";

/** A face narrower than this is an edge or a strip, in metres. */
const WIDE_FACE = 0.14;
/** What is lower and shorter than this may be furniture. */
const FURNITURE = { height: 2.25, length: 3.2 };
/** A wide face is large if its plane has this many square metres that face its way, within a square of `TILE` metres. */
const [LARGE_AREA, LARGE_AREA_OF_FURNITURE] = [1.2, 4.5];
const TILE = 4;
/** The share of a part's area that must be in large faces. */
const LARGE_SHARE = 0.3;
/** A part with more faces than this is detailed. Only its level and upright faces count as large, and its specks are dropped. */
const MANY_FACES = 200;
const SPECK_AREA = 0.002;
/** An open sheet with so few faces is a piece of a game level, however small it is. */
const FEW_FACES = 24;
/** A beam that is a plain box, and one with a profile, are narrower than these. */
const [BEAM_WIDTH, PROFILE_WIDTH] = [0.42, 0.8];
const LEAF = { thickness: 0.09, widths: [0.4, 1.6], heights: [1.7, 2.8] };

export interface Structure {
  readonly pieces: Piece[];
  /** Simple opaque parts that were left out. Some of them may line a doorway. */
  readonly trim: Piece[];
  readonly planes: PlaneTable;
}

export function* structureOf(
  parts: readonly Part<ModelSurface>[],
  factor: number,
): Generator<number, Structure> {
  const sheets = new Set<Piece>();
  const candidates: Piece[] = [];
  for (const [i, part] of parts.entries()) {
    const piece = pieceOf(part, factor);
    const { faces, isSolid } = piece;
    if (faces.length > 0 && !(isSolid && part.surface.isOpaque && isDoorLeaf(faces))) candidates.push(piece);
    const isWallOrFloor = faces.every(({ isUpright }) => isUpright) || faces.every(({ isLevel }) => isLevel);
    const isSimple = isWallOrFloor ? faces.length <= MANY_FACES : faces.length <= FEW_FACES && !isRod(faces);
    if (!isSolid && isSimple && !isOfProp(part, factor)) sheets.add(piece);
    yield (0.6 * i) / parts.length;
  }

  const planes = new PlaneTable();
  const wide = candidates.flatMap(({ faces }) => faces.filter(isWide)).sort((a, b) => b.area - a.area);
  const tileAreas = new Map<number, number>();
  for (const [i, face] of wide.entries()) {
    planes.assign(face);
    for (const tile of tilesOf(face)) tileAreas.set(tile, (tileAreas.get(tile) ?? 0) + face.area);
    yield 0.6 + (0.1 * i) / wide.length;
  }

  const structure: Structure = { pieces: [], trim: [], planes };
  for (const [i, piece] of candidates.entries()) {
    const { faces, box } = piece;
    const least = isFurnitureSized(box, 1) ? LARGE_AREA_OF_FURNITURE : LARGE_AREA;
    const isLarge = (face: Face): boolean =>
      face.plane >= 0 &&
      (faces.length <= MANY_FACES || face.isLevel || face.isUpright) &&
      tilesOf(face).some((tile) => tileAreas.get(tile)! >= least);
    const isMostlyLarge = areaOf(faces.filter(isLarge)) >= LARGE_SHARE * areaOf(faces);
    if (sheets.has(piece) || (isMostlyLarge && !isBeam(piece))) {
      structure.pieces.push(piece);
      for (const face of faces) if (face.plane < 0) planes.assign(face);
    } else if (faces.length <= FEW_FACES && faces[0].kind === "wall") {
      structure.trim.push(piece);
    }
    yield 0.7 + (0.1 * i) / candidates.length;
  }
  return { ...structure, pieces: yield* scaled(withoutCladding(structure.pieces), 0.8, 1) };
}

function pieceOf(part: Part<ModelSurface>, factor: number): Piece {
  const { isOpaque, twoSided = false } = part.surface;
  const polygons = polygonsOf(part, factor);
  const all = polygons
    .map((corners) => new Face(corners, isOpaque ? "wall" : "glass", twoSided))
    .filter(({ area }) => area > 1e-9);
  const imbalance = length(
    all.reduce<Vec3>((sum, face) => add(sum, scale(face.normal, face.area)), [0, 0, 0]),
  );
  return {
    faces: all.length > MANY_FACES ? all.filter(({ area }) => area > SPECK_AREA) : all,
    isSolid: imbalance < 0.02 * areaOf(all) && !isTube(all),
    box: boxAroundVectors(polygons.flat(), new Float64Array(6)),
  };
}

/** A ring of walls, or the lining of a doorway. Its faces balance as those of a solid do, but it has no ends. */
function isTube(faces: readonly Face[]): boolean {
  const axes = faces.map(({ normal }) => cross(faces[0].normal, normal));
  const axis = normalize(axes.reduce((a, b) => (length(b) > length(a) ? b : a), [0, 0, 0]));
  return length(axis) > 0 && faces.every(({ normal }) => Math.abs(dot(normal, axis)) < 0.05);
}

/** A bar of a truss or a railing, whose ends are open. */
function isRod(faces: readonly Face[]): boolean {
  return faces.length > 3 && !faces.some(isWide);
}

/** Whether a part is of a small mesh with many faces. */
function isOfProp({ meshBox, meshFaceCount }: Part, factor: number): boolean {
  return meshFaceCount > FEW_FACES && isFurnitureSized(meshBox, factor);
}

function isFurnitureSized(box: Float64Array, factor: number): boolean {
  const [x, y, z] = [0, 1, 2].map((k) => (box[k + 3] - box[k]) * factor);
  return y < FURNITURE.height && Math.max(x, z) < FURNITURE.length;
}

/** A narrow solid that stands upright may be a piece of wall beside a door, so it is no beam. */
function isBeam({ faces, isSolid, box }: Piece): boolean {
  const most = faces.length > 6 ? PROFILE_WIDTH : BEAM_WIDTH;
  return isSolid && box[4] - box[1] < most && faces.every((face) => widthOf(face.corners) < most);
}

function areaOf(faces: readonly Face[]): number {
  return faces.reduce((sum, { area }) => sum + area, 0);
}

function isWide({ area, corners }: Face): boolean {
  return area > WIDE_FACE ** 2 && widthOf(corners) >= WIDE_FACE;
}

/** Hashes of the tiles that its corners are in. A lintel shares one with the wall beside it, however long that is. */
function tilesOf({ plane, normal, corners }: Face): number[] {
  const side = mixWord(1, 2 * plane + Number(dot(normal, SKEW) > 0));
  const tileAt = (corner: Vec3): number =>
    corner.reduce((hash, value) => mixWord(mixWord(hash, Math.floor(value / TILE + 0.37)), 1), side);
  return [...new Set([average(corners), ...corners].map(tileAt))];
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
