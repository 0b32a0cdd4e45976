import {
  boxAt,
  boxDiagonal,
  boxEncloses,
  boxesOverlap,
  clearBox,
  encloseBox,
  padBox,
  transformBox,
} from "../../geometry/box.js";
import { compose, identity, type Mat4 } from "../../geometry/matrix.js";
import { removeUnordered } from "../../util/int-list.js";
import type { Hole } from "../model/hole.js";
import { NONE } from "../model/handle-list.js";
import type { RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";
import { padded } from "./changes.js";

/** A mesh this close to a room's hull, as a share of its size, may be one of its walls: a hull may stop short of them. */
const WALL_REACH = 0.02;
/** A box that clears the whole level by this share of its size, above and all round, is a sky. */
const SKY_CLEARANCE = 0.1;

/** With more holes than this in a room, a change forgets all their openings, so that many changes do not take quadratic time. */
const MAX_HOLES_SEARCHED = 1024;

/** Adds and removes holes, and keeps each attached to the rooms that it borders. */
export class HoleEdits {
  constructor(private readonly store: Store) {}

  ofObject(object: number): Hole | undefined {
    return this.store.holeOf.size > 0 ? this.store.holeOf.get(object) : undefined;
  }

  /** For a static object that stays where it is. */
  addAt(object: number, hole: Hole): void {
    hole.object = object;
    this.store.holeOf.set(object, hole);
    this.objectPlaced(object);
  }

  /** For the place that an object has now, whatever becomes of the object. */
  addWhere(object: number, hole: Hole): void {
    const { bounds, rooms } = this.store.objects;
    // An object is in no list at all once its only room has been removed.
    if (rooms[object].length > 0) this.addIn(boxAt(bounds, object * 6), hole, rooms[object]);
  }

  /** For a box that borders these rooms. With none, it borders those that it touches. */
  addIn(box: Float64Array, hole: Hole, listed: readonly RoomRecord[] = []): void {
    hole.bounds.set(box);
    const inRooms = listed.filter((room) => room.handle !== NONE);
    for (const room of inRooms.length > 0 ? inRooms : this.roomsTouching(box)) {
      this.forgetOpenings(room, box);
      // The proof of a room with cells needs no record of what is gone.
      if (room.cells && hole.object === NONE) continue;
      (room.holes ??= []).push(hole);
      hole.openings.set(room.handle, null);
    }
  }

  remove(hole: Hole): void {
    this.detach(hole);
    this.store.holeOf.delete(hole.object);
    hole.object = NONE;
  }

  /** For a static object that has been given its rooms. */
  objectPlaced(object: number): void {
    const hole = this.ofObject(object);
    if (!hole) return;
    this.detach(hole);
    this.addWhere(object, hole);
  }

  /** What a hole opens depends on the meshes beside it, so it is worked out again when those change. */
  forgetOpenings(room: RoomRecord, near?: Float64Array): void {
    const { holes } = room;
    if (near) room.cells?.forget(near, 0);
    if (!holes || !room.hasSurveyedHoles) return;
    const box = near && holes.length <= MAX_HOLES_SEARCHED ? padded(near, WALL_REACH) : null;
    for (const hole of holes)
      if (!box || boxesOverlap(box, 0, hole.bounds, 0)) hole.openings.set(room.handle, null);
    room.hasSurveyedHoles = box !== null;
  }

  roomRemoved(room: RoomRecord): void {
    for (const hole of room.holes ?? []) hole.openings.delete(room.handle);
    room.holes = null;
  }

  /** A hole moves with the first of its rooms. */
  roomMoved(room: RoomRecord, motion: Mat4): void {
    this.forgetOpenings(room);
    for (const hole of room.holes ?? []) {
      if (hole.openings.keys().next().value !== room.handle) continue;
      const origin = (hole.origin ??= { box: hole.bounds.slice(), motion: identity() });
      hole.parts = null;
      origin.motion.set(compose(origin.motion, Float64Array.from(motion), identity()));
      transformBox(origin.box, 0, origin.motion, hole.bounds);
    }
  }

  private detach(hole: Hole): void {
    for (const handle of hole.openings.keys()) {
      const room = this.store.rooms.get(handle);
      removeUnordered(room.holes!, hole);
      this.forgetOpenings(room, hole.bounds);
    }
    hole.openings.clear();
    hole.origin = null;
  }

  private roomsTouching(box: Float64Array): RoomRecord[] {
    const touches = ({ hull }: RoomRecord): boolean =>
      hull !== null && hull.touches(padBox(box.slice(), boxDiagonal(hull.bounds, 0) * WALL_REACH), 0);
    const rooms = this.store.roomsNear(padded(box, WALL_REACH), 0).filter(touches);
    if (rooms.length < this.store.roomIndex.size) return rooms;
    const level = clearBox(new Float64Array(6), 0);
    for (const { hull } of rooms) encloseBox(level, 0, hull!.bounds, 0);
    const withClearance = padded(level, SKY_CLEARANCE);
    withClearance[1] = withClearance[4];
    return boxEncloses(box, 0, withClearance, 0) ? [] : rooms;
  }
}
