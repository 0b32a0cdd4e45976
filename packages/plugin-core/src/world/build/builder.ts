import { boxEncloses, boxesOverlap, clearBox, encloseBox, padBox } from "../../geometry/box.js";
import { Hull } from "../../geometry/hull.js";
import { flatten, toVectors, type Vec3 } from "../../geometry/vector.js";
import { IntList, removeUnordered } from "../../util/int-list.js";
import { runToEnd } from "../../util/slices.js";
import { measureEnclosure } from "../locate/enclosure.js";
import type { Locator } from "../locate/locator.js";
import { NO_ROOMS, ObjectFlag } from "../model/object-table.js";
import type { PortalRecord, RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";
import { Changes, padded } from "./changes.js";
import { HoleEdits } from "./hole-edits.js";
import { Linker, searchBox } from "./linker.js";
import { RoamerPlacer } from "./roamer-placer.js";
import { StaticPlacer } from "./static-placer.js";

/** Collects changes, and on `commit` works out again only what lies near them. */
export class Builder {
  readonly roamerPlacer: RoamerPlacer;
  readonly holes: HoleEdits;
  /** Rooms whose hull, walls or portals changed. */
  readonly rooms = new Set<RoomRecord>();
  /** Portals to link and orient. */
  readonly portals = new Set<PortalRecord>();
  readonly roamers = new IntList();
  readonly changes = new Changes();
  /** Told of each portal that a commit linked, and then of each room that it rebuilt. */
  onLinked: ((portal: number) => void) | undefined;
  onBuilt: ((room: number) => void) | undefined;

  private readonly linker: Linker;
  private readonly staticPlacer: StaticPlacer;

  constructor(
    private readonly store: Store,
    private readonly locator: Locator,
  ) {
    this.holes = new HoleEdits(store);
    this.linker = new Linker(store);
    this.staticPlacer = new StaticPlacer(store, locator);
    this.roamerPlacer = new RoamerPlacer(store, locator);
  }

  markDirty(box: Float64Array | undefined): void {
    if (box) this.changes.boxes.push(box);
  }

  reshape(room: RoomRecord): void {
    this.rooms.add(room);
    this.changes.reshaped.add(room);
  }

  /** What is found within about a portal's own size of it may depend on it. */
  markPortalDirty(portal: PortalRecord): void {
    if (!this.changes.reshaped.has(portal.from)) this.markDirty(padded(portal.shape.bounds, 0.25));
    this.portals.add(portal);
    this.rooms.add(portal.from);
    if (portal.to) this.rooms.add(portal.to);
  }

  setTarget(portal: PortalRecord, to: RoomRecord | null): void {
    if (portal.to === to) return;
    if (portal.to) {
      removeUnordered(portal.to.portals, portal);
      this.rooms.add(portal.to);
    }
    portal.to = to;
    if (to) {
      to.portals.push(portal);
      this.rooms.add(to);
    }
  }

  commit(): void {
    if (this.rooms.size + this.portals.size + this.changes.objects.size + this.changes.boxes.length > 0)
      runToEnd(this.rebuild());
    const { roamers } = this;
    const { objects } = this.store;
    for (let i = 0; i < roamers.length; i++) {
      if (objects.is(roamers.data[i], ObjectFlag.Roaming)) this.roamerPlacer.place(roamers.data[i]);
    }
    roamers.length = 0;
  }

  /** Yields after each room, portal or object of each stage. Nothing may change the world until it is done. */
  *rebuild(): Generator<void> {
    this.store.revision++;
    for (const room of this.changes.carried) this.fitReach(room);
    yield* this.buildOwnHulls();
    yield* this.linkPortals();
    yield* this.buildHulls();
    yield* this.placeStatics();
    this.store.roomFilter?.invalidate(this.rooms);
    this.store.roomFilter?.forgetShapes(this.changes.carried);
    const built = [...this.rooms];
    const linked = [...this.portals];
    this.rooms.clear();
    this.portals.clear();
    this.changes.clear();
    this.store.surfaces.clear();
    for (const portal of linked) this.onLinked?.(portal.handle);
    for (const room of built) this.onBuilt?.(room.handle);
  }

  private *buildOwnHulls(): Generator<void> {
    for (const room of this.rooms) {
      this.store.lowestPriority = Math.min(this.store.lowestPriority, room.priority);
      room.statics.optimize();
      if (!room.newPoints) continue;
      this.markDirty(room.hull?.bounds);
      room.ownHull = room.newPoints.length > 0 ? Hull.around(room.newPoints, room.simplify) : null;
      room.newPoints = null;
      if (room.ownHull) room.ownHull.inside = room.cells;
      this.markDirty(room.ownHull?.bounds);
      for (const portal of room.portals) this.portals.add(portal);
      yield this.fitReach(room);
    }
    this.store.roomIndex.optimize();
  }

  private *linkPortals(): Generator<void> {
    for (const box of this.changes.boxes) {
      for (const room of this.store.roomsNear(box, 0)) {
        for (const portal of room.portals) {
          const isCarried =
            this.changes.carried.has(portal.from) && portal.to && this.changes.carried.has(portal.to);
          if (portal.targets?.length !== 1 && !isCarried) this.portals.add(portal);
        }
      }
    }
    for (const portal of this.portals) {
      const { facing, to } = portal;
      this.setTarget(portal, this.linker.findTarget(portal));
      portal.facing = this.linker.findFacing(portal);
      if (portal.facing !== facing || portal.to !== to) this.markPortalDirty(portal);
      yield;
    }
  }

  private *buildHulls(): Generator<void> {
    for (const room of this.rooms) {
      // Sorted, so that the result does not depend on the order of the changes.
      room.portals = room.portals.toSorted(byPlace);
      const before = room.hull;
      room.hull = room.cells ? room.ownHull : hullWithPortals(room);
      room.fillsHull = null;
      if (!isSameHull(before, room.hull)) this.changes.reshaped.add(room);
      if (before && !(room.hull && boxEncloses(room.hull.bounds, 0, before.bounds, 0)))
        this.markDirty(before.bounds);
      yield this.fitReach(room);
    }
    this.store.roomIndex.optimize();
    for (const room of this.rooms) {
      const before = room.enclosure;
      room.enclosure = measureEnclosure(room, this.locator.probe);
      if (room.enclosure !== before) this.changes.reshaped.add(room);
      yield;
    }
  }

  private *placeStatics(): Generator<void> {
    const { store, changes } = this;
    const { carried, reshaped } = changes;
    const statics = new Set(changes.objects);
    const addStaticsNear = (room: RoomRecord, box: Float64Array): void => {
      for (const object of store.staticsNear(room, box, 0)) statics.add(object);
    };
    const boxes = new Set(changes.boxes);
    for (const room of reshaped) {
      carried.delete(room);
      for (const object of room.statics.toArray()) statics.add(object);
      if (room.hull) boxes.add(room.hull.bounds);
    }
    const all = clearBox(new Float64Array(6), 0);
    for (const box of boxes) {
      const near = padded(box);
      encloseBox(all, 0, near, 0);
      for (const room of [store.outside, ...store.roomsNear(near, 0)]) {
        room.cells?.forget(near, 0);
        if (!reshaped.has(room) && !carried.has(room)) addStaticsNear(room, near);
      }
    }
    for (const room of carried) {
      const others = room.indexed ? store.roomsNear(store.reach.bounds, room.handle * 6) : [];
      for (const other of others)
        if (!carried.has(other) && other.hull) addStaticsNear(room, padded(other.hull.bounds));
    }
    padBox(all, 2 * this.roamerPlacer.expansion);
    for (const object of store.roamers)
      if (boxesOverlap(all, 0, store.objects.bounds, object * 6)) this.roamers.push(object);

    // Autoplacing reads the rooms' lists, so objects with no room of their own leave them first and go last.
    const roomless = [...statics].filter((object) => !store.objects.is(object, ObjectFlag.Owned));
    for (const object of roomless) {
      store.list(object, NO_ROOMS);
      statics.delete(object);
    }
    const filled = new Set<RoomRecord>();
    for (const batch of [[...statics], roomless]) {
      const placed: (readonly RoomRecord[])[] = [];
      for (const object of batch) yield void placed.push(this.staticPlacer.place(object, changes));
      batch.forEach((object, i) => {
        store.list(object, placed[i]);
        this.holes.objectPlaced(object);
        for (const room of placed[i]) filled.add(room);
        this.stretchReach(placed[i][0], object);
      });
      for (const room of filled) room.statics.optimize();
    }
    for (const room of new Set([...filled, ...this.rooms])) this.holes.forgetOpenings(room);
    store.roomIndex.optimize();
  }

  private fitReach(room: RoomRecord): void {
    const { objects } = this.store;
    const box = clearBox(new Float64Array(6), 0);
    for (const hull of [room.ownHull, room.hull]) if (hull) encloseBox(box, 0, hull.bounds, 0);
    for (const portal of room.portals) {
      if (portal.from === room && portal.targets?.length !== 1) encloseBox(box, 0, searchBox(portal), 0);
    }
    for (const object of room.statics.toArray()) {
      if (objects.home[object] === room.handle) encloseBox(box, 0, objects.bounds, object * 6);
    }
    this.store.setReach(room, box[0] <= box[3] ? box : null);
  }

  private stretchReach(home: RoomRecord, object: number): void {
    const { reach, objects, outside } = this.store;
    if (
      home === outside ||
      (home.indexed && boxEncloses(reach.bounds, home.handle * 6, objects.bounds, object * 6))
    )
      return;
    this.fitReach(home);
  }
}

function isSameHull(a: Hull | null, b: Hull | null): boolean {
  return (
    a === b ||
    (a?.planes.length === b?.planes.length && a!.planes.every((value, i) => value === b!.planes[i]))
  );
}

function byPlace({ shape: a }: PortalRecord, { shape: b }: PortalRecord): number {
  for (let k = 0; k < 6; k++) if (a.bounds[k] !== b.bounds[k]) return a.bounds[k] - b.bounds[k];
  return 0;
}

function hullWithPortals({ ownHull, portals, simplify }: RoomRecord): Hull | null {
  const openings: Vec3[] = [];
  for (const { includeInHull, shape } of portals) if (includeInHull) openings.push(...shape.corners);
  const isInside = (corner: Vec3): boolean => ownHull!.excess(corner, 0) <= ownHull!.tolerance;
  if (openings.length === 0 || (ownHull?.exact && openings.every(isInside))) return ownHull;
  return Hull.around(flatten(toVectors(ownHull?.corners ?? []).concat(openings)), simplify);
}
