import {
  boxAt,
  boxDiagonal,
  boxesOverlap,
  FLOAT32_ERROR,
  padBox,
  storeBox,
  toleranceOf,
} from "../geometry/box.js";
import { removeUnordered } from "../geometry/int-list.js";
import type { Mat4 } from "../geometry/matrix.js";
import type { Surface } from "../geometry/triangle-mesh.js";
import { allUsable, MAX_COORDINATE } from "../geometry/vector.js";
import { Builder } from "./builder.js";
import { Culler, type CullResult } from "./culler.js";
import { describeHull, explainObject, findOverlaps, gapOf, traceView } from "./inspect.js";
import type { HullShape, ObjectExplanation, RoomOverlap, ViewTrace } from "./inspect.js";
import { Locator } from "./locator.js";
import { NO_ROOMS, NONE, ObjectFlag } from "./object-table.js";
import { PortalRecord, PortalShape, RoomRecord } from "./records.js";
import { Store } from "./store.js";
import { SurfaceCache } from "./surface-cache.js";
import type { DepthConvention } from "./view.js";

export interface WorldOptions {
  /**
   * Gives the triangles of a still object, or null if it has none. With them, objects sprawl by their
   * real shape and concave rooms are told apart; without, boxes and hulls decide. The world keeps few
   * surfaces, so it may ask again at any time.
   */
  readonly surfaceOf?: (object: number) => Surface | null;
  /** Called during a commit for each portal whose target and facing were worked out. */
  readonly onPortalLinked?: (portal: number) => void;
  /** Called during a commit for each room whose hull was worked out. */
  readonly onRoomBuilt?: (room: number) => void;
}

export interface RoomDescription {
  /** x, y and z of each point that the hull must hold. */
  readonly points: ArrayLike<number>;
  /** From 0, the tightest hull, to 1, the fewest planes. Default: 0. */
  readonly simplify?: number;
  /** A room may lie inside one of lower priority. Default: 0. */
  readonly priority?: number;
  /** Whether it has an opening with no portal, so that a view into it may go on to anywhere. Default: false. */
  readonly leaky?: boolean;
}

export interface PortalDescription {
  /** The room that it leads out of. */
  readonly from: number;
  /** x, y and z of each corner, in order around it. Either winding will do. */
  readonly points: ArrayLike<number>;
  /** The room that it leads to, or several to choose the one it opens onto. Default: null, any that it opens onto. */
  readonly to?: number | readonly number[] | null;
  /** Whether it is open. Default: true. */
  readonly active?: boolean;
  /** Whether it is also seen through from `to`. Default: true. */
  readonly twoWay?: boolean;
  /** How far a still object may reach through without being listed on the other side. Default: 0. */
  readonly margin?: number;
  /** Whether the hulls of its rooms stretch to hold it. Default: true. */
  readonly includeInHull?: boolean;
}

export interface ObjectDescription {
  /** Least x, y and z, then greatest. */
  readonly bounds: ArrayLike<number>;
  /** For a still object, the room that it belongs to; for a roaming one, where it starts if rooms overlap. Default: found from its place. */
  readonly room?: number | null;
  /** Whether it will be moved often. Default: false. */
  readonly roaming?: boolean;
  /** Whether only the frustum may cull it. Default: false. */
  readonly global?: boolean;
  /** For a still object with no `room`, the priority of the room to prefer. Default: 0, the highest. */
  readonly autoplacePriority?: number;
}

/** What the world made of a portal. */
export interface PortalLink {
  /** Null if it leads nowhere. */
  readonly to: number | null;
  /** 1 if its points wind anticlockwise about the way out of `from`, -1 if clockwise, 0 if nothing shows which. */
  readonly facing: number;
}

const DEFAULT_DEPTH: DepthConvention = {};

/**
 * Rooms, portals and objects by handle, culled from a view-projection matrix, with no engine.
 * Changes are cheap to make; they are worked out together at the next query or `commit`.
 */
export class World {
  private readonly store: Store;
  private readonly locator: Locator;
  private readonly builder: Builder;
  private readonly culler: Culler;

  constructor({ surfaceOf = () => null, onPortalLinked, onRoomBuilt }: WorldOptions = {}) {
    this.store = new Store(new SurfaceCache(surfaceOf));
    this.locator = new Locator(this.store);
    this.builder = new Builder(this.store, this.locator);
    this.builder.onLinked = onPortalLinked;
    this.builder.onBuilt = onRoomBuilt;
    this.culler = new Culler(this.store, this.locator);
  }

  /** How many portals deep a view may see. Default: no limit. */
  get depthLimit(): number {
    return this.culler.walk.depthLimit;
  }
  set depthLimit(limit: number) {
    this.culler.walk.depthLimit = limit;
  }

  /** How far a roaming object may move before its rooms are looked up again. Default: 0.5. */
  get roamingExpansionMargin(): number {
    return this.builder.roamerPlacer.expansion;
  }
  set roamingExpansionMargin(margin: number) {
    this.builder.roamerPlacer.expansion = margin;
  }

  createRoom(description: RoomDescription): number {
    checkPoints(description.points, "A room");
    const { handle } = this.store.rooms.create((next) => new RoomRecord(next, this.store.objects));
    this.updateRoom(handle, description);
    return handle;
  }

  /** Changing only `leaky` rebuilds nothing. */
  updateRoom(handle: number, { points, simplify, priority, leaky }: Partial<RoomDescription>): void {
    const room = this.store.rooms.get(handle);
    if (points) checkPoints(points, "A room");
    room.leaky = leaky ?? room.leaky;
    if ((points ?? simplify ?? priority) === undefined) return;
    room.simplify = simplify ?? room.simplify;
    room.priority = priority ?? room.priority;
    room.newPoints = points ? new Float64Array(points) : (room.newPoints ?? room.ownHull?.corners ?? null);
    this.builder.rooms.add(room);
  }

  /** The portals that start in it go with it. Its objects stay, and are given rooms by their places. */
  removeRoom(handle: number): void {
    const { store, builder } = this;
    const room = store.rooms.get(handle);
    for (const portal of [...room.portals]) {
      if (portal.from === room) {
        this.removePortal(portal.handle);
      } else {
        builder.setTarget(portal, null);
        builder.portals.add(portal);
        builder.rooms.add(portal.from);
      }
    }
    for (const object of [...room.statics.toArray(), ...room.roamers]) {
      const others = store.objects.rooms[object].filter((other) => other !== room);
      store.list(object, others);
      if (store.objects.is(object, ObjectFlag.Roaming)) builder.roamers.push(object);
      else builder.statics.add(object);
      if (store.objects.home[object] !== handle) continue;
      store.objects.home[object] = NONE;
      store.objects.flags[object] &= ~ObjectFlag.Owned;
    }
    builder.disturb(room.hull?.bounds);
    builder.rooms.delete(room);
    room.ownHull = room.hull = null;
    room.removed = true;
    store.setReach(room, null);
    store.rooms.release(handle);
  }

  createPortal(description: PortalDescription): number {
    const from = this.store.rooms.get(description.from);
    const { points, to = null, active = true, twoWay = true, margin = 0, includeInHull = true } = description;
    const shape = shapeOf(points);
    const targets = this.targetsOf(to, from);
    const portal = this.store.portals.create((handle) => new PortalRecord(handle, from, shape));
    Object.assign(portal, { targets, active, twoWay, margin, includeInHull });
    from.portals.push(portal);
    this.disturbPortal(portal);
    return portal.handle;
  }

  /** Opening and closing a portal, or changing `twoWay`, rebuilds nothing. */
  updatePortal(handle: number, changes: Partial<Omit<PortalDescription, "from">>): void {
    const portal = this.store.portals.get(handle);
    const { points, to, margin = portal.margin, includeInHull = portal.includeInHull } = changes;
    if (to !== undefined) portal.targets = this.targetsOf(to, portal.from);
    if (points) portal.shape = shapeOf(points);
    if (points || to !== undefined || margin !== portal.margin || includeInHull !== portal.includeInHull) {
      this.disturbPortal(portal);
    }
    portal.margin = margin;
    portal.includeInHull = includeInHull;
    portal.active = changes.active ?? portal.active;
    portal.twoWay = changes.twoWay ?? portal.twoWay;
  }

  removePortal(handle: number): void {
    const portal = this.store.portals.get(handle);
    this.builder.setTarget(portal, null);
    this.builder.portals.delete(portal);
    this.builder.rooms.add(portal.from);
    removeUnordered(portal.from.portals, portal);
    this.store.portals.release(handle);
  }

  createObject({ bounds, room = null, roaming, global, autoplacePriority = 0 }: ObjectDescription): number {
    const { store, builder } = this;
    const { objects } = store;
    checkBounds(bounds);
    const home = room === null ? null : store.rooms.get(room);
    const owned = home !== null && !roaming && !global;
    const object = objects.allocate();
    storeBox(bounds, objects.bounds, object * 6);
    objects.home[object] = room ?? NONE;
    objects.autoplacePriority[object] = autoplacePriority;
    objects.flags[object] =
      ObjectFlag.Alive |
      (roaming ? ObjectFlag.Roaming : 0) |
      (global ? ObjectFlag.Global : 0) |
      (owned ? ObjectFlag.Owned : 0);
    if (roaming) {
      store.roamers.push(object);
      builder.roamers.push(object);
    } else {
      builder.statics.add(object);
    }
    if (owned) {
      store.list(object, home.alone);
      builder.rooms.add(home);
    }
    return object;
  }

  /** Cheap for a roaming object. A still one is placed afresh, and its surface is asked for again. */
  moveObject(object: number, bounds: ArrayLike<number>): void {
    const { store, builder } = this;
    const { objects } = store;
    this.checkObject(object);
    checkBounds(bounds);
    const roaming = objects.is(object, ObjectFlag.Roaming);
    if (!roaming) this.withdrawStatic(object);
    storeBox(bounds, objects.bounds, object * 6);
    if (roaming) {
      if (!builder.roamerPlacer.isWithinLeeway(object)) builder.roamers.push(object);
      return;
    }
    builder.statics.add(object);
    if (objects.ownerOf(object) === NONE) return;
    const home = store.rooms.get(objects.home[object]);
    store.list(object, home.alone);
    builder.rooms.add(home);
  }

  /** Whether an object's box is the given one, but for rounding. */
  isObjectAt(object: number, bounds: ArrayLike<number>): boolean {
    const held = this.store.objects.bounds;
    for (let k = 0; k < 6; k++) {
      const size = held[object * 6 + 3 + (k % 3)] - held[object * 6 + (k % 3)];
      if (
        !(Math.abs(bounds[k] - held[object * 6 + k]) <= (Math.abs(bounds[k]) + size) * FLOAT32_ERROR + 1e-9)
      )
        return false;
    }
    return true;
  }

  removeObject(object: number): void {
    const { store } = this;
    this.checkObject(object);
    if (store.objects.is(object, ObjectFlag.Roaming)) {
      store.list(object, NO_ROOMS);
      removeUnordered(store.roamers, object);
    } else {
      this.withdrawStatic(object);
      this.builder.statics.delete(object);
    }
    store.objects.release(object);
  }

  /** Works out the changes made so far. Every query does this first, so it is needed only to choose the moment. */
  commit(): void {
    this.builder.commit();
  }

  /** Finds what a camera may see. It allocates nothing once its lists have grown. */
  cull(viewProjection: Mat4, depth: DepthConvention = DEFAULT_DEPTH): CullResult {
    this.commit();
    this.store.surfaces.trim();
    this.culler.cull(viewProjection, depth);
    return this.culler;
  }

  /** Culls, and records what became of each portal. */
  trace(viewProjection: Mat4, depth?: DepthConvention): ViewTrace {
    return traceView(this.culler, () => this.cull(viewProjection, depth));
  }

  /** Culls, and says why one object is drawn or not. */
  explain(object: number, viewProjection: Mat4, depth?: DepthConvention): ObjectExplanation {
    this.checkObject(object);
    this.cull(viewProjection, depth);
    return explainObject(this.store, this.culler, object);
  }

  /** The room that most likely holds a point, or null. */
  roomAt(x: number, y: number, z: number): number | null {
    this.commit();
    const rooms = this.locator.locate(Float64Array.of(x, y, z), 0);
    return rooms.length > 0 ? rooms.data[0] : null;
  }

  /** The rooms from which an object can be seen directly, its own first. None if portals do not cull it. */
  getRoomsOf(object: number): number[] {
    this.checkObject(object);
    this.commit();
    const { rooms, home } = this.store.objects;
    const handles = rooms[object].map((room) => room.handle).filter((handle) => handle !== NONE);
    return handles.sort((a, b) => Number(b === home[object]) - Number(a === home[object]));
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

  private checkObject(object: number): void {
    if (!this.store.objects.is(object, ObjectFlag.Alive))
      throw new RangeError(`There is no object ${object}.`);
  }

  private targetsOf(to: number | readonly number[] | null, from: RoomRecord): RoomRecord[] | null {
    if (to === null) return null;
    const targets = (typeof to === "number" ? [to] : to).map((handle) => this.store.rooms.get(handle));
    if (targets.includes(from)) throw new RangeError("A portal cannot lead to the room that it starts in.");
    return targets;
  }

  private disturbPortal(portal: PortalRecord): void {
    this.builder.portals.add(portal);
    this.builder.rooms.add(portal.from);
    if (portal.to) this.builder.rooms.add(portal.to);
  }

  /** An object that was a wall of its room may have hidden others' faces, or closed the room. */
  private withdrawStatic(object: number): void {
    const { store, builder } = this;
    const { bounds } = store.objects;
    const owner = store.objects.ownerOf(object);
    store.list(object, NO_ROOMS);
    store.surfaces.forget(object);
    if (owner === NONE) return;
    const room = store.rooms.get(owner);
    if (builder.rooms.has(room)) return;
    const box = padBox(boxAt(bounds, object * 6), 32 * toleranceOf(bounds, object * 6));
    const isLarge = !room.hull || boxDiagonal(box, 0) > boxDiagonal(room.hull.bounds, 0) / 4;
    if (isLarge) builder.rooms.add(room);
    else if (
      store.roomsNear(box, 0).some((r) => r !== room && r.hull && boxesOverlap(r.hull.bounds, 0, box, 0))
    ) {
      builder.disturb(box);
    }
  }
}

function checkPoints(points: ArrayLike<number>, subject: string): void {
  if (points.length % 3 !== 0 || !allUsable(points)) {
    throw new RangeError(
      `${subject} takes three numbers for each point, all finite and within ±${MAX_COORDINATE}.`,
    );
  }
}

function checkBounds(bounds: ArrayLike<number>): void {
  if (
    bounds.length !== 6 ||
    !allUsable(bounds) ||
    bounds[0] > bounds[3] ||
    bounds[1] > bounds[4] ||
    bounds[2] > bounds[5]
  ) {
    throw new RangeError("An object's bounds are six finite numbers: least x, y and z, then greatest.");
  }
}

function shapeOf(points: ArrayLike<number>): PortalShape {
  checkPoints(points, "A portal");
  const shape = PortalShape.from(points);
  if (!shape) throw new RangeError("A portal's points must enclose an area.");
  return shape;
}
