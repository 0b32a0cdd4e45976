import type { Vec3 } from "../modelling/space.js";
import { STOREY, type Plot } from "./floor-plan.js";
import { routeUp } from "./staircase.js";

function onFloor(y: number, ...points: (readonly [x: number, z: number])[]): Vec3[] {
  return points.map(([x, z]) => [x, y, z]);
}

/** The corners of the tour, at floor level. The last one leads back to the first. */
export function planTour(house: readonly Plot[]): Vec3[] {
  const [southStairs, northStairs] = house.filter((plot) => plot.use === "stairs");
  return [
    // Through the library and across the yard.
    ...onFloor(0, [15.8, 13.5], [27, 13.6], [30, 13.4], [30, 18], [27.4, 22.5], [28, 27], [31, 27]),
    // Round the hut and out by the north door.
    ...onFloor(0, [32, 27], [33, 27.7], [34, 27.5], [34, 26.5], [33, 26.3], [32, 27], [28, 27]),
    ...onFloor(0, [24, 30], [24, 40.5], [27, 40.5]),
    ...routeUp(northStairs),
    // Past the upper windows of three wings.
    ...onFloor(STOREY, [27, 40.5], [30, 40.5], [30, 37.4], [31, 34.4], [40.4, 34.4], [40.4, 13.6]),
    ...onFloor(STOREY, [31.5, 13.6], [30, 12.6], [30, 7.5], [27, 7.5]),
    ...routeUp(southStairs).reverse(),
    ...onFloor(0, [27, 7.5], [12, 7.5], [12, 10.6], [13.4, 13.6], [15, 13.6]),
  ];
}
