import { boxAroundVectors } from "../geometry/box.js";
import { scale, type Vec3 } from "../geometry/vector.js";
import type { Space } from "./spaces.js";

/** A floor this many metres above a storey's lowest one is on the next storey. */
const STOREY_STEP = 2.2;
const [COLUMNS, ROWS] = [
  ["west", "", "east"],
  ["north", "", "south"],
];

export interface RoomName {
  readonly name: string;
  readonly storey: number;
}

/** Such as `storey2_northeast_3`: the third room, from the north and then from the west, in that ninth of the plan. North is -Z. */
export function nameRooms(rooms: readonly Space[]): Map<Space, RoomName> {
  const middleOf = ({ moment, volume }: Space): Vec3 => scale(moment, 1 / volume);
  const floorOf = ({ floorMoment, floorArea, point }: Space): number =>
    floorArea > 0 ? floorMoment / floorArea : point[1];
  const storeys = new Map<Space, number>();
  let [storey, base] = [0, -Infinity];
  for (const room of rooms.toSorted((a, b) => floorOf(a) - floorOf(b))) {
    if (floorOf(room) > base + STOREY_STEP) [storey, base] = [storey + 1, floorOf(room)];
    storeys.set(room, storey);
  }

  const box = boxAroundVectors(rooms.map(middleOf), new Float64Array(6));
  const thirdOf = (room: Space, axis: number): number => {
    const span = box[axis + 3] - box[axis];
    return span < 1 ? 1 : Math.min(Math.floor((3 * (middleOf(room)[axis] - box[axis])) / span + 0.01), 2);
  };
  // By whole half metres, so that rounding does not swap two rooms of one row.
  const order = (room: Space, axis: number): number => Math.round(middleOf(room)[axis] * 2 + 0.13);
  const counts = new Map<string, number>();
  const names = new Map<Space, RoomName>();
  for (const room of rooms.toSorted(
    (a, b) => order(a, 2) - order(b, 2) || order(a, 0) - order(b, 0) || order(a, 1) - order(b, 1),
  )) {
    const place = `storey${storeys.get(room)}_${ROWS[thirdOf(room, 2)] + COLUMNS[thirdOf(room, 0)] || "centre"}`;
    counts.set(place, (counts.get(place) ?? 0) + 1);
    names.set(room, { name: `${place}_${counts.get(place)}`, storey: storeys.get(room)! });
  }
  return names;
}
