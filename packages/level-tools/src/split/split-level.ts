import { readGeometry } from "../editing/accessors.js";
import { compressionOf } from "../editing/compression.js";
import type { LeftAlone } from "../editing/left-alone.js";
import { LevelEditor } from "../editing/level-editor.js";
import { writePrimitive } from "../editing/primitive-writer.js";
import type { Primitive } from "../files/json.js";
import { levelFileOf, type LevelFile } from "../files/level-file.js";
import { Package } from "../files/pack.js";
import { indexInFile, openLevel } from "../scene/open-level.js";
import type { Progress } from "../terminal.js";
import { cutPrimitive } from "./cut-primitive.js";
import { whyLeftAlone } from "./eligibility.js";

/** By default a piece holds at most this share of the level's triangles, which bounds the draw calls that cutting adds. */
const PIECE_SHARE = 1 / 64;
const LEAST_DEFAULT_SIZE = 256;

export interface SplitReport {
  /** The most triangles in a piece. */
  readonly pieceSize: number;
  /** How many primitives were cut, and into how many. */
  readonly primitives: number;
  readonly pieces: number;
  /** The large primitives that were left alone. */
  readonly skipped: readonly LeftAlone[];
}

/** Cuts each large primitive into several of the same mesh, which are then culled one by one. */
export async function splitLevel(
  level: LevelFile,
  givenSize: number | undefined,
  progress: Progress,
): Promise<{ level: LevelFile; split: SplitReport }> {
  const { scene } = await openLevel(level, progress);
  progress.show("Splitting");
  const source = await levelFileOf((await Package.of(level)).toGlb(), level.path);
  const editor = await LevelEditor.of(level);
  const { json } = editor;
  // Portals, bounds and occluders are hidden, and are never drawn.
  const drawn = new Set(
    scene.meshes.filter((mesh) => mesh.isVisible && mesh.getTotalVertices() > 0).map(indexInFile),
  );
  const users = new Map<number, number[]>();
  for (const [index, node] of (json.nodes ?? []).entries()) {
    if (node.mesh === undefined) continue;
    if (!users.has(node.mesh)) users.set(node.mesh, []);
    users.get(node.mesh)!.push(index);
  }
  const meshes = new Set([...drawn].flatMap((index) => json.nodes?.[index]?.mesh ?? []));
  const sizeOf = ({ indices, attributes }: Primitive): number =>
    attributes.POSITION === undefined ? 0 : json.accessors![indices ?? attributes.POSITION].count / 3;
  const total = [...meshes]
    .flatMap((mesh) => json.meshes![mesh].primitives)
    .reduce((sum, each) => sum + sizeOf(each), 0);
  const pieceSize = givenSize ?? Math.max(LEAST_DEFAULT_SIZE, Math.ceil(total * PIECE_SHARE));

  const split = { pieceSize, primitives: 0, pieces: 0, skipped: [] as LeftAlone[] };
  for (const index of meshes) {
    const [mesh, nodes] = [json.meshes![index], users.get(index)!];
    const primitives: Primitive[] = [];
    for (const [i, primitive] of mesh.primitives.entries()) {
      const cut =
        sizeOf(primitive) <= pieceSize
          ? null
          : (whyLeftAlone(editor, nodes, i) ?? cutPrimitive(readGeometry(source, primitive), pieceSize));
      if (typeof cut === "string")
        split.skipped.push({ node: json.nodes![nodes[0]].name ?? "", primitive: i, reason: cut });
      if (!Array.isArray(cut)) {
        primitives.push(primitive);
        continue;
      }
      split.primitives++;
      split.pieces += cut.length;
      const storage = { compression: compressionOf(json, primitive) };
      for (const piece of cut) primitives.push(await writePrimitive(editor, primitive, piece, storage));
    }
    mesh.primitives = primitives;
  }
  return { level: split.primitives > 0 ? await levelFileOf(editor.finish(), level.path) : level, split };
}
