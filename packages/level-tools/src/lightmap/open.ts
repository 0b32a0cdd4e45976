import type { Document } from "@gltf-transform/core";
import { describeLeftAlone, type LeftAlone } from "../editing/left-alone.js";
import { LevelEditor } from "../editing/level-editor.js";
import type { LevelFile } from "../files/level-file.js";
import { openLevel } from "../scene/open-level.js";
import type { Progress } from "../terminal.js";
import { readDocument } from "./document.js";
import { staticSurfacesOf, type Surface } from "./surfaces.js";

export interface LightmapLevel {
  /** Only for reading, as it has lost what the library does not know. */
  readonly document: Document;
  readonly editor: LevelEditor;
  /** Those that take a lightmap. */
  readonly surfaces: Surface[];
  /** The static nodes that cannot. */
  readonly leftAlone: LeftAlone[];
}

export async function openForLightmap(level: LevelFile, progress: Progress): Promise<LightmapLevel> {
  const manager = await openLevel(level, progress);
  const [document, editor] = [await readDocument(level), await LevelEditor.of(level)];
  const all = staticSurfacesOf(document, manager);
  const byNode = new Map<number, LeftAlone>();
  for (const [index, node] of new Map(all.map(({ nodeIndex, node }) => [nodeIndex, node]))) {
    const reason = whyLeftAlone(editor, index);
    if (reason) byNode.set(index, { node: node.getName(), reason });
  }
  const [surfaces, leftAlone] = [all.filter(({ nodeIndex }) => !byNode.has(nodeIndex)), [...byNode.values()]];
  if (surfaces.length > 0) return { document, editor, surfaces, leftAlone };
  const example = leftAlone.length > 0 ? ` For example, ${describeLeftAlone(leftAlone[0])}` : "";
  throw new Error(`${level.path}: It has no static mesh that can be given a lightmap.${example}`);
}

function whyLeftAlone(editor: LevelEditor, node: number): string | null {
  const { nodes, meshes, accessors } = editor.json;
  const { extras = {}, mesh } = nodes![node];
  if (typeof extras !== "object" || Array.isArray(extras))
    return "its extras are not an object, so its page cannot be saved beside them";
  const matrix = meshes![mesh!].primitives
    .flatMap(({ attributes }) => Object.entries(attributes))
    .find(([, index]) => accessors![index!].type.startsWith("MAT"));
  return matrix ? `its attribute ${matrix[0]} is a matrix` : editor.whyLeftAlone(node);
}

export function nodeCountOf(surfaces: readonly Surface[]): number {
  return new Set(surfaces.map(({ node }) => node)).size;
}
