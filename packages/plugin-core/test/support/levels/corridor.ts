import type { Point } from "./boxes.js";
import { group, type LevelNode } from "./level-node.js";
import { crate, opening, portal, room } from "./room-kit.js";
import { flatAir } from "./samples.js";

/**
 * Rooms `r0`, `r1`… in a row along X, each 6 wide with a `crate n` in its middle.
 * `doorsAt` gives the z of the middle of each door.
 */
export function corridor(doorsAt: number[]): LevelNode {
  const doors = doorsAt.map((z, index) => {
    const x = flatAir(index).max[0];
    return opening(0, [x, 0, z - 0.5], [x, 2, z + 0.5]);
  });
  const rooms = Array.from({ length: doors.length + 1 }, (_, index) =>
    room(
      `r${index}`,
      [flatAir(index)],
      { openings: doors },
      crate(`crate ${index}`, middleOf(index, 0.5)),
      ...(doors[index] ? [portal(`portal_r${index + 1}`, doors[index], 1)] : []),
    ),
  );
  return group("level", rooms);
}

/** A corridor whose doors swap sides, so that a sight line passes two of them and never three. */
export function zigzag(roomCount: number): LevelNode {
  return corridor(Array.from({ length: roomCount - 1 }, (_, index) => (index % 2 === 0 ? 1 : 5)));
}

export function middleOf(roomIndex: number, height = 1.5): Point {
  return [6 * roomIndex + 3, height, 3];
}

/** From the middle of a room of a corridor, at the middle of its east wall. */
export function eastFrom(roomIndex: number): [eye: Point, target: Point] {
  return [middleOf(roomIndex), middleOf(roomIndex + 1)];
}
