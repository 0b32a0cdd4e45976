import type { Room, RoomGroup, RoomManager } from "@babylon-portals/core";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Entity } from "../editing/level-editor.js";

/**
 * What the Inspector selects in place of a room, portal, group or occluder. Given the thing itself, it would add a row
 * that assigns to its `name`, which is read-only and would bypass the history.
 */
export class LevelItem<Kind extends Entity = Entity> {
  constructor(readonly entity: Kind) {}
}

/** The level as the explorer shows it: groups hold groups and rooms, and rooms the portals that leave them. */
export class LevelTree {
  /** Fires only when the shape of the tree changes, since the explorer then rebuilds all of its own. */
  readonly onReshapedObservable = new Observable<LevelItem>();

  private readonly items = new WeakMap<Entity, LevelItem>();
  private parents = new Map<Entity, Entity | null>();
  private children = new Map<Entity | null, LevelItem[]>();
  private revision = NaN;

  constructor(private readonly manager: RoomManager) {
    this.update();
  }

  /** With null, the top of the tree. */
  childrenOf(parent: Entity | null): readonly LevelItem[] {
    return this.children.get(parent) ?? [];
  }

  has(entity: Entity): boolean {
    return this.parents.has(entity);
  }

  owns(candidate: unknown): candidate is LevelItem {
    return candidate instanceof LevelItem && this.items.get((candidate as LevelItem).entity) === candidate;
  }

  itemOf(entity: Entity): LevelItem {
    if (!this.items.has(entity)) this.items.set(entity, new LevelItem(entity));
    return this.items.get(entity)!;
  }

  /**
   * Unlike the manager's lists, this also finds the portals that do not work, which the user most needs to
   * select and fix.
   */
  entityOn(node: Node): Entity | undefined {
    for (const entity of this.parents.keys()) if (entity.node === node) return entity;
    return undefined;
  }

  update(): void {
    if (this.revision === this.manager.revision) return;
    this.revision = this.manager.revision;
    const [before, now] = [this.parents, this.readParents()];
    const changed =
      [...now.keys()].find((entity) => before.get(entity) !== now.get(entity)) ??
      [...before.keys()].find((entity) => !now.has(entity));
    if (!changed) return;
    this.parents = now;
    this.children = new Map();
    for (const [entity, parent] of now) {
      if (!this.children.has(parent)) this.children.set(parent, []);
      this.children.get(parent)!.push(this.itemOf(entity));
    }
    this.onReshapedObservable.notifyObservers(this.itemOf(changed));
  }

  private readParents(): Map<Entity, Entity | null> {
    const { roomGroups, rooms, portals, occluders } = this.manager;
    const groupsByNode = new Map(roomGroups.map((group) => [group.node, group]));
    const groupAbove = ({ parent }: Node): RoomGroup | null =>
      parent && (groupsByNode.get(parent) ?? groupAbove(parent));
    const parents = new Map<Entity, RoomGroup | Room | null>();
    for (const group of roomGroups) parents.set(group, groupAbove(group.node));
    for (const room of rooms) {
      parents.set(room, room.groups.at(0) ?? null);
      for (const portal of room.getPortals()) parents.set(portal, room);
    }
    for (const portal of portals) if (!parents.has(portal)) parents.set(portal, null);
    for (const occluder of occluders) parents.set(occluder, null);
    return parents;
  }
}
