import { box, type Point } from "../support/levels/boxes.js";
import { group, type LevelNode } from "../support/levels/level-node.js";
import { crate, lining, opening, type Opening, portal, room } from "../support/levels/room-kit.js";

/** A point in room `index`, whose own x and z run from 0 to 6. */
export function inRoom(index: number, x = 3, y = 1.5, z = 3): Point {
  return [6 * index + x, y, z];
}

/** It reaches through the wall, and would take its room's hull into the next. */
function doorLining(name: string, door: Opening): LevelNode {
  return { ...lining(name, door)[0], extras: { include_in_bound: false } };
}

/**
 * Rooms `r0`, `r1`… in a row along X, each with a `crate n`. Their walls are solid, so they cast shadows both ways.
 * `doorsAt` gives the z of the middle of each door.
 */
export function terrace(doorsAt: number[]): LevelNode {
  const doors = doorsAt.map((z, i) => opening(0, inRoom(i, 5.9, 0, z - 0.6), inRoom(i, 6.1, 2.2, z + 0.6)));
  const rooms = Array.from({ length: doors.length + 1 }, (_, i) =>
    room(
      `r${i}`,
      [box(inRoom(i, 0.1, 0, 0), inRoom(i, 5.9, 3, 6))],
      { openings: doors, thickness: 0.09 },
      crate(`crate ${i}`, inRoom(i, 4, 0.25, 5.3)),
      ...(doors[i] ? [portal(`portal_r${i + 1}`, doors[i], 1), doorLining(`lining ${i}`, doors[i])] : []),
    ),
  );
  return group("level", rooms);
}

/** Doors that swap sides, so that nothing in the middle of a room sees through two of them. */
export function staggeredDoors(roomCount: number): number[] {
  return Array.from({ length: roomCount - 1 }, (_, i) => (i % 2 === 0 ? 1 : 5));
}
