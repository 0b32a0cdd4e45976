import { MERGE_PROPERTIES, type Settings } from "../format/properties.js";
import { readSettings, toExtras, type Extras } from "../format/settings.js";

/** How meshes are merged. One that is left out comes from the node's extras, or else is the default. */
export interface MergeOptions {
  /** The most meshes joined into one, nearest first. Default: 0, no limit. */
  readonly groupSize?: number;
  /** Cuts each result into this many parts along x and along z. Default: 1. */
  readonly splitsHorizontal?: number;
  /** And along y. Default: 1. */
  readonly splitsVertical?: number;
  /** A result with fewer triangles is not cut. Default: 1024. */
  readonly minSplitTriangles?: number;
  /** Whether triangles with no area are dropped. Default: false. */
  readonly cleanMeshes?: boolean;
  /** Whether opaque casters get one shadow-only mesh across their materials. Default: true. */
  readonly shadowProxy?: boolean;
  /** Copies of one geometry stay as they are if merging them would take more megabytes than this. Default: 16. */
  readonly instanceBudgetMb?: number;
}

export type MergeSettings = Readonly<Settings<typeof MERGE_PROPERTIES>>;

/** Throws for a bad value. */
export function mergeSettings(extras: Extras | null, options: MergeOptions = {}): MergeSettings {
  return readSettings(MERGE_PROPERTIES, { ...extras, ...toExtras(MERGE_PROPERTIES, options) });
}
