import { STOREY } from "../architecture/floor-plan.js";
import type { Opening } from "../architecture/openings.js";
import { toWorld, type Vec3 } from "../modelling/space.js";

type Corner = readonly [x: number, z: number];

/** Stretches of the line of doorways round the yard. */
// prettier-ignore
const ROUND_THE_YARD: readonly (readonly Corner[])[] = [
  [[18, 13.6], [29, 13.6]],
  [[31, 13.6], [40.4, 13.6], [40.4, 17]],
  [[40.4, 19], [40.4, 34.4]],
  [[37, 34.4], [25, 34.4]],
  [[23, 34.4], [13.6, 34.4], [13.6, 30]],
  [[13.6, 28.8], [13.6, 13.6]],
];
// prettier-ignore
const TO_THE_HUT: readonly Corner[] = [[27.4, 22.5], [28, 27], [32.6, 27]];
/** Each of these outer rooms of a storey shares a robot with the next one along its corridor. */
const OUTER_ROOMS = [1, 3, 7, 9, 13, 18];
/** From a door to the middle of its corridor, and as far into its room. */
const STRIDE_FROM_DOOR = 1.5;

/** The line that each robot walks to and fro. No two cross, so robots never have to avoid each other. */
export function planBeats(openings: readonly Opening[]): Vec3[][] {
  const onFloor = (corners: readonly Corner[], y: number): Vec3[] => corners.map(([x, z]) => [x, y, z]);
  const wayOut = ({ pose }: Opening): Vec3[] =>
    [-1, 1].map((side) => toWorld(pose, [0, 0, side * STRIDE_FROM_DOOR]));
  const indoors = [0, STOREY].flatMap((floor) => {
    const doors = openings.filter(
      ({ from }) => from.ring === "outer" && from.use !== "stairs" && from.floor === floor,
    );
    return [
      ...ROUND_THE_YARD.map((corners) => onFloor(corners, floor)),
      ...OUTER_ROOMS.map((index) => [...wayOut(doors[index]), ...wayOut(doors[index + 1]).reverse()]),
    ];
  });
  return [...indoors, onFloor(TO_THE_HUT, 0)];
}
