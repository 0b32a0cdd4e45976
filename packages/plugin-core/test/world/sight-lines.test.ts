import { World } from "@babylon-portals/core/world";
import { expect, test } from "@jest/globals";
import { add, addScaled, cross, normalize, perpendicular, type Vec3 } from "../../src/geometry/vector.js";
import { Random, seeds } from "../support/random.js";
import { cornersOf } from "./fixtures.js";

const ROOM_COUNT = 8;
const ROOM_LENGTH = 10;

/** A tilted polygon of three to six corners, about the X axis, that has `point` just inside one of its corners. */
function portalGrazing(point: Vec3, random: Random): number[] {
  const normal = normalize([1, random.next() - 0.5, random.next() - 0.5]);
  const [u, v] = [perpendicular(normal), cross(normal, perpendicular(normal))];
  const [turn, radius, count] = [random.next() * 7, 0.1 + random.next(), 3 + Math.floor(random.next() * 4)];
  const spoke = (corner: number): Vec3 => {
    const angle = turn + (2 * Math.PI * corner) / count;
    return addScaled(addScaled([0, 0, 0], u, radius * Math.cos(angle)), v, radius * Math.sin(angle));
  };
  const centre = addScaled(point, spoke(0), -0.999);
  return seeds(count).flatMap((_, corner) => add(centre, spoke(corner)));
}

function chainThrough(points: readonly Vec3[], random: Random): { world: World; rooms: number[] } {
  const world = new World();
  const rooms = Array.from({ length: ROOM_COUNT }, (_, i) =>
    world.createRoom({ points: cornersOf([i * ROOM_LENGTH, -30, -30], [(i + 1) * ROOM_LENGTH, 30, 30]) }),
  );
  points.forEach((point, i) =>
    world.createPortal({ from: rooms[i], to: rooms[i + 1], points: portalGrazing(point, random) }),
  );
  return { world, rooms };
}

function pointsOnLine(random: Random): Vec3[] {
  const [up, across] = [0, 1].map(() => 0.5 * (random.next() - 0.5));
  return Array.from({ length: ROOM_COUNT - 1 }, (_, i) => {
    const x = (i + 1) * ROOM_LENGTH;
    return [x, x * up, x * across];
  });
}

test("a line that only grazes a corner of each tilted portal is found, from both ends", () => {
  const missed = seeds(300).filter((seed) => {
    const random = new Random(seed);
    const { world, rooms } = chainThrough(pointsOnLine(random), random);
    return rooms.some((room) => world.pvs.get(room).length < ROOM_COUNT);
  });
  expect(missed).toEqual([]);
});

test("a portal far off that line ends the set", () => {
  for (const seed of seeds(20)) {
    const random = new Random(seed);
    const points = pointsOnLine(random);
    points[5] = add(points[5], [0, 0, 14]);
    const { world, rooms } = chainThrough(points, random);
    expect(world.pvs.get(rooms[0])).toEqual(rooms.slice(0, 6));
  }
});
