import { boxAt, boxesOverlap, FLOAT32_ERROR, padBox, storeBox, toleranceOf } from "../../geometry/box.js";
import { removeUnordered } from "../../util/int-list.js";
import type { Builder } from "./builder.js";
import { checkBounds, checkRange, type ObjectDescription } from "../model/descriptions.js";
import { NONE } from "../model/handle-list.js";
import { NO_ROOMS, ObjectFlag } from "../model/object-table.js";
import type { Queries } from "../model/queries.js";
import type { RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

/** Adds, moves and removes a world's objects, and tells its builder what each change disturbs. */
export class ObjectEdits {
  constructor(
    private readonly store: Store,
    private readonly builder: Builder,
    private readonly queries: Queries,
  ) {}

  create(description: ObjectDescription): number {
    const { bounds, room = null, roaming, global, autoplacePriority = 0 } = description;
    const { store, builder } = this;
    const { objects } = store;
    checkBounds(bounds);
    checkRange("autoplacePriority", autoplacePriority, -128, 127);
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
    if (description.ignoreOcclusion) store.unoccluded.add(object);
    if (roaming) {
      store.roamers.push(object);
      builder.roamers.push(object);
    } else {
      builder.changes.objects.add(object);
    }
    if (owned) {
      store.list(object, home.alone);
      builder.reshape(home);
    }
    return object;
  }

  move(object: number, bounds: ArrayLike<number>): void {
    const { store, builder } = this;
    const { objects } = store;
    this.check(object);
    checkBounds(bounds);
    const roaming = objects.is(object, ObjectFlag.Roaming);
    if (!roaming) this.withdrawStatic(object);
    storeBox(bounds, objects.bounds, object * 6);
    if (roaming) {
      if (!builder.roamerPlacer.isWithinFatBox(object)) builder.roamers.push(object);
      return;
    }
    builder.changes.objects.add(object);
    if (objects.ownerOf(object) === NONE) return;
    const home = store.rooms.get(objects.home[object]);
    store.list(object, home.alone);
    builder.reshape(home);
  }

  isAt(object: number, bounds: ArrayLike<number>): boolean {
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

  remove(object: number): void {
    const { store } = this;
    this.check(object);
    if (store.objects.is(object, ObjectFlag.Roaming)) {
      store.list(object, NO_ROOMS);
      removeUnordered(store.roamers, object);
    } else {
      this.withdrawStatic(object);
      this.builder.changes.objects.delete(object);
    }
    store.unoccluded.delete(object);
    store.objects.release(object);
  }

  /** Takes every object out of a room that is going, to be placed again. */
  evict(room: RoomRecord): void {
    const { store, builder } = this;
    for (const object of [...room.statics.toArray(), ...room.roamers]) {
      const others = store.objects.rooms[object].filter((other) => other !== room);
      store.list(object, others);
      if (store.objects.is(object, ObjectFlag.Roaming)) builder.roamers.push(object);
      else builder.changes.objects.add(object);
      if (store.objects.home[object] !== room.handle) continue;
      store.objects.home[object] = NONE;
      store.objects.flags[object] &= ~ObjectFlag.Owned;
    }
  }

  check(object: number): void {
    if (!this.store.objects.is(object, ObjectFlag.Alive))
      throw new RangeError(`There is no object ${object}.`);
  }

  /** An object that was a wall of its room may have hidden others' faces, or closed the room. */
  private withdrawStatic(object: number): void {
    const { store, builder } = this;
    const { bounds } = store.objects;
    const owner = store.objects.ownerOf(object);
    store.list(object, NO_ROOMS);
    const hole = builder.holes.ofObject(object);
    if (hole) builder.holes.remove(hole);
    store.surfaces.forget(object);
    store.onStaticWithdrawn?.(object);
    if (owner === NONE) return;
    const room = store.rooms.get(owner);
    if (builder.changes.reshaped.has(room)) return;
    const box = padBox(boxAt(bounds, object * 6), 32 * toleranceOf(bounds, object * 6));
    if (!room.hull || this.queries.isWall(object)) builder.reshape(room);
    else if (
      store.roomsNear(box, 0).some((r) => r !== room && r.hull && boxesOverlap(r.hull.bounds, 0, box, 0))
    ) {
      builder.markDirty(box);
    }
  }
}
