import { boxEncloses, BoxVolume, copyBox, type Boxes } from "../../geometry/box.js";
import { Bvh } from "../../geometry/bvh.js";
import { DenseSet } from "../../util/dense-set.js";
import { grown, IntList, removeUnordered } from "../../util/int-list.js";
import type { Hole } from "./hole.js";
import { NONE } from "./handle-list.js";
import { ObjectFlag, ObjectTable } from "./object-table.js";
import { RoomRecord, type PortalRecord } from "./records.js";
import type { RoomFilter } from "./room-filter.js";
import type { SurfaceCache } from "./surface-cache.js";

/** Records by handle. A freed handle is used again. */
export class Slots<T> {
  readonly items: (T | null)[] = [];
  private readonly free: number[] = [];

  constructor(private readonly kind: string) {}

  create(make: (handle: number) => T): T {
    const handle = this.free.pop() ?? this.items.length;
    return (this.items[handle] = make(handle));
  }

  get(handle: number): T {
    const item = this.items[handle];
    if (!item) throw new RangeError(`There is no ${this.kind} ${handle}.`);
    return item;
  }

  release(handle: number): void {
    this.items[handle] = null;
    this.free.push(handle);
  }
}

/** What a world holds, and the ways to look it up. The algorithms are elsewhere. */
export class Store {
  readonly objects = new ObjectTable();
  readonly rooms = new Slots<RoomRecord>("room");
  readonly portals = new Slots<PortalRecord>("portal");
  /** Lists the objects that portals do not cull. */
  readonly outside = new RoomRecord(NONE, this.objects);
  readonly roamers: number[] = [];
  /** The holes of static objects that are still there. */
  readonly holeOf = new Map<number, Hole>();
  /** Null unless the world has a PVS. */
  roomFilter: RoomFilter | null = null;
  /** Told of each static object that moves, alone or carried by its room, or is removed. */
  onStaticWithdrawn: ((object: number, isCarried?: boolean) => void) | null = null;
  /** Goes up with each commit that changes a room, a portal or a static object. */
  revision = 0;
  /** The objects that occluders do not hide. */
  readonly unoccluded = new DenseSet<number>();
  /** Per room, the box around its hull, its objects, and wherever its portals might find another room. */
  readonly reach = { bounds: new Float64Array(0) };
  readonly roomIndex = new Bvh(this.reach);
  /** No room has a lower priority than this. */
  lowestPriority = Infinity;
  private readonly query = new BoxVolume();
  private readonly found = new IntList();

  constructor(readonly surfaces: SurfaceCache) {}

  setReach(room: RoomRecord, box: Float64Array | null): void {
    const { bounds } = this.reach;
    const at = room.handle * 6;
    if (room.indexed && box && boxEncloses(box, 0, bounds, at) && boxEncloses(bounds, at, box, 0)) return;
    if (room.indexed) this.roomIndex.remove(room.handle);
    room.indexed = box !== null;
    if (!box) return;
    this.reach.bounds = grown(bounds, at + 6);
    copyBox(box, 0, this.reach.bounds, at);
    this.roomIndex.add(room.handle);
  }

  /** The rooms whose reach overlaps a box. */
  roomsNear(boxes: Boxes, at: number): RoomRecord[] {
    return this.search(this.roomIndex, boxes, at).map((handle) => this.rooms.get(handle));
  }

  /** The still objects that a room lists and that overlap a box. */
  staticsNear(room: RoomRecord, boxes: Boxes, at: number): number[] {
    return this.search(room.statics, boxes, at);
  }

  /** Makes these rooms, and no others, list an object. */
  list(object: number, rooms: readonly RoomRecord[]): void {
    const before = this.objects.rooms[object];
    const roaming = this.objects.is(object, ObjectFlag.Roaming);
    for (const room of before) {
      if (rooms.includes(room)) continue;
      if (roaming) removeUnordered(room.roamers, object);
      else room.statics.remove(object);
      if (!roaming) room.cells?.forget(this.objects.bounds, object * 6);
    }
    for (const room of rooms) {
      if (before.includes(room)) continue;
      if (roaming) room.roamers.push(object);
      else room.statics.add(object);
      if (!roaming) room.cells?.forget(this.objects.bounds, object * 6);
    }
    this.objects.rooms[object] = rooms.length === 1 ? rooms[0].alone : rooms;
  }

  private search(index: Bvh, boxes: Boxes, at: number): number[] {
    this.found.length = 0;
    index.collect(this.query.set(boxes, at), this.found);
    return this.found.toArray();
  }
}
