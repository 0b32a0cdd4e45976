import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { worldVerticesOf, type PositionCache } from "../babylon/mesh-geometry.js";
import { isMesh, meshesOf, nearest, walk } from "../babylon/nodes.js";
import { StateEvents } from "../babylon/state-events.js";
import { DiagnosticList } from "../format/diagnostics.js";
import { nameKey, roomKey } from "../format/names.js";
import type { MANAGER_PROPERTIES, Settings } from "../format/properties.js";
import { determinant, transformPoints } from "../geometry/matrix.js";
import { allUsable } from "../geometry/vector.js";
import { MultiMap } from "../util/multi-map.js";
import { pooled } from "../util/pool.js";
import type { WorldCore } from "../world/world-core.js";
import { GroupSet } from "./group-set.js";
import { PortalSet } from "./portal-set.js";
import type { Portal } from "./portal.js";
import type { RoomGroup } from "./room-group.js";
import { Room } from "./room.js";

export type ManagerSettings = Settings<typeof MANAGER_PROPERTIES>;

export type GameplayEvents = StateEvents<Room> | StateEvents<RoomGroup>;

/** What a graph needs of the level that it is part of. */
export interface GraphHost {
  readonly world: WorldCore;
  readonly settings: ManagerSettings;
  readonly positions: PositionCache;
  /** Brings everything up to date. */
  update(): void;
  roomChanged(room: Room): void;
  listenerAdded(events: GameplayEvents): void;
  readonly tracker: {
    readonly slots: { meshOf(object: number): AbstractMesh };
    /** Those of a room's meshes that shape its automatic hull. */
    hullMeshesAmong(meshes: AbstractMesh[]): AbstractMesh[];
  };
}

/** The rooms, portals and groups of a level, kept in step with the world. */
export class RoomGraph {
  readonly rooms = new Map<Node, Room>();
  readonly portals = new PortalSet(this);
  readonly groups = new GroupSet(this);
  /** Nodes whose meshes give their room's hull. */
  readonly bounds = new Set<Node>();
  readonly findings = new DiagnosticList<Node>();
  readonly dirtyRooms = new Set<Room>();
  readonly dirtyPortals = new Set<Portal>();
  /** Goes up whenever a room, portal or group comes or goes. */
  version = 0;

  /** Gives a room its cells, and returns their corners. Null without the feature for that. */
  shapeCells: ((room: Room) => Float64Array) | null = null;

  private readonly byHandle: (Room | undefined)[] = [];
  private readonly byName = new MultiMap<string, Room>();
  private lists: { rooms: Room[]; portals: Portal[]; groups: RoomGroup[] } | null = null;

  constructor(private readonly host: GraphHost) {}

  get world(): WorldCore {
    return this.host.world;
  }

  get settings(): ManagerSettings {
    return this.host.settings;
  }

  get isDirty(): boolean {
    return this.dirtyRooms.size + this.dirtyPortals.size > 0;
  }

  /** The same arrays until something comes or goes. */
  get listed(): Readonly<{ rooms: Room[]; portals: Portal[]; groups: RoomGroup[] }> {
    return (this.lists ??= {
      rooms: [...this.rooms.values()],
      portals: [...this.portals.byNode.values()].filter((portal) => portal._handle >= 0 && !portal._folded),
      groups: [...this.groups.byNode.values()],
    });
  }

  refresh(): void {
    this.host.update();
  }

  eventsFor<T extends Room | RoomGroup>(subject: T): StateEvents<T> {
    const events: StateEvents<T> = new StateEvents(subject, () =>
      this.host.listenerAdded(events as unknown as GameplayEvents),
    );
    return events;
  }

  structureChanged(): void {
    this.lists = null;
    this.version++;
  }

  roomByHandle(handle: number): Room {
    return this.byHandle[handle]!;
  }

  meshOf(object: number): AbstractMesh {
    return this.host.tracker.slots.meshOf(object);
  }

  roomsNamed(name: string): readonly Room[] {
    const rooms = this.byName.get(roomKey(name));
    const exact = rooms.filter((room) => nameKey(room.name) === nameKey(name));
    return exact.length > 0 ? exact : rooms;
  }

  /** For what the world does not rebuild: a door that opens, a room that is carried or removed. */
  announceChange(room: Room | null): void {
    if (room) this.host.roomChanged(room);
  }

  markRoomDirty(room: Room): void {
    if (room._handle >= 0) this.dirtyRooms.add(room);
  }

  markPortalDirty(portal: Portal): void {
    if (this.portals.byNode.get(portal.node) === portal) this.dirtyPortals.add(portal);
  }

  attachRoom(node: Node, label: string): Room {
    let room = this.rooms.get(node);
    if (!room) {
      room = new Room(node, this);
      room._handle = this.world.createRoom({ points: [] });
      this.rooms.set(node, room);
      this.byHandle[room._handle] = room;
      this.structureChanged();
    }
    room._label = label;
    this.markRoomDirty(room);
    return room;
  }

  /** Lets portals find a room by its present name. */
  indexByName(room: Room): void {
    this.setKey(room, roomKey(room.name));
    for (const portal of this.portals.roomlessPortals) this.markPortalDirty(portal);
  }

  /** Forgets whatever role a node had. */
  detach(node: Node): void {
    const owner = this.bounds.has(node) ? nearest(this.rooms, node) : undefined;
    if (owner) this.markRoomDirty(owner);
    const room = this.rooms.get(node);
    if (room) this.detachRoom(room);
    const portal = this.portals.byNode.get(node);
    if (portal) {
      this.dirtyPortals.delete(portal);
      this.portals.detach(portal);
    }
    this.groups.detach(node);
    this.bounds.delete(node);
  }

  /** Tells the world of every room and portal that changed, and yields after each. */
  *sync(): Generator<void> {
    for (const room of this.dirtyRooms) yield this.syncRoom(room);
    for (const portal of this.dirtyPortals) yield this.portals.place(portal);
    this.dirtyRooms.clear();
    this.dirtyPortals.clear();
  }

  /** The nodes of a room's branch, short of the rooms below it. */
  nodesOf(room: Room): Node[] {
    const nodes: Node[] = [];
    walk(room.node, (node) => {
      const isOwn = node === room.node || !this.rooms.has(node);
      if (isOwn) nodes.push(node);
      return isOwn;
    });
    return nodes;
  }

  private detachRoom(room: Room): void {
    for (const portal of [...this.portals.leaving.get(room)]) {
      this.portals.unplace(portal);
      this.markPortalDirty(portal);
    }
    this.announceChange(room);
    this.setKey(room, null);
    this.groups.withdraw(room);
    this.world.removeRoom(room._handle);
    this.byHandle[room._handle] = undefined;
    this.rooms.delete(room.node);
    this.dirtyRooms.delete(room);
    this.findings.forget(room.node);
    room._handle = -1;
    this.structureChanged();
  }

  private setKey(room: Room, key: string | null): void {
    if (room._key !== null) this.byName.delete(room._key, room);
    if (key !== null) this.byName.add(key, room);
    for (const changed of new Set([room._key, key])) {
      if (changed !== null)
        for (const portal of this.portals.naming.get(changed)) this.markPortalDirty(portal);
    }
    room._key = key;
  }

  private syncRoom(room: Room): void {
    const report = this.findings.resetFor(room.node);
    const nodes = this.nodesOf(room);
    const matrix = room.node.computeWorldMatrix();
    room._matrix = pooled(matrix.m);
    room._updateFlag = matrix.updateFlag;
    this.groups.enrol(room, nodes);

    const { cells } = room._settings.values;
    this.world.parts.store.rooms.get(room._handle).cells = null;
    let points = this.hullPointsOf(room, nodes);
    if (!allUsable(points) || !allUsable(matrix.m) || determinant(matrix.m) === 0) {
      const fault = "is scaled to nothing, or has a position that is not a finite number, so it has no hull.";
      report("bad-transform", `${fault} Fix its transform, its parents' or its points.`);
      points = new Float64Array(0);
    } else if (cells) {
      points = this.shapeCells?.(room) ?? points;
      if (this.shapeCells && points.length === 0)
        report("room-empty", 'has "room_cells" that give it no shape. Find it again.');
    } else if (points.length === 0) {
      report(
        "room-empty",
        "has no mesh to give it a shape, so only its portals do. Give it meshes, a bound_ mesh or points.",
      );
    }
    this.world.updateRoom(room._handle, {
      points,
      simplify: cells ? 1 : room.simplify,
      priority: room.priority,
    });
    this.portals.updateLeak(room);
  }

  private hullPointsOf(room: Room, nodes: Node[]): Float64Array {
    const { points, cells } = room._settings.values;
    const bounds = nodes.filter((node) => this.bounds.has(node)).flatMap(meshesOf);
    room._hullSource = points || cells ? "points" : bounds.length > 0 ? "bound" : "meshes";
    if (points || cells) return transformPoints(points ?? [], room._matrix);
    const meshes = bounds.length > 0 ? bounds : this.host.tracker.hullMeshesAmong(nodes.filter(isMesh));
    room._meshCount = meshes.length;
    return worldVerticesOf(meshes, this.host.positions);
  }
}
