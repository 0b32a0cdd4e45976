import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { addScaled, AXIS_DIRECTIONS, normalize, scale, type Vec3 } from "../geometry/vector.js";
import { boxAround } from "../geometry/box.js";
import type { RoomManager } from "../room-manager.js";
import type { Room } from "../rooms/room.js";
import type { Solids } from "./solids.js";

/** A place where a camera could be. */
export interface Viewpoint {
  readonly eye: Vec3;
  /** Null in a level with no rooms. */
  readonly room: Room | null;
  /** The least extent of the room. */
  readonly roomSize: number;
  /** A near-plane distance that is too short to reach any surface. */
  readonly near: number;
}

const TRIES_FOR_EACH = 40;
/** How far a viewpoint keeps from surfaces, as a share of its room's least extent. */
const CLEARANCE = 0.04;
const THICKEST_WALL = 0.2;

/** Ray directions, in opposite pairs, and a little off the axes, along which levels have their seams. */
const PROBE_DIRECTIONS: Vec3[] = [
  ...AXIS_DIRECTIONS.filter((_, i) => i % 2 === 0),
  [1, 1, 1],
  [1, 1, -1],
  [1, -1, 1],
  [-1, 1, 1],
]
  .map((direction) => normalize(addScaled(direction as Vec3, [0.5, 0.3, 0.7], 0.03)))
  .flatMap((direction) => [direction, scale(direction, -1)]);

/** The same numbers from 0 up to 1 for the same seed: a Weyl sequence through an integer hash. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x7f4a7c15) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Up to `count` places in a room's free space, or with no room in the whole scene's. */
export function* viewpointsIn(
  manager: RoomManager,
  solids: Solids,
  room: Room | null,
  count: number,
  random: () => number,
): Generator<Viewpoint> {
  const box = room
    ? boxAround(room.getHull()?.vertices.flatMap((vertex) => vertex.asArray()) ?? [])
    : solids.bounds;
  const size = Math.min(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  for (let tries = 0, found = 0; size > 0 && found < count && tries < count * TRIES_FOR_EACH; tries++) {
    const [x, y, z] = [0, 1, 2].map((k) => box[k] + random() * (box[k + 3] - box[k]));
    if (manager.roomAt(new Vector3(x, y, z)) !== room || !isFree(solids, [x, y, z], size)) continue;
    found++;
    yield { eye: [x, y, z], room, roomSize: size, near: (size * CLEARANCE) / 8 };
  }
}

/** Clear of surfaces, and neither inside a solid nor behind the walls. */
function isFree(solids: Solids, point: Vec3, size: number): boolean {
  let undrawnBacks = 0;
  const backs = PROBE_DIRECTIONS.map((direction) => {
    if (!solids.cast(point, direction, Infinity, true)) return Infinity;
    if (solids.distance < size * CLEARANCE) undrawnBacks = Infinity;
    if (!solids.metBack) return Infinity;
    const { distance, target } = solids;
    // A back face does not count if a front face is at the same distance, as where two walls stand back to back.
    if (!target!.twoSided && !solids.cast(point, direction, distance * 1.0001)) undrawnBacks++;
    return target!.twoSided ? distance : Infinity;
  });
  // With a two-sided material, a point in a room may also see only back faces. It is inside a wall if opposite faces are close together.
  const isInWall = backs.some((distance, i) => i % 2 === 0 && distance + backs[i + 1] < size * THICKEST_WALL);
  return undrawnBacks < 2 && !isInWall;
}
