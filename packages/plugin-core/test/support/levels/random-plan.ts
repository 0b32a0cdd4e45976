import type { Random } from "../random.js";
import { AXES, type Axis, type Box, box, centreOf, grow, otherAxes, type Point, withSpan } from "./boxes.js";
import type { Opening } from "./room-kit.js";

export interface PlanOptions {
  /** Cells along X, Y (storeys) and Z. */
  size: Point;
  /** The distance between the air of neighbouring rooms. */
  spacing: number;
  concave: boolean;
  /** Rooms inside rooms. */
  huts: boolean;
}

export interface PlannedRoom {
  label: string;
  /** The boxes that are large enough to stand in. */
  cells: Box[];
  /** The cells and the strips that join them. */
  air: Box[];
  /** The room that a hut stands in. */
  outer?: PlannedRoom;
}

/** `low` lies on the side of the opening with the smaller coordinate. */
export interface PlannedLink {
  opening: Opening;
  low: PlannedRoom;
  high: PlannedRoom;
}

export interface Plan {
  rooms: PlannedRoom[];
  links: PlannedLink[];
}

export const HUT_WALL = 0.125;
const STOREY_HEIGHT = 3;

interface Neighbours {
  axis: Axis;
  low: Box;
  high: Box;
}

/** Where the air is: a grid of uneven cells, grouped into rooms and joined by doors, windows and hatches. */
export function randomPlan(random: Random, options: PlanOptions): Plan {
  const { cells, neighbours } = randomGrid(random, options);
  const roomOf = new Map<Box, PlannedRoom>(
    cells.map((cell, index) => [cell, { label: `r${index}`, cells: [cell], air: [cell] }]),
  );
  for (const { axis, low, high } of options.concave ? neighbours : []) {
    const [kept, absorbed] = [roomOf.get(low)!, roomOf.get(high)!];
    if (axis === 1 || kept.cells.length > 2 || absorbed.cells.length > 1 || !random.chance(0.4)) continue;
    kept.cells.push(high);
    kept.air.push(high);
    roomOf.set(high, kept);
  }

  const plan: Plan = { rooms: [...new Set(roomOf.values())], links: [] };
  for (const pair of neighbours) {
    const [low, high] = [roomOf.get(pair.low)!, roomOf.get(pair.high)!];
    const wall = withSpan(pair.low, pair.axis, pair.low.max[pair.axis], pair.high.min[pair.axis]);
    if (low === high) {
      if (options.spacing > 0) low.air.push(wall);
    } else if (random.chance(pair.axis === 1 ? 0.35 : 0.75)) {
      plan.links.push({ opening: randomOpening(random, wall, pair.axis), low, high });
    }
  }
  for (const cell of options.huts ? cells : []) {
    const hasHatch = plan.links.some(({ opening }) => opening.axis === 1 && isAboveOrBelow(opening, cell));
    if (!hasHatch && random.chance(0.3)) addHut(random, plan, roomOf.get(cell)!, cell);
  }
  return plan;
}

function randomGrid(random: Random, { size, spacing }: PlanOptions) {
  const spans = AXES.map((axis) => {
    let start = 0;
    return Array.from({ length: size[axis] }, () => {
      const span = [start, start + (axis === 1 ? STOREY_HEIGHT : snap(random.between(5, 7)))];
      start = span[1] + spacing;
      return span;
    });
  });
  const grid = spans[0].map((x) =>
    spans[1].map((y) => spans[2].map((z) => box([x[0], y[0], z[0]], [x[1], y[1], z[1]]))),
  );
  const neighbours: Neighbours[] = [];
  grid.forEach((slice, x) =>
    slice.forEach((row, y) =>
      row.forEach((low, z) => {
        const next = [grid[x + 1]?.[y][z], slice[y + 1]?.[z], row[z + 1]];
        for (const axis of AXES) if (next[axis]) neighbours.push({ axis, low, high: next[axis] });
      }),
    ),
  );
  return { cells: grid.flat(2), neighbours };
}

function randomOpening(random: Random, wall: Box, axis: Axis): Opening {
  let gap = wall;
  for (const along of otherAxes(axis)) {
    const room = wall.max[along] - wall.min[along];
    const length = snap(room * (along === 1 ? random.between(0.3, 0.7) : random.between(0.12, 0.35)));
    const isDoor = along === 1 && random.chance(0.6);
    const start = wall.min[along] + (isDoor ? 0 : snap(random.between(0.25, room - length - 0.25)));
    gap = withSpan(gap, along, start, start + length);
  }
  return { ...gap, axis };
}

function isAboveOrBelow(hatch: Box, cell: Box): boolean {
  const centre = centreOf(hatch);
  return otherAxes(1).every((axis) => centre[axis] > cell.min[axis] && centre[axis] < cell.max[axis]);
}

function addHut(random: Random, plan: Plan, outer: PlannedRoom, cell: Box): void {
  const air = withSpan(grow(cell, -1.5), 1, cell.min[1] + 2 * HUT_WALL, cell.max[1] - 0.5);
  const hut: PlannedRoom = { label: `hut${plan.rooms.length}`, cells: [air], air: [air], outer };
  const axis = random.pick<Axis>([0, 2]);
  const front = withSpan(air, axis, air.min[axis] - HUT_WALL, air.min[axis]);
  const back = withSpan(air, axis, air.max[axis], air.max[axis] + HUT_WALL);
  plan.rooms.push(hut);
  plan.links.push({ opening: randomOpening(random, front, axis), low: outer, high: hut });
  if (random.chance(0.6))
    plan.links.push({ opening: randomOpening(random, back, axis), low: hut, high: outer });
}

/** Sixteenths are exact in Float32, so surfaces that should meet do. */
function snap(value: number): number {
  return Math.round(value * 16) / 16;
}
