import { centreOf, type Point } from "./levels/boxes.js";
import { randomPointIn } from "./levels/random-level.js";
import type { Plan } from "./levels/random-plan.js";
import type { Random } from "./random.js";

export interface Pose {
  eye: Point;
  target: Point;
}

/** Somewhere in a room, looking at one of its openings as often as anywhere else in the level. */
export function poseInRoom(random: Random, plan: Plan, clearance: number): Pose {
  const room = random.pick(plan.rooms);
  const links = plan.links.filter(({ low, high }) => low === room || high === room);
  const target =
    links.length > 0 && random.chance(0.5)
      ? jitter(random, centreOf(random.pick(links).opening), 0.5)
      : randomPointIn(random, random.pick(plan.rooms), plan, 0.1);
  return { eye: randomPointIn(random, room, plan, clearance), target };
}

/** In or just beside an opening, looking any way. */
export function poseInOpening(random: Random, plan: Plan): Pose {
  const { opening } = random.pick(plan.links);
  const eye = jitter(random, centreOf(opening), 0.1);
  eye[opening.axis] = centreOf(opening)[opening.axis] + random.pick([0, random.between(-0.3, 0.3)]);
  return { eye, target: jitter(random, eye, 5) };
}

function jitter(random: Random, point: Point, reach: number): Point {
  return point.map((value) => value + random.between(-reach, reach)) as Point;
}
