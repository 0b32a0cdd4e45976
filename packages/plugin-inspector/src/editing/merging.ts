import {
  getMergeGroups,
  MergeGroup,
  mergeRoomsAsync,
  previewMergeRooms,
  saveMergedLevel,
} from "@babylon-portals/core";
import type { Merge, MergeSummary, RoomManager } from "@babylon-portals/core";
import { asAuthored } from "@babylon-portals/core/edit";
import type { Node } from "@babylonjs/core/node.js";
import { LongTask } from "./long-task.js";

/**
 * Merges one group, given its node, or with null the level's rooms. The history records merge settings, but
 * not a merge itself.
 */
export class Merging {
  readonly task = new LongTask("A merge");
  private ofRooms: Merge | null = null;

  constructor(private readonly manager: RoomManager) {}

  get groups(): Node[] {
    return getMergeGroups(this.manager).map(({ node }) => node);
  }

  resultOf(group: Node | null): Merge | null {
    const merge = group ? new MergeGroup(group).result : this.ofRooms;
    return merge?.state === "undone" ? null : merge;
  }

  preview(group: Node | null): MergeSummary {
    return group ? new MergeGroup(group).preview() : previewMergeRooms(this.manager);
  }

  async merge(group: Node | null): Promise<void> {
    await this.task.run(async (progress) => {
      if (group) {
        await new MergeGroup(group).mergeAsync(progress);
        return;
      }
      this.ofRooms?.undo();
      this.ofRooms = await mergeRoomsAsync(this.manager, progress);
    });
  }

  /** The level's file with its edits, and with all that is merged just now in place of its sources. */
  bake(
    originalBytes: Uint8Array,
    onLeftAlone?: (source: Node, reason: string) => void,
  ): Uint8Array<ArrayBuffer> {
    return asAuthored(this.manager, () => saveMergedLevel(this.manager, originalBytes, { onLeftAlone }));
  }
}
