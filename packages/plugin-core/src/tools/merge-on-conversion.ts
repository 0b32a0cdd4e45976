import { getMergeGroups, mergeRooms } from "../merge/merge-rooms.js";
import { mergeSettings, type MergeOptions } from "../merge/options.js";
import type { ConversionMerger } from "../room-manager.js";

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
