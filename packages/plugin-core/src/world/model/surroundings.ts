import { BoxVolume } from "../../geometry/box.js";
import { MAX_COORDINATE } from "../../geometry/vector.js";
import { IntList } from "../../util/int-list.js";
import { Marks } from "../../util/marks.js";
import type { HandleList } from "./handle-list.js";
import type { RoomRecord } from "./records.js";
import type { Store } from "./store.js";

/** Where there are no rooms to go by, about this many of the nearest objects count as the surroundings. */
const NEAREST_COUNT = 128;
const NEAR_METRES = 3;

/** Finds what is in and next to some rooms. Each list is reused by the next call. */
export class Surroundings {
  private readonly found = new IntList();
  private readonly visited = new Marks();
  private readonly query = new BoxVolume();
  /** Half the size of a box that held about the right number of objects the last time. */
  private readonly reach = Float64Array.of(1);

  constructor(private readonly store: Store) {}

  /** The static objects of these rooms and of those one portal away, and the nearest of those that are in no room. */
  staticsAround(rooms: HandleList, eye: Float64Array): HandleList {
    const { store, found, visited } = this;
    this.findNearestRoomless(eye);
    visited.reset(store.rooms.items.length);
    for (let i = 0; i < rooms.length; i++) {
      const room = store.rooms.get(rooms.data[i]);
      this.addRoom(room, eye);
      for (let p = 0; p < room.portals.length; p++) {
        const next = room.portals[p].across(room);
        if (next) this.addRoom(next, eye);
      }
    }
    return found;
  }

  /** The portals that lead out of a room or into it. */
  portalsOf(room: number): HandleList {
    const { portals } = this.store.rooms.get(room);
    this.found.length = 0;
    for (let i = 0; i < portals.length; i++) this.found.push(portals[i].handle);
    return this.found;
  }

  /** A found room may be all of the outdoors, so of that only what is near counts. */
  private addRoom({ handle, cells, statics }: RoomRecord, eye: Float64Array): void {
    const { found, query } = this;
    if (!this.visited.add(handle)) return;
    if (!cells) return statics.appendAll(found);
    for (let k = 0; k < 6; k++)
      query.box[k] = eye[k % 3] + cells.metre * (k < 3 ? -NEAR_METRES : NEAR_METRES);
    statics.collect(query, found);
  }

  private findNearestRoomless(eye: Float64Array): void {
    const { found, query, reach } = this;
    const { statics } = this.store.outside;
    found.length = 0;
    if (statics.size <= NEAREST_COUNT * 2) return statics.appendAll(found);
    for (let tries = 0; tries < 64 && found.length < NEAREST_COUNT / 2; tries++) {
      if (tries > 0) reach[0] *= 1.25;
      for (let k = 0; k < 6; k++) query.box[k] = eye[k % 3] + (k < 3 ? -reach[0] : reach[0]);
      found.length = 0;
      statics.collect(query, found);
    }
    if (found.length > NEAREST_COUNT * 2 && reach[0] > 1e-3)
      reach[0] = Math.min(reach[0] * 0.8, MAX_COORDINATE);
  }
}
