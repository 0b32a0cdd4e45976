import { areaVector } from "../geometry/polygon.js";
import { extentAlong, length } from "../geometry/vector.js";
import { polygonsOf, type Part } from "./parts.js";

/** Millimetres, centimetres, inches, the units of many games, decimetres and feet. */
const UNITS_PER_METRE = [1000, 100, 1 / 0.0254, 32, 10, 1 / 0.3048];
/** A model whose walls are this many units high is taken to be in metres, which glTF asks for. */
const METRIC_HEIGHTS = [0.5, 8];
const USUAL_HEIGHT = 2.8;

/** The height of a typical wall, in the model's units: the median for its upright faces, by area. 0 if it has none. */
export function* wallHeightOf(parts: readonly Part[]): Generator<number, number> {
  const walls: [height: number, area: number][] = [];
  for (const [i, part] of parts.entries()) {
    for (const corners of polygonsOf(part, 1)) {
      const area = areaVector(corners);
      const [bottom, top] = extentAlong(corners, [0, 1, 0]);
      if (Math.abs(area[1]) < 0.02 * length(area)) walls.push([top - bottom, length(area)]);
    }
    yield i / parts.length;
  }
  let left = walls.reduce((sum, [, area]) => sum + area, 0) / 2;
  return walls.sort((a, b) => b[0] - a[0]).find(([, area]) => (left -= area) <= 0)?.[0] ?? 0;
}

export function inferUnitsPerMetre(wallHeight: number): number {
  if (wallHeight === 0 || (wallHeight >= METRIC_HEIGHTS[0] && wallHeight <= METRIC_HEIGHTS[1])) return 1;
  const misfit = (units: number): number => Math.abs(Math.log(wallHeight / units / USUAL_HEIGHT));
  const best = UNITS_PER_METRE.reduce((a, b) => (misfit(b) < misfit(a) ? b : a));
  return misfit(best) < Math.log(2) ? best : Number((wallHeight / USUAL_HEIGHT).toPrecision(2));
}
