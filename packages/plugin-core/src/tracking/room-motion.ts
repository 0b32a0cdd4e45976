import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { isTransformDirty } from "../babylon/babylon-internals.js";
import { extrasOf } from "../babylon/extras.js";
import { isDriven } from "../babylon/mesh-policy.js";
import { isMesh, nearest, worldMatrixOf } from "../babylon/nodes.js";
import { TransformWatcher } from "../babylon/transform-watcher.js";
import { NODE_PROPERTIES } from "../format/properties.js";
import { readSetting } from "../format/settings.js";
import { boxEncloses, padBox, toleranceOf, transformBox } from "../geometry/box.js";
import { compose, determinant, identity, invertAffine } from "../geometry/matrix.js";
import { allUsable } from "../geometry/vector.js";
import type { Portal } from "../rooms/portal.js";
import type { RoomGraph } from "../rooms/room-graph.js";
import type { Room } from "../rooms/room.js";
import { DenseSet } from "../util/dense-set.js";
import { pooled } from "../util/pool.js";
import type { HandleList } from "../world/model/handle-list.js";
import { Surroundings } from "../world/model/surroundings.js";
import type { MeshTracker } from "./mesh-tracker.js";

/** The sweep looks at one room, one portal and one parent of rooms for each this many meshes. */
const MESHES_PER_PORTAL = 60;

/** A room that has not moved for this many frames is taken to start a new move. */
const REST_FRAMES = 60;

interface RoomParent {
  readonly node: Node;
  readonly transform: TransformWatcher;
  /** All the rooms below it; null until it is first seen to move. */
  rooms: Room[] | null;
}

/** Notices rooms and portals whose nodes move, and takes their hulls and contents along. */
export class RoomMotion {
  /** Looked at on every frame: those set up to move, and those that have moved. */
  private readonly watchedRooms = new DenseSet<Room>();
  private readonly watchedPortals = new DenseSet<Portal>();
  private readonly moved = new Set<Room>();
  /** The nodes that rooms are children of. One look at each covers a whole building. */
  private parents: RoomParent[] = [];
  private parentsVersion = -1;
  /** Goes up whenever rooms have moved. */
  moveCount = 0;
  private readonly movedAt = new WeakMap<Room, number>();
  private readonly surroundings: Surroundings;
  private cursor = 0;
  private readonly box = new Float64Array(6);
  private readonly carried = new Float64Array(6);

  constructor(
    private readonly graph: RoomGraph,
    private readonly tracker: MeshTracker,
    /** Told of a mesh that has not gone with its room. One that is frozen, or has another parent, shows no other sign of it. */
    private readonly onLeftBehind: (mesh: AbstractMesh) => void,
  ) {
    this.surroundings = new Surroundings(graph.world.parts.store);
  }

  get hasPending(): boolean {
    return this.moved.size > 0;
  }

  isPending(room: Room): boolean {
    return this.moved.has(room);
  }

  /** Starts watching those of the changed rooms and portals that something is set up to move. */
  watchDirtyMovers(): void {
    for (const room of this.graph.dirtyRooms)
      if (this.isSetToMove(room.node, null)) this.watchedRooms.add(room);
    for (const portal of this.graph.dirtyPortals) {
      if (this.isSetToMove(portal.node, nearest(this.graph.rooms, portal.node)?.node))
        this.watchedPortals.add(portal);
    }
  }

  poll(): void {
    const { watchedRooms, watchedPortals } = this;
    for (let i = watchedRooms.items.length - 1; i >= 0; i--) {
      const room = watchedRooms.items[i];
      if (room._handle >= 0) this.check(room);
      else watchedRooms.delete(room);
    }
    for (let i = watchedPortals.items.length - 1; i >= 0; i--) {
      const portal = watchedPortals.items[i];
      if (this.graph.portals.byNode.get(portal.node) === portal) this.checkPortal(portal);
      else watchedPortals.delete(portal);
    }
  }

  /** `meshBudget` is how many meshes a frame checks. A level has far fewer of these, and their meshes show when rooms move. */
  sweep(meshBudget: number): void {
    const { rooms, portals } = this.graph.listed;
    if (this.parentsVersion !== this.graph.version) this.listParents();
    const { parents } = this;
    const most = Math.max(rooms.length, portals.length, parents.length);
    for (let n = 0; n < most && n * MESHES_PER_PORTAL < meshBudget; n++) {
      const turn = (this.cursor = (this.cursor + 1) & 0x3fffffff);
      if (n < parents.length) this.checkParent(parents[turn % parents.length]);
      if (n < rooms.length) this.check(rooms[turn % rooms.length]);
      if (n < portals.length) this.checkPortal(portals[turn % portals.length]);
    }
  }

  /** Checks the rooms that a view has reached, and their portals. */
  checkVisible({ data, length }: HandleList): void {
    const { graph } = this;
    for (let i = 0; i < length; i++) {
      this.check(graph.roomByHandle(data[i]));
      const portals = this.surroundings.portalsOf(data[i]);
      for (let p = 0; p < portals.length; p++) this.checkPortal(graph.portals.byHandle[portals.data[p]]!);
    }
  }

  check(room: Room): void {
    const matrix = room.node.computeWorldMatrix();
    if (matrix.updateFlag === room._updateFlag || room._handle < 0) return;
    room._updateFlag = matrix.updateFlag;
    if (isSameMatrix(room._matrix, matrix.m)) return;
    this.moved.add(room);
    this.watchedRooms.add(room);
  }

  /**
   * Tells the world where the rooms that moved now are. Those that moved alike, as a building's do, go together.
   * True if one of them has only now begun to move. */
  flush(): boolean {
    const { graph } = this;
    // Found rooms share their walls, so those that moved together must be carried together.
    if ([...this.moved].some((room) => room._settings.values.cells))
      for (const room of graph.rooms.values()) this.check(room);
    let rest = [...this.moved].filter((room) => room._handle >= 0);
    this.moved.clear();
    this.moveCount++;
    const frame = rest.at(0)?.node.getScene().getFrameId() ?? 0;
    const hasBegun = rest.some((room) => frame - (this.movedAt.get(room) ?? -Infinity) > REST_FRAMES);
    for (const room of rest) this.movedAt.set(room, frame);
    while (rest.length > 0) {
      const motion = compose(invertAffine(rest[0]._matrix), worldMatrixOf(rest[0].node), identity());
      const isUsable = allUsable(motion) && determinant(motion) > 0;
      const convoy = new Set(rest.filter((room, i) => i === 0 || (isUsable && isMovedBy(room, motion))));
      rest = rest.filter((room) => !convoy.has(room));
      const canCarry = (room: Room): boolean => isUsable && !graph.dirtyRooms.has(room);
      for (const room of convoy) if (!canCarry(room)) this.describeAfresh(room, motion);
      this.carry([...convoy].filter(canCarry), motion);
    }
    return hasBegun;
  }

  private carry(rooms: Room[], motion: Float64Array): void {
    const { graph } = this;
    if (rooms.length === 0) return;
    graph.world.commit();
    for (const room of rooms) {
      room._matrix = pooled(worldMatrixOf(room.node));
      if (room._settings.values.cells) graph.shapeCells?.(room);
    }
    const strays: AbstractMesh[] = [];
    graph.world.moveRooms(
      rooms.map((room) => room._handle),
      motion,
      (object) => this.carriedBoxOf(object, motion, strays),
    );
    for (const mesh of strays) this.tracker.track(mesh);
    for (const room of rooms) {
      graph.announceChange(room);
      for (const portal of graph.portals.leaving.get(room)) {
        const isOnBoard = nearest(graph.rooms, portal.node) === room && !this.watchedPortals.has(portal);
        if (isOnBoard) portal._transform.record(portal.node);
        else graph.markPortalDirty(portal);
      }
    }
  }

  /**
   * A mesh that has also moved within its room keeps its old place there, so that the move is still noticed. One that is
   * below no room, and has not gone along, is added to `strays`, to be placed afresh.
   */
  private carriedBoxOf(object: number, motion: Float64Array, strays: AbstractMesh[]): Float64Array {
    const { graph, tracker, box, carried } = this;
    const mesh = tracker.slots.meshOf(object);
    const hasMoved = tracker.snapshots.mayHaveMoved(object, mesh);
    const wasDirty = isTransformDirty(mesh);
    transformBox(graph.world.getBoundsOf(object, carried), 0, motion, carried);
    if (!tracker.measure(object, box)) return box.fill(0);
    const tolerance = 16 * toleranceOf(carried, 0);
    const isOffCentre = [0, 1, 2].some(
      (k) => Math.abs(box[k] + box[k + 3] - carried[k] - carried[k + 3]) > tolerance,
    );
    const isAstray = isOffCentre || (wasDirty && !boxEncloses(padBox(carried.slice(), tolerance), 0, box, 0));
    if (tracker.roomlessStatics.has(object) && (isAstray || !hasMoved)) {
      strays.push(mesh);
    } else if (isAstray) {
      this.onLeftBehind(mesh);
      return carried;
    }
    tracker.snapshots.takePlace(object, mesh);
    return box;
  }

  private describeAfresh(room: Room, motion: Float64Array): void {
    const { graph, tracker } = this;
    const { holes, store } = graph.world.parts;
    // The hole of a wall that is gone has no mesh to be measured from again.
    if (allUsable(motion) && determinant(motion) !== 0)
      holes.roomMoved(store.rooms.get(room._handle), motion);
    graph.markRoomDirty(room);
    for (const portal of graph.portals.leaving.get(room)) graph.markPortalDirty(portal);
    for (const mesh of graph.nodesOf(room).filter(isMesh))
      if (tracker.modeOf(mesh) === "static") tracker.track(mesh);
  }

  private checkPortal(portal: Portal): void {
    if (!portal._transform.hasChanged(portal.node)) return;
    if (portal._room) this.check(portal._room);
    if (portal._room && this.moved.has(portal._room)) return;
    this.graph.markPortalDirty(portal);
    this.watchedPortals.add(portal);
  }

  private checkParent(parent: RoomParent): void {
    if (!parent.transform.hasChanged(parent.node)) return;
    parent.rooms ??= roomsBelow(parent.node, this.graph);
    for (const room of parent.rooms) this.check(room);
  }

  private listParents(): void {
    const known = new Map(this.parents.map(({ node, transform }) => [node, transform]));
    const nodes = new Set(this.graph.listed.rooms.flatMap((room) => room.node.parent ?? []));
    this.parents = [...nodes].map((node) => ({
      node,
      transform: known.get(node) ?? new TransformWatcher(),
      rooms: null,
    }));
    this.parentsVersion = this.graph.version;
  }

  /** Whether something moves a node or one of its ancestors below `top`. */
  private isSetToMove(start: Node, top: Node | null | undefined): boolean {
    for (let node: Node | null = start; node && node !== top; node = node.parent) {
      const mode = readSetting(NODE_PROPERTIES.portalMode, extrasOf(node));
      if (mode === "roaming" || mode === "dynamic" || isDriven(node, this.tracker.animated)) return true;
    }
    return false;
  }
}

function isMovedBy(room: Room, motion: Float64Array): boolean {
  const expected = compose(room._matrix, motion, identity());
  const actual = worldMatrixOf(room.node);
  const sizeOf = (at: number): number => Math.hypot(actual[at], actual[at + 1], actual[at + 2]);
  return actual.every(
    (value, i) => Math.abs(value - expected[i]) <= 1e-5 * Math.max(sizeOf(i & 12), sizeOf(0)),
  );
}

// These are functions of their own because a method that holds a closure allocates on every call, even if it returns early.

function isSameMatrix(a: Float64Array, b: ArrayLike<number>): boolean {
  return a.every((value, i) => Object.is(value, b[i]));
}

function roomsBelow(node: Node, graph: RoomGraph): Room[] {
  return graph.listed.rooms.filter((room) => room.node.isDescendantOf(node));
}
