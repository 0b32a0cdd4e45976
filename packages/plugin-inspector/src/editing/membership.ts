import { parseNodeName, type Room, type RoomGroup } from "@babylon-portals/core";
import { getSettings, moveNode, setSettings, whyNotMovable } from "@babylon-portals/core/edit";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { EditContext } from "./edit-context.js";
import { ancestorsOf, LOADER_ROOT } from "./node-place.js";
import { freeName } from "./room-names.js";

/** What is in what: meshes in rooms, and rooms in groups. Each is a matter of which node is below which. */
export class Membership {
  constructor(private readonly context: EditContext) {}

  /** Gives a node another parent. It stays where it is in the world. */
  move(node: Node, parent: Node | null, label = `Move ${node.name}`): void {
    const { history, manager } = this.context;
    history.recordAll(label, () => moveNode(manager, node, parent));
  }

  /** The room that a node is below. */
  ownerOf(node: Node): Room | null {
    return holdersOf(node, this.context.manager.rooms).at(0) ?? null;
  }

  /** With null, into no room. */
  canMoveToRoom(node: Node, room: Room | null): boolean {
    return whyNotMovable(node, this.parentIn(node, room)) === null;
  }

  moveToRoom(node: Node, room: Room | null): void {
    if (room !== this.ownerOf(node)) this.move(node, this.parentIn(node, room));
  }

  /** With null, into no group. An area that is only a name in some rooms has no node to put a room below. */
  canMoveToGroup({ node }: Room | RoomGroup, group: RoomGroup | null): boolean {
    if (isAreaTag(node) || (group && isAreaTag(group.node) && this.ownerOf(group.node))) return false;
    return whyNotMovable(node, this.parentAmong(node, group)) === null;
  }

  moveToGroup({ node }: Room | RoomGroup, group: RoomGroup | null): void {
    const { history, manager } = this.context;
    history.recordAll(group ? "Move into a group" : "Move out of its group", () => {
      const tags = group
        ? []
        : node.getDescendants().filter((tag) => isAreaTag(tag) && this.ownerOf(tag)?.node === node);
      moveNode(manager, node, this.parentAmong(node, group));
      for (const tag of tags) setSettings(manager, tag, "node", { role: "none" });
    });
  }

  /** Around a room, within the groups that the room is in; or else empty, beside the level's other rooms and groups. */
  addGroup(room?: Room): RoomGroup {
    const { history, manager } = this.context;
    return history.recordAll("Add a group", () => {
      const first = manager.rooms.at(0)?.node;
      const node = new TransformNode(`roomgroup_${freeName("group", manager.roomGroups)}`, manager.scene);
      const root = manager.scene.rootNodes.find(({ id }) => id === LOADER_ROOT) ?? null;
      node.parent = room ? room.node.parent : first ? this.parentAmong(first, null) : root;
      const group = manager.createRoomGroup(node);
      if (room) moveNode(manager, room.node, node);
      return group;
    });
  }

  private parentIn(node: Node, room: Room | null): Node | null {
    return room?.node ?? (holdersOf(node, this.context.manager.rooms).at(-1)?.node ?? node).parent;
  }

  private parentAmong(node: Node, group: RoomGroup | null): Node | null {
    return group?.node ?? (holdersOf(node, this.context.manager.roomGroups).at(-1)?.node ?? node).parent;
  }
}

/** Those that a node is below, nearest first. */
function holdersOf<Holder extends Room | RoomGroup>(node: Node, holders: readonly Holder[]): Holder[] {
  return ancestorsOf(node).flatMap((above) => holders.find((holder) => holder.node === above) ?? []);
}

function isAreaTag(node: Node): boolean {
  const isNamedSo = parseNodeName(node.name)?.role === "roomGroup" && getSettings(node, "node").role === null;
  return isNamedSo && node.getChildren().length === 0;
}
