import { Occluder, Portal, Room, saveLevel, type RoomGroup, type RoomManager } from "@babylon-portals/core";
import { applyEdits, asAuthored, exportEdits, setSettings } from "@babylon-portals/core/edit";
import type { AppliedEdits, SettingsKind } from "@babylon-portals/core/edit";
import type { Node } from "@babylonjs/core/node.js";
import { Auditing } from "./auditing.js";
import { Baking } from "./baking.js";
import type { Changes, EditContext } from "./edit-context.js";
import { History } from "./history.js";
import { Membership } from "./membership.js";
import { Merging } from "./merging.js";
import { LOADER_ROOT } from "./node-place.js";
import { OccluderEdits } from "./occluder-edits.js";
import { isPrimitive, meshesOf } from "./occluder-shape.js";
import { optionsNodeOf } from "./options-node.js";
import { PortalEdits } from "./portal-edits.js";
import { RoomEdits } from "./room-edits.js";
import { RoomFinding } from "./room-finding.js";
import type { Snapping } from "./snapping.js";
import { Splitting } from "./splitting.js";
import { withTwins } from "./twins.js";

export type Entity = Room | Portal | RoomGroup | Occluder;

const editors = new WeakMap<RoomManager, LevelEditor>();

/**
 * Every edit that can be made to a level, each as one step of its history. An edit that is refused throws
 * an error whose message can be shown to the user, and changes nothing.
 */
export class LevelEditor implements EditContext {
  readonly history: History;
  readonly merging: Merging;
  readonly splitting: Splitting;
  readonly auditing: Auditing;
  readonly portals = new PortalEdits(this);
  readonly rooms = new RoomEdits(this);
  readonly membership = new Membership(this);
  readonly finding = new RoomFinding(this);
  readonly occluders = new OccluderEdits(this);
  readonly baking = new Baking(this);
  readonly snapping: Snapping = { grid: 0, vertices: true };

  constructor(readonly manager: RoomManager) {
    this.history = new History(manager);
    this.merging = new Merging(manager);
    this.splitting = new Splitting(manager);
    this.auditing = new Auditing(manager);
  }

  /** The manager's one editor, so that closing the Inspector keeps its history and its unsaved marks. */
  static of(manager: RoomManager): LevelEditor {
    if (!editors.has(manager)) editors.set(manager, new LevelEditor(manager));
    return editors.get(manager)!;
  }

  /** It makes no editor for a manager that has none. */
  static hasUnsavedEdits(manager: RoomManager): boolean {
    return editors.get(manager)?.history.hasUnsavedEdits ?? false;
  }

  set<Kind extends SettingsKind>(node: Node, kind: Kind, changes: Changes<Kind>, label?: string): void {
    this.history.record(label ?? `Change ${Object.keys(changes).join(", ")}`, () => {
      this.history.touch(node);
      // Core may also write to the other portal in the same opening, and undo must restore that too.
      const twin = kind === "portal" ? this.twinOf(node) : null;
      if (twin) this.history.touch(twin.node);
      setSettings(this.manager, node, kind, changes);
    });
  }

  /** Changes options of the manager, and keeps them with the level. */
  setOptions(changes: Changes<"manager">): void {
    const node = optionsNodeOf(this.manager);
    if (!node) throw new Error("Options are kept with a level's nodes, and there are none yet.");
    this.set(node, "manager", changes);
  }

  /** The room, portal, group or occluder that a node is. */
  entityOn(node: Node): Entity | undefined {
    const { rooms, roomGroups, occluders } = this.manager;
    return (
      rooms.find((room) => room.node === node) ??
      this.portalOn(node) ??
      roomGroups.find((group) => group.node === node) ??
      occluders.find((occluder) => occluder.node === node)
    );
  }

  /** Whether a node can be made a room, a group or an occluder. The loader's own nodes are not in the file, so could not be saved. */
  canTakeRole(node: Node): boolean {
    return node.id !== LOADER_ROOT && !isPrimitive(node) && !this.entityOn(node);
  }

  checkHasNoRole(node: Node): void {
    if (node.id === LOADER_ROOT || isPrimitive(node))
      throw new Error(`"${node.name}" was made by the loader, so its settings could not be saved.`);
    if (this.entityOn(node))
      throw new Error(`"${node.name}" is already a room, a portal, a group or an occluder.`);
  }

  makeRoom(node: Node): Room {
    return this.giveRole(node, "room", "Make a room") as Room;
  }

  makeGroup(node: Node): RoomGroup {
    return this.giveRole(node, "roomgroup", "Make a group") as RoomGroup;
  }

  makeMergeGroup(node: Node): void {
    this.checkHasNoRole(node);
    this.set(node, "node", { role: "mergegroup" }, "Make a merge group");
  }

  /** No mesh is disposed: a marker becomes one that does nothing, and anything else an ordinary node. */
  remove(entity: Entity): void {
    this.history.record(`Delete ${entity.node.name}`, () => {
      const ends = (portal: Portal): boolean => portal.room === entity || portal.linkedRoom === entity;
      const portals =
        entity instanceof Portal ? [entity] : entity instanceof Room ? this.manager.portals.filter(ends) : [];
      for (const portal of withTwins(portals)) {
        this.set(portal.node, "node", { role: "deleted" });
      }
      // A name alone makes a group only of a node that holds a room.
      for (const { node } of entity instanceof Room ? entity.groups : [])
        if (entity.node.isDescendantOf(node)) this.set(node, "node", { role: "roomgroup" });
      const isMarker = entity instanceof Occluder && (!entity.drawn || meshesOf(entity.node).length === 0);
      if (!(entity instanceof Portal)) this.set(entity.node, "node", { role: isMarker ? "deleted" : "none" });
    });
  }

  /** The level's file with the edits in it, and each door as its author set it. */
  save(originalBytes: Uint8Array): Uint8Array<ArrayBuffer> {
    const bytes = asAuthored(this.manager, () => saveLevel(this.manager, originalBytes));
    this.history.markSaved();
    return bytes;
  }

  exportEdits(): string {
    return asAuthored(this.manager, () => exportEdits(this.manager));
  }

  applyEdits(file: string | Uint8Array): AppliedEdits {
    return this.history.recordAll("Apply edits", () => applyEdits(this.manager, file));
  }

  portalOn(node: Node): Portal | undefined {
    return (
      this.manager.portals.find((portal) => portal.node === node) ?? this.twinOf(node)?.twin ?? undefined
    );
  }

  /** `manager.portals` lists only one portal of each pair of twins, and the node may be that of either. */
  private twinOf(node: Node): Portal | null {
    for (const portal of this.manager.portals) {
      if (portal.node === node) return portal.twin;
      if (portal.twin?.node === node) return portal;
    }
    return null;
  }

  private giveRole(node: Node, role: "room" | "roomgroup", label: string): Entity {
    this.checkHasNoRole(node);
    return this.history.record(label, () => {
      this.set(node, "node", { role });
      if (!this.entityOn(node)) this.manager.convert(node);
      return this.entityOn(node)!;
    });
  }
}
