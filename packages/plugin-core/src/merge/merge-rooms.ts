import type { Node } from "@babylonjs/core/node.js";
import { extrasOf } from "../babylon/extras.js";
import { nearest } from "../babylon/nodes.js";
import { levelOf, type RoomCuller } from "../manager/room-culler.js";
import { runInSlices, runToEnd, type ProgressOptions } from "../util/slices.js";
import { MergeGroup } from "./merge-group.js";
import { Merge, prepare, type Prepared } from "./merge.js";
import { mergeSettings, type MergeOptions } from "./options.js";
import { summarize, type MergeSummary } from "./summary.js";

/**
 * Merges the static meshes below each room, and never across rooms. Options that are left out come from the extras of
 * `manager.optionsNode`. What is merged already stays as it is.
 */
export function mergeRooms(manager: RoomCuller, options: MergeOptions = {}): Merge {
  return new Merge(runToEnd(prepareRooms(manager, options)));
}

/** The same in slices, between which the page goes on drawing. The new meshes appear together at the end. */
export async function mergeRoomsAsync(
  manager: RoomCuller,
  options: MergeOptions & ProgressOptions = {},
): Promise<Merge> {
  const { onProgress, signal, ...rest } = options;
  return new Merge(await runInSlices(prepareRooms(manager, rest), { onProgress, signal }));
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

function prepareRooms(manager: RoomCuller, options: MergeOptions): Generator<number, Prepared> {
  const { optionsNode, rooms } = manager;
  const level = levelOf(manager);
  if (!level) throw new Error("There are no rooms to merge: call convert() first.");
  const settings = mergeSettings(optionsNode && extrasOf(optionsNode), options);
  const roots = rooms.map(({ node }) => node).filter((node) => !nearest(level.graph.rooms, node.parent));
  return prepare({ roots, level, settings, staticsOnly: true });
}
