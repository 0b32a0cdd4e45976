import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { Hull } from "../../src/geometry/hull.js";

// Shrinking a cloud takes minutes; the seed reproduces a failure as it is.
const RUNS = { seed: 1, numRuns: 30, endOnFailure: true };

const between = (limit: number) =>
  fc.noBias(fc.integer({ min: -1e4, max: 1e4 })).map((step) => (step * limit) / 1e4);
const point = fc.tuple(between(10), between(10), between(10));
const cloud = fc.array(point, { minLength: 1, maxLength: 24, size: "max" });
const simplify = fc.integer({ min: 0, max: 10 }).map((tenths) => tenths / 10);

const CLOUDS: Record<string, fc.Arbitrary<number[][]>> = {
  scattered: cloud,
  upright: cloud.map((points) => points.flatMap(([x, , z]) => [0, 3].map((y) => [x, y, z]))),
  flat: fc
    .tuple(cloud, between(2))
    .map(([points, slope]) => points.map(([x, , z]) => [x, slope * (x + z), z])),
  collinear: fc
    .tuple(cloud, point)
    .map(([points, way]) => points.map(([t]) => way.map((value) => value * t))),
  duplicate: cloud.map((points) => points.map((_, i) => points[i % 5])),
  "far-off": cloud.map((points) => points.map((p) => p.map((value) => Math.fround(value + 5000)))),
  tiny: cloud.map((points) => points.map((p) => p.map((value) => value * 1e-5))),
};

describe.each(Object.entries(CLOUDS))("the hull of %s points", (_, clouds) => {
  test("holds them all, and nothing far from them", () => {
    fc.assert(
      fc.property(clouds, simplify, (points, amount) => {
        const hull = Hull.around(Float64Array.from(points.flat()), amount);
        expect(points.filter((p) => !hull.holds(Float64Array.from(p), 0))).toEqual([]);
        for (const step of [-500, 500]) {
          for (const axis of [0, 1, 2]) {
            const far = Float64Array.from(points[0], (value, k) => (k === axis ? value + step : value));
            expect(hull.holds(far, 0)).toBe(false);
          }
        }
      }),
      RUNS,
    );
  });

  test("never loses volume with simplification", () => {
    fc.assert(
      fc.property(clouds, simplify, simplify, (points, a, b) => {
        const [tight, loose] = [Math.min(a, b), Math.max(a, b)].map((amount) =>
          Hull.around(Float64Array.from(points.flat()), amount),
        );
        expect(loose.volume).toBeGreaterThanOrEqual(tight.volume * (1 - 1e-6));
      }),
      RUNS,
    );
  });
});

test("a dome of many points is held by few planes, and fewer when simplified", () => {
  const points = Array.from({ length: 500 }, (_, i) => {
    const y = i / 500;
    return [Math.sqrt(1 - y * y) * Math.cos(i * 2.4), y, Math.sqrt(1 - y * y) * Math.sin(i * 2.4)];
  });
  const [tight, loose] = [0, 1].map((amount) => Hull.around(Float64Array.from(points.flat()), amount));
  expect(points.filter((p) => !tight.holds(Float64Array.from(p), 0))).toEqual([]);
  expect(tight.planeCount).toBeLessThanOrEqual(32);
  expect(loose.planeCount).toBeLessThan(tight.planeCount);
  expect(loose.volume).toBeGreaterThan(tight.volume);
});

// The tight hull drops the plane of a tiny face, and its tip then stands outside the loose one.
test("a simplified hull holds the whole of a tighter one", () => {
  const points = Float64Array.from([
    2.62, -5.583, 1.916, 1.291, -7.082, -4.296, 2.567, 4.1, 7.754, -7.325, -1.046, 3.101, -4.472, 2.457, 9.19,
    -1.512, -4.64, 2.399, 3.966, -5.987, -4.018, -0.854, 7.731, 9.313,
  ]);
  const [tight, loose] = [0.3, 1].map((amount) => Hull.around(points, amount));
  const excesses = tight
    .faces()
    .flat()
    .map((corner) => loose.excess(corner, 0));
  expect(Math.max(...excesses)).toBeLessThanOrEqual(2 * loose.tolerance);
});
