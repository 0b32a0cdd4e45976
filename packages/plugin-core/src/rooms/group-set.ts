import type { Node } from "@babylonjs/core/node.js";
import { nameKey } from "../format/names.js";
import { nearest } from "../babylon/nodes.js";
import type { RoomGraph } from "./room-graph.js";
import { RoomGroup } from "./room-group.js";
import type { Room } from "./room.js";

/** The groups of a level, and which rooms are in them. */
export class GroupSet {
  readonly byNode = new Map<Node, RoomGroup>();
  /** Empty `area_` nodes inside rooms, with the name of the area that each adds its room to. */
  private readonly tags = new Map<Node, string>();

  constructor(private readonly graph: RoomGraph) {}

  has(node: Node): boolean {
    return this.byNode.has(node) || this.tags.has(node);
  }

  /** The groups whose nodes a node is below, nearest first. */
  above(node: Node): RoomGroup[] {
    const groups: RoomGroup[] = [];
    for (let parent = node.parent; parent; parent = parent.parent) {
      const group = this.byNode.get(parent);
      if (group) groups.push(group);
    }
    return groups;
  }

  attach(node: Node, label: string): RoomGroup {
    const group = this.byNode.get(node) ?? new RoomGroup(node, this.graph);
    group._label = label;
    this.byNode.set(node, group);
    this.graph.structureChanged();
    return group;
  }

  /** The first tag of an area that has no node of its own stands for the area. */
  attachTag(node: Node, label: string): RoomGroup | undefined {
    this.tags.set(node, label);
    const group = this.named(label);
    return !group || group.node === node ? this.attach(node, label) : undefined;
  }

  detach(node: Node): void {
    const room = this.tags.has(node) ? nearest(this.graph.rooms, node) : undefined;
    this.tags.delete(node);
    if (room) this.graph.markRoomDirty(room);
    const group = this.byNode.get(node);
    if (!group) return;
    this.byNode.delete(node);
    for (const member of group._rooms) this.graph.markRoomDirty(member);
    this.graph.structureChanged();
    for (const [tag, label] of this.tags) this.attachTag(tag, label);
  }

  /** Puts a room in the groups above it and in the areas that these nodes of it name. */
  enrol(room: Room, nodes: readonly Node[]): void {
    const areas = nodes.filter((node) => this.tags.has(node)).map((tag) => this.named(this.tags.get(tag)!)!);
    this.withdraw(room);
    room._groups = [...new Set([...this.above(room.node), ...areas])];
    for (const group of room._groups) group._rooms.add(room);
  }

  withdraw(room: Room): void {
    for (const group of room._groups) group._rooms.delete(room);
  }

  private named(label: string): RoomGroup | undefined {
    const key = nameKey(label);
    for (const group of this.byNode.values()) if (nameKey(group._label) === key) return group;
    return undefined;
  }
}
