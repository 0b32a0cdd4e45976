import type { Node } from "@babylonjs/core/node.js";
import { extrasOf } from "../babylon/extras.js";
import { nearest } from "../babylon/nodes.js";
import type { ConversionMerger, RoomManager } from "../room-manager.js";
import { runInSlices, runToEnd, type ProgressOptions } from "../util/slices.js";
import { MergeGroup } from "./merge-group.js";
import { Merge, prepare, type Prepared } from "./merge.js";
import { mergeSettings, type MergeOptions } from "./options.js";
import { summarize, type MergeSummary } from "./summary.js";

/**
 * Merges the static meshes below each room, and never across rooms. Options that are left out come from the extras of
 * `manager.optionsNode`. What is merged already stays as it is.
 */
export function mergeRooms(manager: RoomManager, options: MergeOptions = {}): Merge {
  return new Merge(runToEnd(prepareRooms(manager, options)));
}

/** The same in slices, between which the page goes on drawing. The new meshes appear together at the end. */
export async function mergeRoomsAsync(
  manager: RoomManager,
  options: MergeOptions & ProgressOptions = {},
): Promise<Merge> {
  const { onProgress, signal, ...rest } = options;
  return new Merge(await runInSlices(prepareRooms(manager, rest), { onProgress, signal }));
}

/** What `mergeRooms` would do. It changes nothing. */
export function previewMergeRooms(manager: RoomManager, options: MergeOptions = {}): MergeSummary {
  const { plan, parts } = runToEnd(prepareRooms(manager, options));
  return summarize(plan, parts);
}

/** The merge groups of what a manager has converted, each after those below it. */
export function getMergeGroups(manager: RoomManager): MergeGroup[] {
  manager._level?.update();
  const depthOf = (node: Node | null): number => (node ? 1 + depthOf(node.parent) : 0);
  const nodes = [...(manager._level?.reader.mergeGroups ?? [])].sort((a, b) => depthOf(b) - depthOf(a));
  return nodes.map((node) => new MergeGroup(node));
}

export interface MergeOnConversionOptions {
  /** Whether the rooms are merged too, and if so how. Default: false. */
  readonly rooms?: boolean | MergeOptions;
}

/**
 * For a manager's `merging` option: each conversion merges the level's merge groups. It is passed in, and not built in, so
 * that an app that does not merge carries none of this code.
 */
export function mergeOnConversion({ rooms = false }: MergeOnConversionOptions = {}): ConversionMerger {
  const roomOptions = typeof rooms === "object" ? rooms : {};
  mergeSettings(null, roomOptions);
  return (manager) => {
    const groups = getMergeGroups(manager).filter((group) => group.options.autoMerge && !group.result);
    return [...groups.map((group) => group.merge()), ...(rooms ? [mergeRooms(manager, roomOptions)] : [])];
  };
}

function prepareRooms(manager: RoomManager, options: MergeOptions): Generator<number, Prepared> {
  const { optionsNode, rooms, _level: level } = manager;
  if (!level) throw new Error("There are no rooms to merge: call convert() first.");
  const settings = mergeSettings(optionsNode && extrasOf(optionsNode), options);
  const roots = rooms.map(({ node }) => node).filter((node) => !nearest(level.graph.rooms, node.parent));
  return prepare({ roots, level, settings, staticsOnly: true });
}
