// The sealed level of the differential test, as plain data: four rooms in a square, and two more above them.
import {
  AXES,
  type Axis,
  type Box,
  box,
  centreOf,
  otherAxes,
  type Point,
  type Sign,
  SIGNS,
  sideOf,
  withSpan,
} from "../../support/levels/boxes.js";
import { group, type LevelNode, mesh } from "../../support/levels/level-node.js";
import { block, lining, type Opening, portal } from "../../support/levels/room-kit.js";
import { cuboid, join, rectangle } from "../../support/levels/shapes.js";

/** Three wall styles with rooms and portals, and solid walls with no rooms, for baked occluders and for found rooms. */
export const LEVELS = ["sheets", "solid", "tiles", "baked", "found"] as const;
export type LevelName = (typeof LEVELS)[number];

/** The wall or floor between two rooms. `to` is on the high side along `axis`. */
export interface Partition {
  readonly from: number;
  readonly to: number;
  readonly axis: Axis;
  readonly hasDoor: boolean;
}

export const PARTITIONS: readonly Partition[] = [
  { from: 0, to: 1, axis: 0, hasDoor: true },
  { from: 0, to: 2, axis: 2, hasDoor: true },
  { from: 1, to: 3, axis: 2, hasDoor: true },
  { from: 2, to: 3, axis: 0, hasDoor: false },
  { from: 0, to: 4, axis: 1, hasDoor: true },
  { from: 1, to: 5, axis: 1, hasDoor: false },
  { from: 4, to: 5, axis: 0, hasDoor: false },
];
const GRID_PLACES: readonly Point[] = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 0, 1],
  [1, 0, 1],
  [0, 1, 0],
  [1, 1, 0],
];
export const ROOM_COUNT = GRID_PLACES.length;
const ROOM_SIZE: Point = [5, 3, 5];
/** From the middle of the room. */
const PROP_OFFSETS: readonly Point[] = [
  [0.5, 0, 0.25],
  [-0.25, -0.5, 0.75],
  [-0.5, 0.5, -0.5],
];
export const PROPS_PER_ROOM = PROP_OFFSETS.length;

const THICKNESSES = { sheets: 0, solid: 0.125, tiles: 0, baked: 0.125, found: 0.25 };
const isUnnamed = (level: LevelName): boolean => level === "baked" || level === "found";
const thicknessOf = (level: LevelName): number => THICKNESSES[level];

/** Between sheets. With none, the edges of hidden walls would z-fight with those of the walls in view. */
const GAP = 0.0625;

export function airOf(level: LevelName, room: number): Box {
  const min = AXES.map(
    (axis) => GRID_PLACES[room][axis] * (ROOM_SIZE[axis] + (2 * thicknessOf(level) || GAP)),
  ) as Point;
  return box(min, AXES.map((axis) => min[axis] + ROOM_SIZE[axis]) as Point);
}

export const propName = (room: number, index: number): string => `prop ${room}.${index}`;

/** Of a tiled wall, the tile in its middle has this name, and the others have a number after it. */
export const wallName = (room: number, axis: Axis, sign: Sign): string =>
  `wall ${room} ${sign > 0 ? "+" : "-"}${"xyz"[axis]}`;

/** Doors and hatches are in a corner, so most of the next room stays hidden. */
function doorOf(level: LevelName, { from, to, axis }: Partition): Opening {
  const { min, max } = airOf(level, from);
  const corner = box(min, [min[0] + 1, min[1] + 2, min[2] + 1]);
  return { ...withSpan(corner, axis, max[axis], airOf(level, to).min[axis]), axis };
}

/** Squares of 1 m share their corners. Larger pieces would meet in T-junctions, where the rasteriser leaves cracks. */
function squaresOf(side: Box, axis: Axis): Box[] {
  const [u, v] = otherAxes(axis);
  const squares: Box[] = [];
  for (let a = side.min[u]; a < side.max[u]; a++)
    for (let b = side.min[v]; b < side.max[v]; b++)
      squares.push(withSpan(withSpan(side, u, a, a + 1), v, b, b + 1));
  return squares;
}

function wallOf(level: LevelName, room: number, axis: Axis, sign: Sign, doors: Box[]): LevelNode[] {
  const [air, name, thickness] = [airOf(level, room), wallName(room, axis, sign), thicknessOf(level)];
  const pieces = sideOf(air, axis, sign, doors);
  const squares = pieces.flatMap((piece) => squaresOf(piece, axis));
  const sheet = (square: Box) => rectangle(square, axis, -sign as Sign);
  if (thickness > 0) {
    const solid = (piece: Box) =>
      cuboid(withSpan(piece, axis, piece.min[axis], piece.min[axis] + sign * thickness));
    return [mesh(name, join(pieces.map(solid)))];
  }
  const isPartition = PARTITIONS.some(
    (each) => each.axis === axis && (sign > 0 ? each.from : each.to) === room,
  );
  if (level !== "tiles" || !isPartition) return [mesh(name, join(squares.map(sheet)))];
  const middle = box(centreOf(air), centreOf(air));
  const isMiddle = (square: Box) =>
    otherAxes(axis).every((k) => square.min[k] < middle.min[k] && middle.max[k] < square.max[k]);
  return squares.map((square, i) => mesh(isMiddle(square) ? name : `${name} ${i}`, sheet(square)));
}

function roomOf(level: LevelName, room: number): LevelNode {
  const withDoors = PARTITIONS.filter(({ hasDoor }) => hasDoor);
  const doors = withDoors.map((partition) => doorOf(level, partition));
  const walls = AXES.flatMap((axis) =>
    SIGNS.flatMap((sign) =>
      wallOf(
        level,
        room,
        axis,
        sign,
        doors.filter((door) => door.axis === axis),
      ),
    ),
  );
  const doorways = withDoors.flatMap(({ from, to }, i) =>
    from === room
      ? [
          ...lining(`doorway ${from}-${to}`, doors[i]),
          ...(isUnnamed(level) ? [] : [portal(`portal_${to}`, doors[i], 1)]),
        ]
      : [],
  );
  const centre = centreOf(airOf(level, room));
  const props = PROP_OFFSETS.map((offset, i) => {
    const corner = (by: number) => AXES.map((axis) => centre[axis] + offset[axis] + by) as Point;
    return block(propName(room, i), box(corner(-0.3), corner(0.3)));
  });
  return group(isUnnamed(level) ? `part ${room}` : `room_${room}`, [...walls, ...doorways, ...props]);
}

export function building(level: LevelName): LevelNode {
  const storey = (name: string, rooms: number[]) =>
    group(
      name,
      rooms.map((room) => roomOf(level, room)),
    );
  return group("building", [storey("ground floor", [0, 1, 2, 3]), storey("upper floor", [4, 5])]);
}
