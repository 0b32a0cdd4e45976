import { sourceOf } from "../babylon/nodes.js";
import { hasCopies } from "./geometry-reader.js";
import type { Part } from "./parts.js";
import type { Plan } from "./plan.js";
import type { SkippedMesh } from "./reasons.js";
import { bytesOf } from "./vertices.js";

/** What some meshes cost with all of them in view. */
export interface MergeCost {
  readonly meshes: number;
  /** Draw calls in a camera's pass. The instances of one mesh share theirs. */
  readonly draws: number;
  /** Of vertices and indices, as floats. Copies share theirs. */
  readonly bytes: number;
}

/** What a merge does, or would do. */
export interface MergeSummary {
  /** Of the meshes that are replaced. */
  readonly before: MergeCost;
  /** Of those that replace them. Shadow proxies count only towards the bytes. */
  readonly after: MergeCost;
  /** The meshes left as they are, and why. */
  readonly skipped: readonly SkippedMesh[];
}

export function summarize({ sources, skipped }: Plan, parts: readonly Part[]): MergeSummary {
  const before = { meshes: sources.length, draws: 0, bytes: 0 };
  const counted = new Set<unknown>();
  for (const { mesh, geometry } of sources) {
    const source = sourceOf(mesh);
    if (!counted.has(source)) before.draws += source.subMeshes.length;
    if (!counted.has(geometry)) before.bytes += geometry.bytes;
    if (hasCopies(source)) counted.add(source).add(geometry);
  }
  const drawn = parts.filter(({ kind }) => kind !== "proxy").length;
  const bytes = parts.reduce(
    (sum, { vertices: { attributes, count, indices } }) => sum + bytesOf(attributes, count, indices.length),
    0,
  );
  return { before, after: { meshes: drawn, draws: drawn, bytes }, skipped };
}
