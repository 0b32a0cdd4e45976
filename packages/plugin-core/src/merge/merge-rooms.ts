import type { Node } from "@babylonjs/core/node.js";
import { extrasOf } from "../babylon/extras.js";
import { nearest } from "../babylon/nodes.js";
import { levelOf, type RoomCuller } from "../manager/room-culler.js";
import { prepareSplit } from "../splitting/split-meshes.js";
import { TreeMaker } from "../splitting/tree-maker.js";
import { runInSlices, runToEnd, scaled, type ProgressOptions } from "../util/slices.js";
import { MergeGroup } from "./merge-group.js";
import { Merge, prepare, type Prepared } from "./merge.js";
import { mergeSettings, type MergeOptions } from "./options.js";
import { summarize, type MergeSummary } from "./summary.js";

/** Merging takes about this share of the time, and finding the parts of its results the rest. */
const MERGING_SHARE = 0.6;

/**
 * Merges the static meshes below each room, or in each found room, and never across rooms. Options that are left out come from the extras of
 * `manager.optionsNode`. What is merged already stays as it is. The results are culled by part, as `splitMeshes` does.
 */
export function mergeRooms(manager: RoomCuller, options: MergeOptions = {}): Merge {
  return mergeAndSplit(manager, runToEnd(prepareRooms(manager, options)), new TreeMaker());
}

/** The same in slices, between which the page goes on drawing. The new meshes appear together at the end. */
export async function mergeRoomsAsync(
  manager: RoomCuller,
  options: MergeOptions & ProgressOptions = {},
): Promise<Merge> {
  const { onProgress, signal, ...rest } = options;
  const trees = new TreeMaker();
  const steps = withPartTrees(prepareRooms(manager, rest), trees);
  return mergeAndSplit(manager, await runInSlices(steps, { onProgress, signal }), trees);
}

/** What `mergeRooms` would do. It changes nothing. */
export function previewMergeRooms(manager: RoomCuller, options: MergeOptions = {}): MergeSummary {
  const { plan, parts } = runToEnd(prepareRooms(manager, options));
  return summarize(plan, parts);
}

/** The merge groups of what a manager has converted, each after those below it. */
export function getMergeGroups(manager: RoomCuller): MergeGroup[] {
  const depthOf = (node: Node | null): number => (node ? 1 + depthOf(node.parent) : 0);
  const nodes = [...(levelOf(manager)?.reader.mergeGroups ?? [])].sort((a, b) => depthOf(b) - depthOf(a));
  return nodes.map((node) => new MergeGroup(node));
}

function mergeAndSplit(manager: RoomCuller, prepared: Prepared, trees: TreeMaker): Merge {
  const merge = new Merge(prepared);
  // The manager may have been cleared during a merge in slices.
  if (levelOf(manager)) runToEnd(prepareSplit(manager, merge.meshes, trees))(false);
  return merge;
}

/** Has `trees` make the parts of the merged meshes in advance, so that splitting them takes no time. */
function* withPartTrees(steps: Generator<number, Prepared>, trees: TreeMaker): Generator<number, Prepared> {
  const prepared = yield* scaled(steps, 0, MERGING_SHARE);
  const drawn = prepared.parts.filter(({ kind }) => kind !== "proxy");
  const progressAt = (i: number): number => MERGING_SHARE + ((1 - MERGING_SHARE) * i) / drawn.length;
  for (const [i, { vertices }] of drawn.entries()) {
    const { attributes, indices } = vertices;
    const positions = attributes.find(({ kind }) => kind === "position")!.values;
    const making = trees.ofTriangles({ positions, indices, start: 0, count: indices.length });
    yield* scaled(making, progressAt(i), progressAt(i + 1));
  }
  return prepared;
}

function prepareRooms(manager: RoomCuller, options: MergeOptions): Generator<number, Prepared> {
  const { optionsNode, rooms } = manager;
  const level = levelOf(manager);
  if (!level) throw new Error("There are no rooms to merge: call convert() first.");
  const settings = mergeSettings(optionsNode && extrasOf(optionsNode), options);
  const roots = rooms.map(({ node }) => node).filter((node) => !nearest(level.graph.rooms, node.parent));
  return prepare({ roots, level, settings, staticsOnly: true, withFoundRooms: true });
}
