import { boxAt, copyBox, padBox } from "../geometry/box.js";
import { determinant, type Mat4 } from "../geometry/matrix.js";
import { allUsable } from "../geometry/vector.js";
import type { DepthConvention } from "../geometry/view.js";
import { removeUnordered } from "../util/int-list.js";
import { Builder } from "./build/builder.js";
import { moveRooms } from "./build/carry.js";
import type { HoleEdits } from "./build/hole-edits.js";
import { ObjectEdits } from "./build/object-edits.js";
import { Culler, type CullResult, type PvsMode, type ViewOptions } from "./cull/culler.js";
import { describeHull, findOverlaps, gapOf, type HullShape, type RoomOverlap } from "./cull/inspect.js";
import { Locator } from "./locate/locator.js";
import {
  checkBounds,
  checkRange,
  checkRoom,
  shapeOf,
  type ObjectDescription,
  type PortalDescription,
  type PortalLink,
  type RoomDescription,
  type WorldOptions,
} from "./model/descriptions.js";
import { NONE, type HandleList } from "./model/handle-list.js";
import { Queries } from "./model/queries.js";
import { PortalRecord, RoomRecord } from "./model/records.js";
import { Store } from "./model/store.js";
import { SurfaceCache } from "./model/surface-cache.js";

const DEFAULT_VIEW: ViewOptions = {};

/** @internal What the optional stages plug into. */
export interface WorldParts {
  readonly store: Store;
  readonly objects: ObjectEdits;
  readonly culler: Culler;
  readonly holes: HoleEdits;
}

/** A world without its optional stages, occlusion and the PVS. */
export class WorldCore {
  /** @internal */
  readonly parts: WorldParts;
  private readonly box = new Float64Array(6);
  private readonly queries: Queries;
  private readonly store: Store;
  private readonly locator: Locator;
  /** @internal */
  readonly builder: Builder;
  private readonly objects: ObjectEdits;
  private readonly culler: Culler;

  constructor(options: WorldOptions = {}) {
    const { surfaceOf = () => null, onPortalLinked, onRoomBuilt } = options;
    this.store = new Store(new SurfaceCache(surfaceOf));
    this.locator = new Locator(this.store);
    this.queries = new Queries(this.store);

    this.builder = new Builder(this.store, this.locator);
    this.objects = new ObjectEdits(this.store, this.builder, this.queries);
    this.builder.onLinked = onPortalLinked;
    this.builder.onBuilt = onRoomBuilt;
    this.culler = new Culler(this.store, this.locator);
    this.parts = { store: this.store, objects: this.objects, culler: this.culler, holes: this.builder.holes };
  }

  /** How many portals deep a view may see. Default: no limit. */
  get depthLimit(): number {
    return this.culler.walk.depthLimit;
  }
  set depthLimit(limit: number) {
    checkRange("depthLimit", limit, 0, Infinity);
    this.culler.walk.depthLimit = limit;
  }

  /** How far a roaming object may move before its rooms are looked up again. Default: 0.5. */
  get roamingExpansionMargin(): number {
    return this.builder.roamerPlacer.expansion;
  }
  set roamingExpansionMargin(margin: number) {
    checkRange("roamingExpansionMargin", margin, 0);
    this.builder.roamerPlacer.expansion = margin;
  }

  /** How views use the sets that `pvs` has worked out. Default: disabled. */
  get pvsMode(): PvsMode {
    return this.culler.pvsMode;
  }
  set pvsMode(mode: PvsMode) {
    if (!["disabled", "partial", "full"].includes(mode))
      throw new RangeError(`There is no PVS mode "${mode}".`);
    this.culler.pvsMode = mode;
  }

  createRoom(description: RoomDescription): number {
    checkRoom(description);
    const { handle } = this.store.rooms.create((next) => new RoomRecord(next, this.store.objects));
    this.updateRoom(handle, description);
    return handle;
  }

  /** Changing only `leaky` rebuilds nothing. */
  updateRoom(handle: number, changes: Partial<RoomDescription>): void {
    const { points, simplify, priority, leaky } = changes;
    const room = this.store.rooms.get(handle);
    checkRoom(changes);
    if (leaky !== undefined && leaky !== room.leaky) this.store.roomFilter?.invalidate(new Set([room]));
    room.leaky = leaky ?? room.leaky;
    if ((points ?? simplify ?? priority) === undefined) return;
    room.simplify = simplify ?? room.simplify;
    room.priority = priority ?? room.priority;
    room.newPoints = points ? new Float64Array(points) : (room.newPoints ?? room.ownHull?.corners ?? null);
    this.builder.reshape(room);
  }

  /**
   * Moves rooms as one, with the portals that start in them and the still objects that belong to them, for far less
   * than describing them again. `motion` takes old places to new ones, and `boundsOf` gives each object's new box.
   */
  moveRooms(handles: readonly number[], motion: Mat4, boundsOf: (object: number) => ArrayLike<number>): void {
    if (!allUsable(motion) || !(determinant(motion) > 0))
      throw new RangeError("A motion must be finite, and must not flatten or mirror.");
    const rooms = new Set(handles.map((handle) => this.store.rooms.get(handle)));
    this.commit();
    moveRooms(this.store, this.builder, rooms, motion, (object) => this.toBox(boundsOf(object)));
    this.commit();
  }

  /** The portals that start in it go with it. Its objects stay, and are given rooms by their places. */
  removeRoom(handle: number): void {
    const { store, builder } = this;
    const room = store.rooms.get(handle);
    for (const portal of [...room.portals]) {
      if (portal.from === room) {
        this.removePortal(portal.handle);
      } else {
        builder.markPortalDirty(portal);
        builder.setTarget(portal, null);
      }
    }
    this.objects.evict(room);
    builder.markDirty(room.hull?.bounds);
    builder.holes.roomRemoved(room);
    builder.rooms.delete(room);
    builder.changes.reshaped.delete(room);
    this.store.roomFilter?.invalidate(new Set([room]));
    room.ownHull = room.hull = null;
    room.removed = true;
    store.setReach(room, null);
    store.rooms.release(handle);
  }

  createPortal(description: PortalDescription): number {
    const from = this.store.rooms.get(description.from);
    const { points, to = null, active = true, twoWay = true, margin = 0, includeInHull = true } = description;
    checkRange("margin", margin, 0);
    const shape = shapeOf(points);
    const targets = this.targetsOf(to, from);
    const portal = this.store.portals.create((handle) => new PortalRecord(handle, from, shape));
    Object.assign(portal, { targets, active, twoWay, margin, includeInHull });
    from.portals.push(portal);
    this.builder.markPortalDirty(portal);
    return portal.handle;
  }

  /** Opening and closing a portal, or changing `twoWay`, rebuilds nothing. */
  updatePortal(handle: number, changes: Partial<Omit<PortalDescription, "from">>): void {
    const portal = this.store.portals.get(handle);
    const { points, to, margin = portal.margin, includeInHull = portal.includeInHull } = changes;
    checkRange("margin", margin, 0);
    const shape = points && shapeOf(points);
    if (to !== undefined) portal.targets = this.targetsOf(to, portal.from);
    if (shape) {
      this.builder.markPortalDirty(portal);
      portal.shape = shape;
    }
    if (points || to !== undefined || margin !== portal.margin || includeInHull !== portal.includeInHull) {
      this.builder.markPortalDirty(portal);
    }
    if (margin !== portal.margin)
      this.builder.markDirty(padBox(boxAt(portal.shape.bounds, 0), Math.max(margin, portal.margin)));
    portal.margin = margin;
    portal.includeInHull = includeInHull;
    portal.active = changes.active ?? portal.active;
    if (changes.twoWay === undefined || changes.twoWay === portal.twoWay) return;
    portal.twoWay = changes.twoWay;
    if (portal.to) this.store.roomFilter?.invalidate(new Set([portal.to]));
  }

  removePortal(handle: number): void {
    const portal = this.store.portals.get(handle);
    this.builder.markPortalDirty(portal);
    this.builder.setTarget(portal, null);
    this.builder.portals.delete(portal);
    removeUnordered(portal.from.portals, portal);
    this.store.portals.release(handle);
  }

  createObject(description: ObjectDescription): number {
    return this.objects.create(description);
  }

  /** Cheap for a roaming object. A still one is placed afresh, and its surface is asked for again. */
  moveObject(object: number, bounds: ArrayLike<number>): void {
    this.objects.move(object, bounds);
  }

  /** Whether an object's box is the given one, but for rounding. */
  isObjectAt(object: number, bounds: ArrayLike<number>): boolean {
    return this.objects.isAt(object, bounds);
  }

  removeObject(object: number): void {
    this.objects.remove(object);
  }

  /** Works out the changes made so far. Every query does this first, so it is needed only to choose the moment. */
  commit(): void {
    this.builder.commit();
  }

  /** Finds what a camera may see. It allocates nothing once its lists have grown. */
  cull(viewProjection: Mat4, options: ViewOptions = DEFAULT_VIEW): CullResult {
    this.commit();
    this.store.surfaces.trim();
    this.culler.cull(viewProjection, options);
    return this.culler;
  }

  /** Culls a view that starts in these rooms wherever its eye is, as a mirror's does. With none, only the frustum culls. It uses no occluders. */
  cullFrom(rooms: HandleList, viewProjection: Mat4, depth: DepthConvention = DEFAULT_VIEW): CullResult {
    this.commit();
    this.culler.cull(viewProjection, depth, rooms);
    return this.culler;
  }

  /** The objects whose boxes reach inside all of the first `count` planes, where ax + by + cz + d >= 0. The list is reused. */
  objectsWithin(planes: Float64Array, count: number): HandleList {
    this.commit();
    return this.queries.objectsWithin(planes, count);
  }

  /** As `getRoomsOf`, but in no order and in a list that is reused. */
  roomsListing(object: number): HandleList {
    this.objects.check(object);
    this.commit();
    return this.queries.roomsListing(object);
  }

  /** Whether a room's hull comes to a plane with a unit normal. */
  reachesPlane(room: number, plane: Float64Array): boolean {
    this.commit();
    return this.queries.reachesPlane(this.store.rooms.get(room), plane);
  }

  /** Whether a still object is large enough to be a wall of the room that it belongs to. */
  isWall(object: number): boolean {
    this.objects.check(object);
    return this.queries.isWall(object);
  }

  getBoundsOf(object: number, out: Float64Array): Float64Array {
    this.objects.check(object);
    copyBox(this.store.objects.bounds, object * 6, out, 0);
    return out;
  }

  /** Whether the view last culled may see into a box. */
  sees(bounds: ArrayLike<number>): boolean {
    return this.culler.sees(this.toBox(bounds));
  }

  /** The rooms whose hulls a box touches. The list is reused by the next query. */
  roomsTouching(bounds: ArrayLike<number>): HandleList {
    this.commit();
    return this.culler.roomsTouching(this.toBox(bounds));
  }

  /** The room that most likely holds a point, or null. */
  roomAt(x: number, y: number, z: number): number | null {
    this.commit();
    const rooms = this.locator.locate(Float64Array.of(x, y, z), 0);
    return rooms.length > 0 ? rooms.data[0] : null;
  }

  /** The rooms from which an object can be seen directly, its own first. None if portals do not cull it. */
  getRoomsOf(object: number): number[] {
    this.objects.check(object);
    this.commit();
    const { rooms, home } = this.store.objects;
    const handles = rooms[object].map((room) => room.handle).filter((handle) => handle !== NONE);
    return handles.sort((a, b) => Number(b === home[object]) - Number(a === home[object]));
  }

  /** The room that a still object was given, unless that has been removed. */
  getOwnerOf(object: number): number | null {
    this.objects.check(object);
    const owner = this.store.objects.ownerOf(object);
    return owner === NONE ? null : owner;
  }

  /** The objects that can be seen directly from inside a room. */
  getObjectsIn(room: number): number[] {
    this.commit();
    const { statics, roamers } = this.store.rooms.get(room);
    return [...statics.toArray(), ...roamers];
  }

  getPortalLink(handle: number): PortalLink {
    this.commit();
    const portal = this.store.portals.get(handle);
    return { to: portal.to?.handle ?? null, facing: portal.facing };
  }

  /** About how far a portal stands off the points of the farther of its rooms. */
  getPortalGap(handle: number): number {
    this.commit();
    return gapOf(this.store.portals.get(handle));
  }

  /** Null for a room with no points and no portals. */
  getHull(room: number): HullShape | null {
    this.commit();
    const { hull } = this.store.rooms.get(room);
    return hull && describeHull(hull.faces(), hull.tolerance);
  }

  /** Where a room's hull shares more than `threshold` cubic units with another of the same priority. */
  getOverlaps(room: number, threshold = 0): RoomOverlap[] {
    this.commit();
    return findOverlaps(this.store, this.store.rooms.get(room), threshold);
  }

  private targetsOf(to: number | readonly number[] | null, from: RoomRecord): readonly RoomRecord[] | null {
    if (to === null) return null;
    const targets = (typeof to === "number" ? [to] : to).map((handle) => this.store.rooms.get(handle));
    if (targets.includes(from)) throw new RangeError("A portal cannot lead to the room that it starts in.");
    return targets.length === 1 ? targets[0].alone : targets;
  }

  private toBox(bounds: ArrayLike<number>): Float64Array {
    checkBounds(bounds);
    for (let k = 0; k < 6; k++) this.box[k] = bounds[k];
    return this.box;
  }
}
