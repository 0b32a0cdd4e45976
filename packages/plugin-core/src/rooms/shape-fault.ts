import { boxDiagonal } from "../geometry/box.js";
import { average, flatten, toVectors } from "../geometry/vector.js";
import { SixRayProbe } from "../world/locate/six-ray-probe.js";
import { Enclosure } from "../world/model/records.js";
import type { Room } from "./room.js";

const UP_RAY = 0;
const DOWN_RAY = 1;
/** As shares of a hull's diagonal: the thickness of a flat one, and of one around a solid slab. */
const [FLAT, SLAB] = [1e-3, 0.05];

/** What is wrong with a room whose hull has no height, or ends where its walls do; null for any other. */
export function shapeFaultOf(room: Room): string | null {
  const { store } = room._graph.world.parts;
  const record = store.rooms.get(room._handle);
  const hull = record.ownHull;
  if (!hull || record.cells || record.enclosure === Enclosure.Whole) return null;
  const probe = new SixRayProbe(store);
  // Near a wall, slanted rays could meet the floor and pass beside the roof.
  probe.aim([0, 1, 0]);
  probe.begin(flatten([average(toVectors(hull.corners))]), 0);
  probe.castAtPortals(record);
  probe.castAtSurfaces(record, false);
  store.surfaces.clear();
  if (hull.width < boxDiagonal(hull.bounds, 0) * (probe.solid < 0 ? FLAT : SLAB)) return "has a flat hull";
  // The middle of a concave room's hull may be outside the room, and then has no floor of that room's either.
  const isRoofless =
    room._hullSource === "meshes" && probe.escapes(UP_RAY) && probe.rayHitsRoom(DOWN_RAY, record);
  return isRoofless ? "has no roof and no bound" : null;
}
