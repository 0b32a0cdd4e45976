import type { GltfNode, GltfPrimitive } from "@babylon-portals/core/gltf";
import { levelFileOf, type LevelFile } from "../files/level-file.js";
import { Package } from "../files/pack.js";
import { indexInFile, openLevel } from "../scene/open-level.js";
import type { Progress } from "../terminal.js";
import { AddedData } from "./added-data.js";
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
  readonly skipped: readonly { node: string; primitive: number; reason: string }[];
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
  const added = new AddedData(level);
  const { json } = added;
  // Portals, bounds and occluders are hidden, and are never drawn.
  const drawn = new Set(
    scene.meshes.filter((mesh) => mesh.isVisible && mesh.getTotalVertices() > 0).map(indexInFile),
  );
  const users = new Map<number, GltfNode[]>();
  for (const node of json.nodes ?? []) {
    if (node.mesh === undefined) continue;
    if (!users.has(node.mesh)) users.set(node.mesh, []);
    users.get(node.mesh)!.push(node);
  }
  const meshes = new Set([...drawn].flatMap((index) => json.nodes?.[index]?.mesh ?? []));
  const sizeOf = ({ indices, attributes }: GltfPrimitive): number =>
    attributes.POSITION === undefined ? 0 : json.accessors![indices ?? attributes.POSITION].count / 3;
  const total = [...meshes]
    .flatMap((mesh) => json.meshes![mesh].primitives)
    .reduce((sum, each) => sum + sizeOf(each), 0);
  const pieceSize = givenSize ?? Math.max(LEAST_DEFAULT_SIZE, Math.ceil(total * PIECE_SHARE));

  const split = { pieceSize, primitives: 0, pieces: 0, skipped: [] as SplitReport["skipped"][number][] };
  for (const index of meshes) {
    const [mesh, nodes] = [json.meshes![index], users.get(index)!];
    mesh.primitives = mesh.primitives.flatMap((primitive, i) => {
      if (sizeOf(primitive) <= pieceSize) return primitive;
      const cut = whyLeftAlone(json, nodes, primitive) ?? cutPrimitive(primitive, pieceSize, source, added);
      if (typeof cut === "string") {
        split.skipped.push({ node: nodes[0].name ?? "", primitive: i, reason: cut });
        return primitive;
      }
      split.primitives++;
      split.pieces += cut.length;
      return cut;
    });
  }
  return { level: split.primitives > 0 ? await levelFileOf(added.toBytes(), level.path) : level, split };
}
