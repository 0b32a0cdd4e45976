import type { RoomManager } from "@babylon-portals/core";
import type { SettingsKind, SettingsOf } from "@babylon-portals/core/edit";
import type { Node } from "@babylonjs/core/node.js";
import type { History } from "./history.js";

/** Null unsets a setting. */
export type Changes<Kind extends SettingsKind> = {
  readonly [Name in keyof SettingsOf<Kind>]?: SettingsOf<Kind>[Name] | null;
};

/** What the portal, room, occluder and bake edits need from the editor that owns them. */
export interface EditContext {
  readonly manager: RoomManager;
  readonly history: History;
  /** Changes settings of a node, as one undo step or as part of the step that is open. */
  set<Kind extends SettingsKind>(node: Node, kind: Kind, changes: Changes<Kind>, label?: string): void;
  /** Throws if the node is already a room, a portal, a group or an occluder. */
  checkHasNoRole(node: Node): void;
}
