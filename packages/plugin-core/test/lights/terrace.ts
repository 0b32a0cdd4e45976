import { box, type Box, type Point, withSpan } from "../support/levels/boxes.js";
import { group, type LevelNode, mesh } from "../support/levels/level-node.js";
import { crate, opening, portal } from "../support/levels/room-kit.js";
import { cuboid, join } from "../support/levels/shapes.js";

/** A point in room `index`, whose own x and z run from 0 to 6. */
export function inRoom(index: number, x = 3, y = 1.5, z = 3): Point {
  return [6 * index + x, y, z];
}

/**
 * Rooms `r0`, `r1`… in a row along X, each with a `crate n`. `doorsAt` gives the z of the middle of each door.
 * Walls are solid, so that they cast shadows both ways, and overlap, so that no pixel slips through a seam.
 */
export function terrace(doorsAt: number[]): LevelNode {
  const rooms = Array.from({ length: doorsAt.length + 1 }, (_, i) => {
    const shell = box(inRoom(i, 0.01, -0.09, -0.09), inRoom(i, 5.99, 3.09, 6.09));
    const side = (name: string, ...parts: Box[]) =>
      mesh(`r${i} ${name}`, join(parts.map((part) => cuboid(part))));
    return group(`room_r${i}`, [
      side("west", ...around(withSpan(shell, 0, 6 * i + 0.01, 6 * i + 0.1), doorsAt[i - 1], 0)),
      side("east", ...around(withSpan(shell, 0, 6 * i + 5.9, 6 * i + 5.99), doorsAt[i], 0)),
      side("floor", withSpan(shell, 1, -0.09, 0)),
      side("ceiling", withSpan(shell, 1, 3, 3.09)),
      side("south", withSpan(shell, 2, -0.09, 0)),
      side("north", withSpan(shell, 2, 6, 6.09)),
      crate(`crate ${i}`, inRoom(i, 4, 0.25, 5.3)),
      ...(i < doorsAt.length ? doorway(i, doorsAt[i]) : []),
    ]);
  });
  return group("level", rooms);
}

/** A wall as two posts and a lintel, which reach `inset` into the door at `z`; or whole, if there is no door. */
function around(wall: Box, z: number | undefined, inset: number): Box[] {
  if (z === undefined) return [wall];
  return [
    withSpan(wall, 2, wall.min[2], z - 0.6 + inset),
    withSpan(wall, 2, z + 0.6 - inset, wall.max[2]),
    withSpan(wall, 1, 2.2 - inset, wall.max[1]),
  ];
}

function doorway(index: number, z: number): LevelNode[] {
  const gap = opening(0, inRoom(index, 5.9, 0, z - 0.6), inRoom(index, 6.1, 2.2, z + 0.6));
  const frame = box(inRoom(index, 5.88, -0.05, z - 0.7), inRoom(index, 6.12, 2.3, z + 0.7));
  const parts = [...around(frame, z, 0.02), withSpan(frame, 1, -0.05, 0.02)];
  return [
    portal(`portal_r${index + 1}`, gap, 1),
    // It reaches through the wall, and would take its room's hull into the next.
    mesh(`frame ${index}`, join(parts.map((part) => cuboid(part))), { extras: { include_in_bound: false } }),
  ];
}

/** Doors that swap sides, so that nothing in the middle of a room sees through two of them. */
export function staggeredDoors(roomCount: number): number[] {
  return Array.from({ length: roomCount - 1 }, (_, i) => (i % 2 === 0 ? 1 : 5));
}
