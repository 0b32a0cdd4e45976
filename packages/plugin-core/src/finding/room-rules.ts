// What a person would call a room. Lengths are in metres.
import type { Vec3 } from "../geometry/vector.js";
import { doorwaysOf } from "./doorways.js";
import type { Space } from "./spaces.js";

const LOWEST_ROOM = 1.6;
const NARROWEST_ROOM = 0.65;
const LEAST_GIRTH = 0.85;
/** A space with no way in is a room only if it is plainly one, and no shaft. */
const SEALED_ROOM = { height: 2.1, girth: 2, area: 4 };
/** A space this small and this open is a deep doorway or an alcove. */
const RECESS = { area: 9, walledShare: 0.79 };
const LOFT_HEIGHT = 1.95;
const LOWEST_DOOR = 1.4;
export const SMALLEST_WAY_IN = 0.3;

export type RoomTest = (space: Space) => boolean;

export interface RoomRules {
  readonly maxDoorWidth: number;
  readonly isWidthGiven: boolean;
  readonly minRoomArea: number;
  /** Of a typical wall, in metres. */
  readonly wallHeight: number;
  /** The number of the given shape that holds a point, or -1. */
  readonly shapeAt: (point: Vec3) => number;
}

export function looksLikeRoom(space: Space, { minRoomArea, wallHeight }: RoomRules): boolean {
  const { floorArea, height, girth, wallArea, glassArea, surfaceArea } = space;
  const isRecess = floorArea < RECESS.area && wallArea + glassArea < RECESS.walledShare * surfaceArea;
  return (
    floorArea >= minRoomArea &&
    height >= Math.min(LOWEST_ROOM, 0.8 * wallHeight) &&
    girth >= LEAST_GIRTH &&
    !isRecess &&
    !isInsideSolid(space)
  );
}

/** For a space that looks like a room: whether people would use it, as they do not use a loft or the inside of a wall. */
export function isWorthListing(space: Space, isRoom: RoomTest): boolean {
  const links = [...space.links].filter(([other]) => isRoom(other));
  const hasWayIn = links.some(([, link]) => link.openArea > SMALLEST_WAY_IN && doorwaysOf(link).length > 0);
  if (space.isOutdoors) return hasWayIn || !isInsideSolid(space);
  if (isCramped(space))
    return links.some(
      ([other, link]) =>
        !other.isOutdoors && !isCramped(other) && doorwaysOf(link).some(({ height }) => height > LOWEST_DOOR),
    );
  const { height, girth, floorArea } = space;
  return (
    hasWayIn || (height >= SEALED_ROOM.height && girth >= SEALED_ROOM.girth && floorArea >= SEALED_ROOM.area)
  );
}

function isCramped({ volume, floorArea, width, links }: Space): boolean {
  const isRoofless = [...links].some(
    ([{ isOutdoors }, { levelArea }]) => isOutdoors && levelArea > 0.5 * floorArea,
  );
  return width < NARROWEST_ROOM || (volume < LOFT_HEIGHT * floorArea && !isRoofless);
}

/** A room of two-sided sheets may have its normals turned outwards too, but is not as thin as a wall. */
function isInsideSolid({ undrawnArea, backArea, wallArea, girth }: Space): boolean {
  return (girth < SEALED_ROOM.girth ? backArea : undrawnArea) > 0.5 * wallArea;
}
