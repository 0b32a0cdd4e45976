import { sourceOf } from "../scene/nodes.js";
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
  const sum = <T>(items: Iterable<T>, valueOf: (item: T) => number): number =>
    [...new Set(items)].reduce((total, item) => total + valueOf(item), 0);
  const drawn = parts.filter(({ kind }) => kind !== "proxy").length;
  return {
    before: {
      meshes: sources.length,
      draws: sum(
        sources.map(({ mesh }) => sourceOf(mesh)),
        ({ subMeshes }) => subMeshes.length,
      ),
      bytes: sum(
        sources.map(({ geometry }) => geometry),
        ({ bytes }) => bytes,
      ),
    },
    after: {
      meshes: drawn,
      draws: drawn,
      bytes: sum(parts, ({ vertices: { attributes, count, indices } }) =>
        bytesOf(attributes, count, indices.length),
      ),
    },
    skipped,
  };
}
