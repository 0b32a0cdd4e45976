import { type Box, box, grow, type Point } from "./boxes.js";
import { group, type LevelNode, mesh } from "./level-node.js";
import { crate, lining, type Opening, opening, portal, room, type WallOptions } from "./room-kit.js";
import { cuboid } from "./shapes.js";

export interface FlatOptions extends WallOptions {
  /** The distance between the air of one room and the next. */
  spacing?: number;
}

/** The air of room 0, 1 or 2 of `flat`. */
export function flatAir(index: number, spacing = 0): Box {
  return box([index * (6 + spacing), 0, 0], [index * (6 + spacing) + 6, 3, 6]);
}

/** The door at the east end of room 0 or 1 of `flat`. */
export function flatDoor(index: number, spacing = 0): Opening {
  const x = flatAir(index, spacing).max[0];
  return opening(0, [x, 0, 2.5], [x + spacing, 2, 3.5]);
}

/**
 * Three rooms in a row along X. From the middle of the hall, the table and the desk show through the doors,
 * while the stove and the safe are in the frustum but behind walls.
 *
 *     z=6 +--------+--------+--------+
 *         | coat   |  stove |   safe |
 *         |           table     desk |
 *         | hall   | kitchen| study  |
 *     z=0 +--------+--------+--------+
 *        x=0       6        12       18
 */
export function flat({ spacing = 0, ...wallOptions }: FlatOptions = {}): LevelNode {
  const doors = [flatDoor(0, spacing), flatDoor(1, spacing)];
  const options = { ...wallOptions, openings: doors };
  return group("level", [
    room(
      "hall",
      [flatAir(0, spacing)],
      options,
      portal("portal_kitchen", doors[0], 1),
      ...lining("kitchen doorway", doors[0]),
      crate("coat", [1, 1, 5]),
    ),
    room(
      "kitchen",
      [flatAir(1, spacing)],
      options,
      portal("portal_study", doors[1], 1),
      ...lining("study doorway", doors[1]),
      crate("table", [9, 0.5, 3]),
      crate("stove", [9, 0.5, 5.5]),
    ),
    room("study", [flatAir(2, spacing)], options, crate("desk", [16, 1.5, 3]), crate("safe", [16, 0.5, 5.5])),
  ]);
}

/**
 * A two-room house in a field, with a window at each end of a sight line along z = 0, a tree beyond it to the
 * east and a well to the west. No portal names its target. The outside of the house belongs to the field.
 */
export function houseInField(): LevelNode {
  const westWindow = opening(0, [-4.25, 1, -0.5], [-4, 2, 0.5]);
  const door = opening(0, [0, 0.25, -0.5], [0, 2.25, 0.5]);
  const eastWindow = opening(0, [4, 1, -0.5], [4.25, 2, 0.5]);
  const openings = [westWindow, door, eastWindow];
  const parlour = room(
    "parlour",
    [box([-4, 0.25, -3], [0, 3, 3])],
    { openings },
    portal("portal_*west", westWindow, -1),
    portal("portal_*door", door, 1),
    ...lining("west frame", westWindow),
    crate("sofa", [-2, 0.5, 2.5]),
  );
  const bedroom = room(
    "bedroom",
    [box([0, 0.25, -3], [4, 3, 3])],
    { openings },
    portal("portal_*east", eastWindow, 1),
    ...lining("east frame", eastWindow),
    crate("bed", [2, 0.5, 2.5]),
  );
  const field = room(
    "field",
    [box([-20, 0, -20], [20, 12, 20])],
    {},
    mesh("facade", cuboid(grow(box([-4, 0.25, -3], [4, 3, 3]), 0.25), [westWindow, eastWindow])),
    crate("tree", [10, 1.5, 0]),
    crate("well", [-10, 1.5, 0]),
  );
  return group("level", [
    field,
    group("roomgroup_house", [parlour, bedroom], { extras: { roomgroup_priority: 1 } }),
  ]);
}

/** In `flat`, from the middle of the hall through both doors. */
export const DOWN_THE_FLAT: [eye: Point, target: Point] = [
  [3, 1.5, 3],
  [9, 1.5, 3],
];

/** In `flat`, from the middle of the study through both doors. */
export const UP_THE_FLAT: [eye: Point, target: Point] = [
  [15, 1.5, 3],
  [9, 1.5, 3],
];
