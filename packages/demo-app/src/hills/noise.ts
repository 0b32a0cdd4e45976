import type { Random } from "../../scripts/modelling/random.js";

const SIDE = 32;

/** Smooth values from 0 to 1, with features about `wavelength` apart. */
export function createNoise(random: Random, wavelength: number): (x: number, z: number) => number {
  const values = Array.from({ length: SIDE * SIDE }, () => random.next());
  const at = (column: number, row: number): number =>
    values[(row & (SIDE - 1)) * SIDE + (column & (SIDE - 1))];
  return (x, z) => {
    const [column, row] = [Math.floor(x / wavelength), Math.floor(z / wavelength)];
    const [u, v] = [ease(column, column + 1, x / wavelength), ease(row, row + 1, z / wavelength)];
    const along = (line: number): number => at(column, line) * (1 - u) + at(column + 1, line) * u;
    return along(row) * (1 - v) + along(row + 1) * v;
  };
}

/** Rises smoothly from 0 at `from` to 1 at `to`. */
export function ease(from: number, to: number, value: number): number {
  const t = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return t * t * (3 - 2 * t);
}
