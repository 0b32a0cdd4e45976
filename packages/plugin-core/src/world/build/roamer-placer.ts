import {
  boxEncloses,
  boxesOverlap,
  BoxVolume,
  enclosePoint,
  clearBox,
  storeBox,
} from "../../geometry/box.js";
import { grown, IntList } from "../../util/int-list.js";
import type { Locator } from "../locate/locator.js";
import { NONE } from "../model/handle-list.js";
import { ObjectFlag } from "../model/object-table.js";
import type { RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

/**
 * Keeps moving objects listed in the rooms that they touch. Each has a fat box, a box somewhat
 * larger than itself, and is placed again only when it leaves that.
 */
export class RoamerPlacer {
  /** How much larger the fat box is. */
  expansion = 0.5;
  private fatBoxes = new Float32Array(0);
  private readonly fatBox = new BoxVolume();
  private readonly centre = new Float64Array(3);
  private readonly corner = new Float64Array(3);
  private readonly touched = new IntList();

  constructor(
    private readonly store: Store,
    private readonly locator: Locator,
  ) {}

  isWithinFatBox(object: number): boolean {
    return boxEncloses(this.fatBoxes, object * 6, this.store.objects.bounds, object * 6);
  }

  place(object: number): void {
    const { store, centre, touched } = this;
    const { objects } = store;
    const { box } = this.fatBox;
    const at = object * 6;
    for (let k = 0; k < 3; k++) {
      centre[k] = (objects.bounds[at + k] + objects.bounds[at + k + 3]) / 2;
      box[k] = objects.bounds[at + k] - this.expansion;
      box[k + 3] = objects.bounds[at + k + 3] + this.expansion;
    }
    const home = objects.is(object, ObjectFlag.Global) ? null : this.findHome(object);
    objects.home[object] = home ? home.handle : NONE;
    touched.length = 0;
    if (home) this.findTouched(object, home);
    this.fatBoxes = grown(this.fatBoxes, at + 6);
    storeBox(box, this.fatBoxes, at);

    if (!home) store.list(object, store.outside.alone);
    else if (!this.isListedAsTouched(object)) store.list(object, this.touchedRooms());
  }

  /** Where rooms overlap, an object stays in the one that it was in. */
  private findHome(object: number): RoomRecord | null {
    const { locator, centre } = this;
    const { rooms, objects } = this.store;
    const candidates = locator.findCandidates(centre, 0);
    if (candidates.length === 0) return null;
    const holders =
      candidates.length > 1 && locator.locate(centre, 0).length > 0 ? locator.rooms : candidates;
    const likeliest = rooms.get(holders.data[0]);
    const last = holders.includes(objects.home[object]) ? rooms.get(objects.home[object]) : likeliest;
    return last.priority === likeliest.priority ? last : likeliest;
  }

  private findTouched(object: number, home: RoomRecord): void {
    const { store, locator, fatBox, touched } = this;
    const { candidates, rooms: holders } = locator;
    const shutIn = candidates.length > 1 && holders.length > 0 && holders.length < candidates.length;
    const confined = shutIn && this.confine(object, home);
    store.roomIndex.collect(fatBox, touched);
    let count = 0;
    for (let i = 0; i < touched.length; i++) {
      const room = store.rooms.get(touched.data[i]);
      if (room !== home) {
        if (!room.hull?.touches(fatBox.box, 0)) continue;
        const around = confined && candidates.includes(room.handle) && !holders.includes(room.handle);
        if (around && !this.touchesPortalOf(room)) continue;
      }
      touched.data[count++] = room.handle;
    }
    touched.length = count;
  }

  /** Shrinks the fat box to the space that the probe found free; false if the object itself sticks out of that. */
  private confine(object: number, home: RoomRecord): boolean {
    const { centre, corner } = this;
    const { bounds } = this.store.objects;
    const { distance } = this.locator.probe;
    const at = object * 6;
    for (let index = 0; index < 8; index++) {
      for (let k = 0; k < 3; k++) corner[k] = bounds[at + k + 3 * ((index >> k) & 1)];
      if (!home.hull!.holds(corner, 0)) return false;
    }
    for (let ray = 0; ray < 6; ray++) {
      if (distance[ray] < 0.99 * (bounds[at + 3 + (ray >> 1)] - centre[ray >> 1])) return false;
    }
    const box = clearBox(this.fatBox.box, 0);
    for (let side = 0; side < 2; side++) {
      for (let k = 0; k < 3; k++) {
        const half = bounds[at + k + 3] - centre[k];
        const reach = Math.max(half, Math.min(half + this.expansion, distance[k * 2 + side]));
        corner[k] = centre[k] + (side ? -reach : reach) * (1 + 1e-9);
      }
      enclosePoint(box, 0, corner, 0);
    }
    return true;
  }

  private touchesPortalOf({ portals }: RoomRecord): boolean {
    for (let i = 0; i < portals.length; i++) {
      if (boxesOverlap(portals[i].shape.bounds, 0, this.fatBox.box, 0)) return true;
    }
    return false;
  }

  private isListedAsTouched(object: number): boolean {
    const listed = this.store.objects.rooms[object];
    for (let i = 0; i < listed.length; i++) if (!this.touched.includes(listed[i].handle)) return false;
    return listed.length === this.touched.length;
  }

  private touchedRooms(): readonly RoomRecord[] {
    const { rooms } = this.store;
    const { touched } = this;
    return touched.length === 1
      ? rooms.get(touched.data[0]).alone
      : touched.toArray().map((room) => rooms.get(room));
  }
}
