import { boxAt, boxCorners, boxDiagonal, boxesOverlap, padBox, toleranceOf } from "../../geometry/box.js";
import { average, flatten, toVectors } from "../../geometry/vector.js";
import type { Changes } from "./changes.js";
import type { Locator } from "../locate/locator.js";
import { NONE } from "../model/handle-list.js";
import { ObjectFlag } from "../model/object-table.js";
import { Enclosure, type RoomRecord } from "../model/records.js";
import { Sprawl } from "./sprawl.js";
import type { Store } from "../model/store.js";

/** How far an object with no room may stick out of the rooms and still be given one, as a share of that room. */
export const AUTOPLACE_SLACK = 0.05;

/** Finds the rooms that should list a still object. */
export class StaticPlacer {
  private readonly sprawl: Sprawl;

  constructor(
    private readonly store: Store,
    private readonly locator: Locator,
  ) {
    this.sprawl = new Sprawl(store, locator);
  }

  place(object: number, changes: Changes): readonly RoomRecord[] {
    const { objects, outside, rooms } = this.store;
    if (objects.is(object, ObjectFlag.Global)) return outside.alone;
    const box = padBox(boxAt(objects.bounds, object * 6), 32 * toleranceOf(objects.bounds, object * 6));
    const owned = objects.is(object, ObjectFlag.Owned);
    const near = this.store.roomsNear(box, 0);
    if (!owned && near.some(({ cells }) => cells)) return this.placeAmongCells(object, box, near);
    const home = owned ? rooms.get(objects.home[object]) : this.autoplace(object, box);
    objects.home[object] = home ? home.handle : NONE;
    if (!home) return outside.alone;
    // With no hull, nothing can tell when the camera is in the room.
    if (!home.hull) return [home, outside];

    const listed = [home];
    const around = this.roomsAround(home);
    for (const room of new Set([...around, ...near])) {
      if (room === home || !room.hull || (room.priority > home.priority && isAround(home, room))) continue;
      const isKnown = owned && changes.isUnaffected(object, objects.bounds, home, room);
      if (
        isKnown
          ? objects.rooms[object].includes(room)
          : home.cells || room.cells
            ? isIn(room, object, box)
            : this.sprawl.reaches(object, home, room, around.includes(room))
      ) {
        listed.push(room);
      }
    }
    return listed;
  }

  /** What is in no room is seen only through a gap, which shows all rooms. The largest is the least likely to be in view. */
  private placeAmongCells(object: number, box: Float64Array, near: RoomRecord[]): readonly RoomRecord[] {
    const { objects, outside } = this.store;
    const rooms = near.filter(({ hull }) => hull).sort((a, b) => b.hull!.volume - a.hull!.volume);
    const listed = rooms.filter((room) => isIn(room, object, box));
    const home = listed.at(-1) ?? rooms.at(0) ?? outside;
    objects.home[object] = home.handle;
    return listed.length > 0 ? listed.reverse() : home.alone;
  }

  /** The open rooms that a room stands in. Its whole outside is on view there, even above their hulls. */
  private roomsAround(home: RoomRecord): RoomRecord[] {
    if (home.priority <= this.store.lowestPriority) return [];
    return this.store
      .roomsNear(home.hull!.bounds, 0)
      .filter(
        (room) => room.priority < home.priority && room.enclosure !== Enclosure.Whole && isAround(room, home),
      );
  }

  private autoplace(object: number, box: Float64Array): RoomRecord | null {
    const { store, locator } = this;
    const corners = boxCorners(store.objects.bounds, object * 6);
    const centre = flatten([average(toVectors(corners))]);
    const likely = locator.locate(centre, 0).toArray();
    const holders = [...likely, ...locator.candidates.toArray()].map((handle) => store.rooms.get(handle));
    if (holders.length === 0) return null;
    const wanted = store.objects.autoplacePriority[object];
    const preferred = wanted === 0 ? undefined : holders.find((room) => room.priority === wanted);
    if (preferred) return preferred;

    // A sky or a landscape has its centre in some room too, but is seen from rooms that it never touches.
    const slack = boxDiagonal(holders[0].hull!.bounds, 0) * AUTOPLACE_SLACK;
    const near = store.roomsNear(padBox(box.slice(), slack), 0);
    for (let at = 0; at < corners.length; at += 3) {
      if (!near.some(({ hull }) => hull && hull.excess(corners, at) <= slack)) return null;
    }
    return holders[0];
  }
}

function isIn({ cells, hull }: RoomRecord, object: number, box: Float64Array): boolean {
  return cells ? cells.reaches(object) : hull!.touches(box, 0);
}

/** Whether the middle of one room is in the hull of another, or above it. */
function isAround({ hull: outer }: RoomRecord, { hull: inner }: RoomRecord): boolean {
  if (!outer || !inner || !boxesOverlap(outer.bounds, 0, inner.bounds, 0)) return false;
  const middle = (axis: number): number => (inner.bounds[axis] + inner.bounds[axis + 3]) / 2;
  return [0, 2].every((axis) => middle(axis) > outer.bounds[axis] && middle(axis) < outer.bounds[axis + 3]);
}
