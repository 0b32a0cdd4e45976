import { cutTriangles } from "./locality.js";
import type { MergeSettings } from "./options.js";
import type { Piece } from "./pieces.js";
import type { Batch, Plan } from "./plan.js";
import { extract, join, type Vertices } from "./vertices.js";

/** The vertices of one merged mesh, and where its triangles came from. */
export interface Part {
  readonly kind: Batch["kind"];
  readonly vertices: Vertices;
  /** In the order of their triangles. */
  readonly pieces: readonly Piece[];
  /** For each piece, the triangle after its last. */
  readonly ends: readonly number[];
}

/** All that a shadow map reads. */
const SHADOW_KINDS = ["position", "normal"];

/** Pauses often, with the share of the triangles that has been joined. */
export function* buildParts({ batches }: Plan, settings: MergeSettings): Generator<number, Part[]> {
  const total = batches.reduce(
    (all, { pieces }) => pieces.reduce((sum, piece) => sum + triangleCountOf(piece), all),
    0,
  );
  const parts: Part[] = [];
  let done = 0;
  for (const { pieces, kind } of batches) {
    const { attributes } = pieces[0].vertices;
    const joining = join(
      pieces,
      attributes.filter((attribute) => kind !== "proxy" || SHADOW_KINDS.includes(attribute.kind)),
    );
    let step = joining.next();
    for (; !step.done; step = joining.next()) yield (done += step.value) / total;
    let end = 0;
    const whole: Part = {
      kind,
      vertices: step.value,
      pieces,
      ends: pieces.map((piece) => (end += triangleCountOf(piece))),
    };
    const cells = cutTriangles(whole.vertices, settings);
    if (!cells) parts.push(whole);
    for (const triangles of cells ?? []) {
      parts.push(partOf(whole, triangles));
      yield done / total;
    }
  }
  return parts;
}

function triangleCountOf({ vertices }: Piece): number {
  return vertices.indices.length / 3;
}

/** `triangles` are in order. */
function partOf(whole: Part, triangles: readonly number[]): Part {
  const corners = new Uint32Array(triangles.length * 3);
  const pieces: Piece[] = [];
  const ends: number[] = [];
  let piece = 0;
  triangles.forEach((triangle, i) => {
    for (let k = 0; k < 3; k++) corners[i * 3 + k] = whole.vertices.indices[triangle * 3 + k];
    while (whole.ends[piece] <= triangle) piece++;
    if (pieces.at(-1) !== whole.pieces[piece]) pieces.push(whole.pieces[piece]);
    ends[pieces.length - 1] = i + 1;
  });
  return { kind: whole.kind, vertices: extract(whole.vertices, corners), pieces, ends };
}
