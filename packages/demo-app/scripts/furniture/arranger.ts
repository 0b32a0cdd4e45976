import { HALF_WALL, middleOf, sidesOf, type Plot } from "../architecture/floor-plan.js";
import type { Opening } from "../architecture/openings.js";
import { moved, type Placement } from "../modelling/model.js";
import type { Colour } from "../modelling/palette.js";
import type { Random } from "../modelling/random.js";
import {
  at,
  boxAround,
  boxesOverlap,
  boxToWorld,
  compose,
  perAxis,
  QUARTER_TURN,
  spread,
  subtract,
  type Box,
  type Pose,
  type Vec3,
} from "../modelling/space.js";
import type { Grouping } from "./groupings.js";

/** Far enough from a wall to clear its mouldings. */
const WALL_GAP = 0.05;

/** Finds free places for furniture in one room, clear of its doors, its windows and the routes through it. */
export class Arranger {
  readonly placed: Placement[] = [];
  /** The middle of the room, with x along its longer sides. */
  readonly middle: Pose;
  readonly length: number;
  readonly breadth: number;
  private readonly taken: Box[];

  constructor(
    readonly plot: Plot,
    openings: readonly Opening[],
    routes: readonly Vec3[][],
    readonly random: Random,
    readonly fabric: Colour,
  ) {
    const [width, depth] = [plot.x1 - plot.x0, plot.z1 - plot.z0];
    this.middle = middleOf(plot, depth > width ? QUARTER_TURN : 0);
    [this.length, this.breadth] = [Math.max(width, depth), Math.min(width, depth)];
    const space: Box = {
      min: [plot.x0, plot.floor, plot.z0],
      max: [plot.x1, plot.floor + plot.height, plot.z1],
    };
    this.taken = [
      ...openings.map(clearanceOf),
      ...routes.flatMap(clearanceAlong).filter((box) => boxesOverlap(box, space)),
    ];
  }

  /** Adds pieces that are already in their place, and keeps later ones out of them. */
  fix(pieces: readonly Placement[]): void {
    this.placed.push(...pieces);
    this.taken.push(...pieces.map((piece) => boundsOf([piece])));
  }

  /** Stands a group as near as it fits to a point on the room's long axis. Returns where, if anywhere. */
  standFree(grouping: Grouping, x = 0): Pose | undefined {
    const group = grouping(this.random, this.fabric);
    const shifts = spread(9, 0.25).flatMap((dx) => spread(7, 0.25).map((dz) => [dx, dz]));
    shifts.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
    const poses = shifts.map(([dx, dz]) => compose(this.middle, at(x + dx, 0, dz)));
    return this.placeAtFirst(poses, group, 0.45);
  }

  /** Puts up to `count` groups with their backs to a wall, `height` above the floor. */
  lineWalls(
    grouping: Grouping,
    count: number,
    height = 0,
    order: "packed" | "scattered" = "scattered",
  ): void {
    const earlier: Vec3[] = [];
    for (let i = 0; i < count; i++) {
      const group = grouping(this.random, this.fabric);
      const { min, max } = boundsOf(group);
      const standOff = HALF_WALL - min[2] + (height === 0 ? WALL_GAP : 0);
      const poses = sidesOf(this.plot).flatMap(({ pose, length }) => {
        const free = length - 2 * (HALF_WALL + 2 * WALL_GAP) - (max[0] - min[0]);
        const offsets = spread(Math.max(0, Math.floor(free / 0.1)), 0.1);
        return offsets.map((x) => compose(pose, at(x - (min[0] + max[0]) / 2, height, standOff)));
      });
      const packed = order === "packed";
      const pose = packed
        ? this.placeAtFirst(poses, group, 0)
        : this.placeAtFirst(this.emptiestFirst(poses, earlier), group, 0.2);
      if (!pose) return;
      earlier.push(pose.position);
    }
  }

  /** Orders places by their distance from the pieces of one kind, with some chance, so that none bunch up. */
  private emptiestFirst(poses: readonly Pose[], earlier: readonly Vec3[]): Pose[] {
    const scored = poses.map((pose) => {
      const distances = earlier.map((other) => Math.hypot(...subtract(pose.position, other)));
      return { pose, score: Math.min(3, ...distances) + this.random.next() };
    });
    return scored.sort((a, b) => b.score - a.score).map(({ pose }) => pose);
  }

  private placeAtFirst(poses: readonly Pose[], group: readonly Placement[], gap: number): Pose | undefined {
    const bounds = boundsOf(group);
    const pose = poses.find((candidate) => {
      const box = boxToWorld(candidate, bounds);
      return !this.taken.some((other) => boxesOverlap(box, other));
    });
    if (pose) {
      const { min, max } = boxToWorld(pose, bounds);
      this.placed.push(...moved(pose, group));
      this.taken.push({ min: subtract(min, [gap, 0, gap]), max: subtract(max, [-gap, 0, -gap]) });
    }
    return pose;
  }
}

function boundsOf(group: readonly Placement[]): Box {
  const boxes = group.map(({ model, pose }) => boxToWorld(pose, model.bounds));
  return boxAround(boxes.flatMap(({ min, max }) => [min, max]));
}

function clearanceOf({ kind, pose, width, head }: Opening): Box {
  const [half, depth] = kind === "door" ? [width / 2 + 0.22, 1] : [width / 2 + 0.45, 0.5];
  return boxToWorld(pose, { min: [-half, 0, -depth], max: [half, head + 0.3, depth] });
}

function clearanceAlong(route: readonly Vec3[]): Box[] {
  return route.slice(0, -1).flatMap((from, index) => {
    const leg = subtract(route[index + 1], from);
    const count = Math.ceil(Math.hypot(...leg) / 0.4);
    return Array.from({ length: count + 1 }, (_, i) => {
      const position = perAxis((axis) => from[axis] + (leg[axis] * i) / count);
      return boxToWorld({ position, yaw: 0 }, { min: [-0.5, 0, -0.5], max: [0.5, 2, 0.5] });
    });
  });
}
