import { Atlas, Initialize } from "watlas";
import { areaOf, triangleOf, type Chart, type Surface } from "./surfaces.js";

export interface AtlasOptions {
  /** Texels for each unit of length. */
  readonly density: number;
  readonly size: number;
  readonly padding: number;
}

export interface Layout {
  readonly charts: Map<Surface, Chart>;
  readonly pageCount: number;
  /** The nodes that had to take a lower density to fit on a page. */
  readonly shrunk: string[];
}

const MAX_PAGES = 256;
/** Charts seldom cover more of a page than this. */
const MAX_FILL = 0.85;

/** The surfaces of one node, which must share a page. */
interface Piece {
  readonly surfaces: Surface[];
  readonly area: number;
}

interface Packing {
  readonly pageCount: number;
  /** The UVs of each surface's corners; null unless they fit on one page. */
  readonly uvs: Float32Array[] | null;
}

/** Lays surfaces out on as few pages as it finds. Neighbours in the file, which mostly share a room, share a page. */
export async function layOut(
  surfaces: readonly Surface[],
  options: AtlasOptions,
  onProgress: (fraction: number) => void,
): Promise<Layout> {
  await Initialize();
  const { density, size } = options;
  const layout = { charts: new Map<Surface, Chart>(), pageCount: 0, shrunk: [] as string[] };
  const pagesFor = (pieces: Piece[]): number =>
    pieces.reduce((sum, { area }) => sum + area, 0) * (density / size) ** 2;
  const tooMany = new Error(
    `The lightmap would take over ${MAX_PAGES} pages. Lower --density, or raise --size.`,
  );

  const place = (pieces: Piece[]): void => {
    const members = pieces.flatMap((piece) => piece.surfaces);
    let pages = pagesFor(pieces) / MAX_FILL;
    if (pages <= 1 || pieces.length === 1) {
      const packed = pieces.length > 1 ? pack(members, options) : packAlone(pieces[0], pages);
      if (packed.uvs) return keep(members, packed.uvs);
      pages = packed.pageCount;
    }
    for (const run of divide(pieces, Math.ceil(pages))) place(run);
  };
  const packAlone = ({ surfaces: members }: Piece, pages: number): Packing => {
    for (let share = Math.min(1 / Math.sqrt(pages), 1), tries = 0; tries < 16; tries++, share *= 0.8) {
      const packed = pack(members, { ...options, density: density * share });
      if (!packed.uvs) continue;
      if (share < 1) layout.shrunk.push(members[0].node.getName());
      return packed;
    }
    throw new Error(
      `"${members[0].node.getName()}" has too many charts for one page. Raise --size, or lower --padding.`,
    );
  };
  const keep = (members: Surface[], uvs: Float32Array[]): void => {
    members.forEach((surface, i) => layout.charts.set(surface, { page: layout.pageCount, uvs: uvs[i] }));
    layout.pageCount++;
    if (layout.pageCount > MAX_PAGES) throw tooMany;
    onProgress(layout.charts.size / surfaces.length);
  };

  const pieces = piecesOf(surfaces);
  if (pieces.reduce((sum, piece) => sum + Math.min(pagesFor([piece]), MAX_FILL), 0) > MAX_PAGES)
    throw tooMany;
  place(pieces);
  return layout;
}

function piecesOf(surfaces: readonly Surface[]): Piece[] {
  const pieces: { surfaces: Surface[]; area: number }[] = [];
  for (const surface of surfaces) {
    if (pieces.at(-1)?.surfaces[0].node !== surface.node) pieces.push({ surfaces: [], area: 0 });
    const piece = pieces.at(-1)!;
    piece.surfaces.push(surface);
    for (let triangle = 0; triangle * 3 < surface.corners.length; triangle++)
      piece.area += areaOf(triangleOf(surface, triangle).points);
  }
  return pieces;
}

/** Into at least two runs of about the same area. */
function divide(pieces: Piece[], count: number): Piece[][] {
  const total = pieces.reduce((sum, { area }) => sum + area, 0);
  const runs = new Map<number, Piece[]>();
  let areaSoFar = 0;
  for (const piece of pieces) {
    areaSoFar += piece.area;
    const run = Math.floor(((areaSoFar - piece.area / 2) / total) * count);
    if (!runs.has(run)) runs.set(run, []);
    runs.get(run)!.push(piece);
  }
  return runs.size > 1
    ? [...runs.values()]
    : [pieces.slice(0, pieces.length >> 1), pieces.slice(pieces.length >> 1)];
}

function pack(surfaces: readonly Surface[], { density, size, padding }: AtlasOptions): Packing {
  const atlas = new Atlas();
  try {
    for (const { positions, corners } of surfaces) {
      atlas.addMesh({
        // In texels and near the origin, where xatlas's own tolerances are right.
        vertexPositionData: Float32Array.from(positions, (value, i) => (value - positions[i % 3]) * density),
        vertexCount: positions.length / 3,
        vertexPositionStride: 12,
        indexData: corners,
        indexCount: corners.length,
      });
    }
    atlas.generate({}, { resolution: size, texelsPerUnit: 1, padding, bilinear: true });
    if (atlas.atlasCount > 1) return { pageCount: atlas.atlasCount, uvs: null };
    const uvs = surfaces.map(({ corners }, i) => {
      const mesh = atlas.getMesh(i);
      const indices = new Uint32Array(corners.length);
      mesh.getIndexArray(indices);
      const vertices = Array.from({ length: mesh.vertexCount }, (_, vertex) => mesh.getVertex(vertex).uv);
      return new Float32Array(corners.length * 2).map((_, at) => vertices[indices[at >> 1]][at & 1] / size);
    });
    return { pageCount: 1, uvs };
  } finally {
    atlas.delete();
  }
}
