import { at, HALF_TURN, QUARTER_TURN, type Pose } from "../modelling/space.js";

export const STOREY = 4;
const CEILING = 3.6;
export const EAVES = 8.2;
/** Rooms meet in the middle of a wall, where the portals are. Its faces stand this far to each side. */
export const HALF_WALL = 0.15;

export type Use =
  | "library"
  | "office"
  | "gallery"
  | "dining"
  | "bedroom"
  | "lounge"
  | "music"
  | "kitchen"
  | "orangery"
  | "store"
  | "corridor"
  | "stairs"
  | "yard"
  | "hut";

export interface Plot {
  readonly name: string;
  readonly use: Use;
  /** Where it lies, counting from the yard. */
  readonly ring: "yard" | "inner" | "corridor" | "outer";
  readonly x0: number;
  readonly x1: number;
  readonly z0: number;
  readonly z1: number;
  readonly floor: number;
  readonly height: number;
}

/** A stretch of a wing: where it starts and ends, and its use on each storey that has a room there. */
type Bay = readonly [from: number, to: number, ...uses: Use[]];
type Wing = readonly [ring: Plot["ring"], along: "x" | "z", near: number, far: number, bays: readonly Bay[]];

const corridors = (...stops: number[]): Bay[] =>
  stops.slice(1).map((to, index) => [stops[index], to, "corridor", "corridor"]);

// prettier-ignore
const WINGS: readonly Wing[] = [
  ["inner", "x", 9, 15, [[9, 15, "music", "bedroom"], [15, 27, "library", "office"], [27, 33, "orangery", "lounge"], [33, 39, "lounge", "bedroom"], [39, 45, "office", "music"]]],
  ["inner", "x", 33, 39, [[9, 15, "kitchen", "bedroom"], [15, 21, "dining", "library"], [21, 27, "orangery", "bedroom"], [27, 39, "dining", "gallery"], [39, 45, "kitchen", "library"]]],
  ["inner", "z", 9, 15, [[15, 27, "gallery", "library"], [27, 33, "lounge", "bedroom"]]],
  ["inner", "z", 39, 45, [[15, 21, "library", "office"], [21, 33, "office", "dining"]]],
  ["corridor", "x", 6, 9, corridors(6, 21, 33, 48)],
  ["corridor", "x", 39, 42, corridors(6, 21, 33, 48)],
  ["corridor", "z", 6, 9, corridors(9, 27, 39)],
  ["corridor", "z", 45, 48, corridors(9, 21, 39)],
  ["outer", "x", 0, 6, [[0, 9, "library", "gallery"], [9, 15, "office", "bedroom"], [15, 21, "lounge", "bedroom"], [21, 33, "stairs"], [33, 39, "music", "bedroom"], [39, 45, "office", "library"], [45, 54, "gallery", "lounge"]]],
  ["outer", "x", 42, 48, [[0, 9, "store", "library"], [9, 15, "store", "bedroom"], [15, 21, "kitchen", "office"], [21, 33, "stairs"], [33, 39, "kitchen", "bedroom"], [39, 45, "store", "bedroom"], [45, 54, "dining", "library"]]],
  ["outer", "z", 0, 6, [[6, 15, "office", "lounge"], [15, 21, "library", "bedroom"], [21, 27, "office", "bedroom"], [27, 33, "music", "library"], [33, 42, "dining", "office"]]],
  ["outer", "z", 48, 54, [[6, 15, "library", "dining"], [15, 21, "office", "bedroom"], [21, 27, "lounge", "bedroom"], [27, 33, "library", "store"], [33, 42, "gallery", "office"]]],
];

export const YARD: Plot = {
  name: "yard",
  use: "yard",
  ring: "yard",
  x0: 15,
  x1: 39,
  z0: 15,
  z1: 33,
  floor: 0,
  height: EAVES,
};
export const HUT: Plot = {
  name: "hut",
  use: "hut",
  ring: "yard",
  x0: 31,
  x1: 36,
  z0: 24.5,
  z1: 29.5,
  floor: 0,
  height: 2.7,
};

/** The rooms of the house: two storeys of three rings round the yard. */
export function planHouse(): Plot[] {
  const plots: Plot[] = [];
  for (const [ring, along, near, far, bays] of WINGS) {
    for (const [from, to, ...uses] of bays) {
      const [x0, x1, z0, z1] = along === "x" ? [from, to, near, far] : [near, far, from, to];
      uses.forEach((use, storey) => {
        const name = `${use}_${plots.filter((plot) => plot.use === use).length + 1}`;
        const height = use === "stairs" ? STOREY + CEILING : CEILING;
        plots.push({ name, use, ring, x0, x1, z0, z1, floor: storey * STOREY, height });
      });
    }
  }
  return plots;
}

export function middleOf({ x0, x1, z0, z1, floor }: Plot, yaw = 0): Pose {
  return at((x0 + x1) / 2, floor, (z0 + z1) / 2, yaw);
}

/** One side of a plot. The pose is at its middle, on the floor, and faces into the plot. */
export interface Side {
  readonly pose: Pose;
  readonly length: number;
}

export function sidesOf(plot: Plot): Side[] {
  const { x0, x1, z0, z1, floor } = plot;
  const [x, , z] = middleOf(plot).position;
  return [
    { pose: at(x, floor, z0, 0), length: x1 - x0 },
    { pose: at(x, floor, z1, HALF_TURN), length: x1 - x0 },
    { pose: at(x0, floor, z, QUARTER_TURN), length: z1 - z0 },
    { pose: at(x1, floor, z, -QUARTER_TURN), length: z1 - z0 },
  ];
}
