import type { Random } from "../../scripts/modelling/random.js";
import { createNoise, ease } from "./noise.js";

/** The land is a square of this many cells, each this many metres wide, about the origin. */
export const CELLS = 120;
export const CELL_SIZE = 8;
export const HALF_WIDTH = (CELLS * CELL_SIZE) / 2;
export const WATER_LEVEL = 0;

export type Spot = readonly [x: number, z: number];

const ROAD_POINTS = 480;

/** A place on the road that loops through the valleys. `share` goes once round from 0 to 1. */
export function roadAt(share: number, offset = 0): Spot {
  const angle = 2 * Math.PI * share;
  const radius = 172 + 42 * Math.sin(3 * angle) + 13 * Math.sin(5 * angle + 1) + offset;
  return [radius * Math.sin(angle), radius * Math.cos(angle)];
}

export const ROAD = Array.from({ length: ROAD_POINTS }, (_, i) => roadAt(i / ROAD_POINTS));
export const LAKES = [roadAt(0.085, -42), roadAt(0.58, 44)];
export const LAKE_RADIUS = 40;

export function distanceToRoad(x: number, z: number): number {
  return Math.sqrt(ROAD.reduce((least, [a, b]) => Math.min(least, (x - a) ** 2 + (z - b) ** 2), Infinity));
}

/** The lie of the land, as numbers. */
export class Landscape {
  /** From 0 in open meadow to 1 in thick wood. */
  readonly woodiness: (x: number, z: number) => number;
  private readonly heights: number[];

  constructor(random: Random) {
    const [hills, bumps, floor, woods] = [105, 38, 150, 70].map((size) => createNoise(random, size));
    this.woodiness = (x, z) => ease(0.38, 0.62, woods(x, z));
    this.heights = Array.from({ length: (CELLS + 1) ** 2 }, (_, i) => {
      const [x, z] = [i % (CELLS + 1), Math.floor(i / (CELLS + 1))].map((n) => n * CELL_SIZE - HALF_WIDTH);
      const fromRoad = distanceToRoad(x, z);
      const rim = ease(370, HALF_WIDTH, Math.hypot(x, z)) * (10 + 50 * hills(z, x));
      const banks = 13 * ease(150, 70, fromRoad);
      const hill = (banks + 30 * hills(x, z) + 6 * bumps(x, z) + rim) * ease(9, 70, fromRoad);
      const fromLake = Math.min(...LAKES.map(([a, b]) => Math.hypot(x - a, z - b)));
      const valley = 1.5 + 16 * floor(x, z) * ease(LAKE_RADIUS, 170, fromLake);
      const basin = ease(LAKE_RADIUS, 12, fromLake) * ease(8, 20, fromRoad);
      return valley + hill * ease(22, 85, fromLake) - 7 * basin;
    });
  }

  /** The height of the drawn ground, whose cells are each split along the diagonal where x equals z. */
  heightAt(x: number, z: number): number {
    const [u, v] = [x, z].map((n) => Math.min(CELLS, Math.max(0, (n + HALF_WIDTH) / CELL_SIZE)));
    const [column, row] = [u, v].map((n) => Math.min(CELLS - 1, Math.floor(n)));
    const corner = (right: number, ahead: number): number =>
      this.heights[(row + ahead) * (CELLS + 1) + column + right];
    const [more, less] = [Math.max(u - column, v - row), Math.min(u - column, v - row)];
    const side = u - column > v - row ? corner(1, 0) : corner(0, 1);
    return corner(0, 0) * (1 - more) + side * (more - less) + corner(1, 1) * less;
  }

  /** Rise over run. */
  slopeAt(x: number, z: number): number {
    const rise = (dx: number, dz: number): number =>
      this.heightAt(x + dx, z + dz) - this.heightAt(x - dx, z - dz);
    return Math.hypot(rise(2, 0), rise(0, 2)) / 4;
  }
}
