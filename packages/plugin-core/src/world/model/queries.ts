import { boxDiagonal, type Boxes, type Volume } from "../../geometry/box.js";
import { IntList } from "../../util/int-list.js";
import { Marks } from "../../util/marks.js";
import { planesTouchBox } from "../../geometry/planes.js";
import { NONE } from "./handle-list.js";
import type { RoomRecord } from "./records.js";
import type { Store } from "./store.js";

/** Questions that passes ask on every frame, whatever the portals show. Each list is reused by the next of its kind. */
export class Queries implements Volume {
  private planes: Float64Array = new Float64Array(0);
  private planeCount = 0;
  private readonly rooms = new IntList();
  private readonly objects = new IntList();
  private readonly found = new Marks();

  constructor(private readonly store: Store) {}

  objectsWithin(planes: Float64Array, count: number): IntList {
    const { store, rooms, objects, found } = this;
    this.planes = planes;
    this.planeCount = count;
    rooms.length = objects.length = 0;
    store.roomIndex.collect(this, rooms);
    for (let i = 0; i < rooms.length; i++) store.rooms.get(rooms.data[i]).statics.collect(this, objects);
    store.outside.statics.collect(this, objects);
    for (let i = 0; i < store.roamers.length; i++) {
      if (this.touches(store.objects.bounds, store.roamers[i] * 6)) objects.push(store.roamers[i]);
    }
    found.reset(store.objects.extent);
    let kept = 0;
    for (let i = 0; i < objects.length; i++)
      if (found.add(objects.data[i])) objects.data[kept++] = objects.data[i];
    objects.length = kept;
    return objects;
  }

  roomsListing(object: number): IntList {
    const listed = this.store.objects.rooms[object];
    this.rooms.length = 0;
    for (let i = 0; i < listed.length; i++) if (listed[i].handle !== NONE) this.rooms.push(listed[i].handle);
    return this.rooms;
  }

  isWall(object: number): boolean {
    const { objects, rooms } = this.store;
    const owner = objects.ownerOf(object);
    const hull = owner === NONE ? null : rooms.get(owner).hull;
    return hull !== null && boxDiagonal(objects.bounds, object * 6) > boxDiagonal(hull.bounds, 0) / 4;
  }

  /** A mirror's plane is often given a little off the wall that it hangs on, so one close by counts. */
  reachesPlane({ hull }: RoomRecord, plane: Float64Array): boolean {
    if (!hull) return false;
    const { corners } = hull;
    const slack = boxDiagonal(hull.bounds, 0) / 100;
    let sides = 0;
    for (let at = 0; at < corners.length; at += 3) {
      const side =
        plane[0] * corners[at] + plane[1] * corners[at + 1] + plane[2] * corners[at + 2] + plane[3];
      sides |= (side > -slack ? 1 : 0) | (side < slack ? 2 : 0);
    }
    return sides === 3;
  }

  touches(boxes: Boxes, at: number): boolean {
    return planesTouchBox(this.planes, this.planeCount, boxes, at);
  }
}
