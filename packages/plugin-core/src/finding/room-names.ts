import { boxAroundVectors } from "../geometry/box.js";
import { scale, type Vec3 } from "../geometry/vector.js";
import type { Space } from "./spaces.js";

/** In metres: storeys are farther apart than the first, and floors within the second are on one level. */
const [STOREY_STEP, SAME_LEVEL] = [2.2, 0.3];
/** As a share of the floor of the largest. */
const SMALLEST_STOREY = 0.1;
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
  // A room with stairs is on the storey at which they start.
  const floorOf = ({ floorMoment, floorArea, bottom, point }: Space): number =>
    floorArea > 0 ? Math.min(floorMoment / floorArea, bottom + SAME_LEVEL) : point[1];
  const areaNear = (level: number): number =>
    rooms.reduce(
      (sum, room) => (Math.abs(floorOf(room) - level) < SAME_LEVEL ? sum + room.floorArea : sum),
      0,
    );
  const levels = [...new Set(rooms.map((room) => Math.round(floorOf(room) * 5) / 5))]
    .map((level) => ({ level, area: areaNear(level) }))
    .sort((a, b) => b.area - a.area || a.level - b.level);
  // The levels with the most floor are storeys. A landing or a platform counts with the storey below it.
  const bases: number[] = [];
  for (const { level, area } of levels)
    if (
      area >= SMALLEST_STOREY * levels[0].area &&
      bases.every((base) => Math.abs(base - level) > STOREY_STEP)
    )
      bases.push(level);
  const storeys = new Map(
    rooms.map((room) => [
      room,
      Math.max(bases.filter((base) => base < floorOf(room) + STOREY_STEP / 2).length, 1),
    ]),
  );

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
