import type { Document } from "@gltf-transform/core";
import type { LevelFile } from "../files/level-file.js";
import { openLevel } from "../scene/open-level.js";
import type { Progress } from "../terminal.js";
import { readDocument } from "./document.js";
import { staticSurfacesOf, type Surface } from "./surfaces.js";

/** A level, and the surfaces of it that take a lightmap. */
export async function openForLightmap(
  level: LevelFile,
  progress: Progress,
): Promise<{ document: Document; surfaces: Surface[] }> {
  const manager = await openLevel(level, progress);
  const document = await readDocument(level);
  const surfaces = staticSurfacesOf(document, manager);
  if (surfaces.length === 0) throw new Error(`${level.path}: It has no static mesh to give a lightmap.`);
  return { document, surfaces };
}

export function nodeCountOf(surfaces: readonly Surface[]): number {
  return new Set(surfaces.map(({ node }) => node)).size;
}
