import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import { readGeometry } from "../editing/accessors.js";
import { boundsOf } from "../editing/geometry.js";
import type { LeftAlone } from "../editing/left-alone.js";
import { LevelEditor } from "../editing/level-editor.js";
import { writePrimitive } from "../editing/primitive-writer.js";
import { levelFileOf, type LevelFile } from "../files/level-file.js";
import { openLevel } from "../scene/open-level.js";
import type { Progress } from "../terminal.js";

export interface MergeReport {
  /** Of the meshes that were merged, and of those that replace them. */
  readonly draws: { readonly before: number; readonly after: number };
  /** The meshes that were not merged, because data that the file has about them would be lost. */
  readonly leftAlone: readonly LeftAlone[];
  /** The indices of the nodes that hold the merged meshes. */
  readonly nodes: readonly number[];
}

/** The reasons of core's that are about such data. */
const DATA_REASONS: Record<string, string | undefined> = {
  variants: "it uses KHR_materials_variants",
  "instance-data": "its instances have data of their own",
};

/** Merges the rooms and merge groups. The merged meshes are plain floats until `storeMerged` has been called. */
export async function mergeLevel(
  given: LevelFile,
  progress: Progress,
): Promise<{ level: LevelFile; merge: MergeReport }> {
  const manager = await openLevel(given, progress);
  const { mergeOnConversion, saveMergedLevel } = await import("@babylon-portals/core");
  progress.show("Merging");
  const merges = mergeOnConversion({ rooms: true })(manager);
  const reasons = new Map<AbstractMesh, string>();
  for (const { mesh, reason } of merges.flatMap(({ skipped }) => skipped))
    if (DATA_REASONS[reason]) reasons.set(mesh, DATA_REASONS[reason]);
  const bytes = saveMergedLevel(manager, given.bytes, {
    decompress: true,
    onLeftAlone: (mesh, reason) => reasons.set(mesh, reason),
  });
  const level = await levelFileOf(bytes, given.path);

  const replaced = merges.map(({ sources }) => sources.filter((mesh) => !reasons.has(mesh)));
  // The instances of one mesh share a draw call.
  const drawsOf = (meshes: AbstractMesh[]): number =>
    new Set(meshes.map((mesh) => (mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : mesh))).size;
  const nodes = (level.json.nodes ?? []).flatMap(({ mesh }, index) =>
    index >= given.json.nodes!.length && mesh !== undefined ? index : [],
  );
  const draws = { before: replaced.reduce((sum, meshes) => sum + drawsOf(meshes), 0), after: nodes.length };
  const leftAlone = [...reasons].map(([{ name }, reason]) => ({ node: name, reason }));
  return { level, merge: { draws, leftAlone, nodes } };
}

/** Compresses the merged meshes, and takes out what is left of their sources in outside buffers and compressed views. */
export async function storeMerged(
  level: LevelFile,
  { nodes }: MergeReport,
  compression: string | null,
): Promise<LevelFile> {
  if (nodes.length === 0) return level;
  const editor = await LevelEditor.of(level);
  const { json } = editor;
  for (const node of compression ? nodes : []) {
    const { primitives } = json.meshes![json.nodes![node].mesh!];
    const geometries = primitives.map((primitive) => readGeometry(level, primitive));
    const roundWithin = boundsOf(geometries.map(({ attributes }) => attributes.get("POSITION")!));
    for (const [i, geometry] of geometries.entries())
      primitives[i] = await writePrimitive(editor, primitives[i], geometry, { compression, roundWithin });
  }
  return levelFileOf(editor.finish(), level.path);
}
