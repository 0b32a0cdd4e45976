import { box, type Point } from "../support/levels/boxes.js";
import { add, type LevelNode } from "../support/levels/level-node.js";
import { block } from "../support/levels/room-kit.js";
import { flat } from "../support/levels/samples.js";
import { type Pose } from "../support/poses.js";
import { Random } from "../support/random.js";
import type { Stage } from "../support/stage.js";
import { survey } from "../support/survey.js";
import { findIn, findInLevel, stripped } from "./stripped.js";

export const WALLS = { spacing: 0.25 };

/** In the hall, the kitchen and the study. */
export const MIDDLES: Point[] = [
  [3, 1.5, 3],
  [9.25, 1.5, 3],
  [15.5, 1.5, 3],
];

/** The sample `flat` with no markers. */
export function house(...more: LevelNode[]): LevelNode {
  return add(stripped(flat(WALLS)), "level", ...more);
}

/** It fills the doorway from the hall to the kitchen. */
export const leaf = (): LevelNode => block("leaf", box([6.1, 0, 2.5], [6.15, 2, 3.5]));

export type Found = Awaited<ReturnType<typeof findIn>>;

export function partsOf({ stage, manager }: Pick<Found, "stage" | "manager">) {
  const [hall, kitchen, study] = MIDDLES.map((point) => manager.roomAt(stage.toWorld(point))!);
  const door = manager.portals.find(({ room, linkedRoom }) =>
    [hall, kitchen].every((each) => each === room || each === linkedRoom),
  )!;
  return { hall, kitchen, study, door };
}

export async function foundHouse(level = house(), options?: Parameters<typeof findInLevel>[1]) {
  const found = await findInLevel(level, options);
  return { ...found, ...partsOf(found) };
}

/** From each room at each other, and from outside. */
export function lossesInHouse(stage: Stage, count = 12): string[] {
  const random = new Random(1);
  const near = (point: Point) =>
    point.map((value, k) => value + random.between(-1, 1) * (k === 1 ? 1 : 2.5)) as Point;
  const places: Point[] = [...MIDDLES, [9, 1.5, -6]];
  const poses = Array.from({ length: count }, (_, i): Pose => ({
    eye: near(places[i % 4]),
    target: near(MIDDLES[(i + 1 + Math.floor(i / 4)) % 3]),
  }));
  return survey(stage, poses).losses;
}

export const THROUGH_THE_DOORS = ["table", "desk"];

/** Those of the five props that a frame draws from the hall, looking through both doors. */
export function propsDownTheHouse(stage: Stage): string[] {
  const drawn = stage.look(MIDDLES[0], MIDDLES[1]).drawn();
  return ["coat", "table", "stove", "desk", "safe"].filter((name) => drawn.includes(name));
}
