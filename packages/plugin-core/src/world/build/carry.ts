import { storeBox } from "../../geometry/box.js";
import { transformPoints, type Mat4 } from "../../geometry/matrix.js";
import { flatten } from "../../geometry/vector.js";
import type { Builder } from "./builder.js";
import { PortalShape, type RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

/**
 * Moves rooms as one, with their portals and their own objects. What holds among them is kept;
 * only where they meet other rooms is anything worked out again. A room with cells must have its new cells already,
 * and takes along all the objects whose home it is.
 */
export function moveRooms(
  store: Store,
  builder: Builder,
  rooms: ReadonlySet<RoomRecord>,
  motion: Mat4,
  boundsOf: (object: number) => ArrayLike<number>,
): void {
  const { objects } = store;
  for (const room of rooms) {
    const { hull, ownHull } = room;
    builder.markDirty(hull?.bounds);
    room.ownHull = ownHull && ownHull.transformed(motion);
    if (room.ownHull) room.ownHull.inside = room.cells;
    room.hull = hull === ownHull ? room.ownHull : hull && hull.transformed(motion);
    builder.markDirty(room.hull?.bounds);
    builder.changes.carried.add(room);
    builder.holes.roomMoved(room, motion);

    for (const portal of room.portals) {
      if (portal.from === room) {
        portal.shape =
          PortalShape.from(transformPoints(flatten(portal.shape.corners), motion)) ?? portal.shape;
      }
      if (!rooms.has(portal.from) || (portal.to && !rooms.has(portal.to))) builder.markPortalDirty(portal);
    }
    for (const object of room.statics.toArray()) {
      const owner = store.rooms.items[room.cells ? objects.home[object] : objects.ownerOf(object)];
      if (!owner || !rooms.has(owner)) builder.changes.objects.add(object);
      if (owner !== room) continue;
      const listed = objects.rooms[object];
      if (listed.some((other) => !rooms.has(other))) {
        store.list(
          object,
          listed.filter((other) => rooms.has(other)),
        );
        builder.changes.objects.add(object);
      }
      store.onStaticWithdrawn?.(object, true);
      storeBox(boundsOf(object), objects.bounds, object * 6);
    }
  }
  for (const room of rooms) room.statics.refit();
  store.surfaces.clear();
}
