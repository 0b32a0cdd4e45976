// Joined faces are not public. They are checked here against their triangles, point by point.
import { expect, test } from "@jest/globals";
import { joinFaces } from "../../src/raster/join-faces.js";
import { runToEnd } from "../../src/util/slices.js";
import { Random, seeds } from "../support/random.js";

const SEED_COUNT = Number(process.env.SEEDS ?? 20);
const SIZE = 8;

type Corner = number[];

function joined(triangles: Corner[][]): Corner[][] {
  const corners = triangles.flat();
  const joining = joinFaces({ positions: corners.flat() });
  let step = joining.next();
  while (!step.done) step = joining.next();
  return step.value.map((face) => face.map((vertex) => corners[vertex]));
}

const turn = (a: Corner, b: Corner, x: number, y: number) =>
  (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);

/** The side and the height of each face over a point of the XY plane. */
function crossings(faces: Corner[][], x: number, y: number): number[] {
  return faces.flatMap((face) =>
    face.slice(2).flatMap((c, i) => {
      const [a, b] = [face[0], face[i + 1]];
      const area = turn(a, b, c[0], c[1]);
      const [u, v, w] = [turn(b, c, x, y) / area, turn(c, a, x, y) / area, turn(a, b, x, y) / area];
      return u > 0 && v > 0 && w > 0 ? [Math.sign(area), u * a[2] + v * b[2] + w * c[2]] : [];
    }),
  );
}

test.each(seeds(SEED_COUNT))(
  "joined faces are convex, and cover just what their triangles do: seed %i",
  (seed) => {
    const random = new Random(seed);
    const offset = random.pick([0, 0, 1000]);
    const [jitter, bumps, holes] = [
      random.pick([0, 0, 0.003, 0.2]),
      random.pick([0, 0.1]),
      random.pick([0, 0.1, 0.3]),
    ];
    const grid = seeds(SIZE + 1, 0).map((x) =>
      seeds(SIZE + 1, 0).map((y) => {
        const [u, v] = [x, y].map((value) => value + random.between(-jitter, jitter));
        return [offset + u, v, u / 4 + (random.chance(bumps) ? random.pick([0.01, -0.5]) : 0)].map(
          Math.fround,
        );
      }),
    );
    const triangles = seeds(SIZE * SIZE, 0)
      .flatMap((cell) => {
        const [x, y] = [cell % SIZE, Math.floor(cell / SIZE)];
        const quad = [grid[x][y], grid[x + 1][y], grid[x + 1][y + 1], grid[x][y + 1]];
        if (random.chance(0.5)) quad.push(quad.shift()!);
        return [quad.slice(0, 3), [quad[0], quad[2], quad[3]]];
      })
      .filter(() => !random.chance(holes))
      .map((triangle) => (random.chance(0.03) ? triangle.reverse() : triangle));
    const faces = joined(triangles);

    expect(faces.length).toBeLessThan(triangles.length * 0.9);
    for (const face of faces) {
      const turns = face.map(([x, y], i) => Math.sign(turn(face.at(i - 2)!, face.at(i - 1)!, x, y)));
      expect(new Set(turns).size).toBe(1);
    }
    // Rounding to 32 bits leaves this much doubt about where an edge is.
    const slack = (offset + SIZE) * 1e-6;
    const isAlike = (a: number[], b: number[]) =>
      a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= slack * 2);
    const wrong = seeds(300)
      .map(() => [offset + random.between(-0.3, SIZE + 0.3), random.between(-0.3, SIZE + 0.3)])
      .filter(([x, y]) => {
        const found = crossings(faces, x, y);
        return ![
          [0, 0],
          [slack, 0],
          [-slack, 0],
          [0, slack],
          [0, -slack],
        ].some(([dx, dy]) => isAlike(found, crossings(triangles, x + dx, y + dy)));
      });
    expect(wrong).toEqual([]);
  },
);

test("a gentle curve is not filled in, one small dent after another", () => {
  // A strip whose top edge sags by 5 cm, in steps that are each within rounding of straight.
  const top = (i: number) => [1000 + i / 10, 1 + 0.05 * ((i - 100) / 100) ** 2, 0];
  const foot = (i: number) => [1000 + i / 10, 0, 0];
  const faces = joined(
    seeds(200, 0).flatMap((i) => [
      [foot(i), foot(i + 1), top(i + 1)],
      [foot(i), top(i + 1), top(i)],
    ]),
  );
  for (const i of seeds(199)) expect(crossings(faces, top(i)[0] + 0.001, top(i)[1] + 0.002)).toEqual([]);
});

test("triangles with no area or no numbers are passed over", () => {
  const [a, b, c] = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
  ];
  expect(
    joined([
      [a, a, b],
      [a, b, [2, 0, 0]],
      [a, b, [NaN, 0, 0]],
      [a, b, [0, Infinity, 0]],
      [a, b, c],
    ]),
  ).toEqual([[a, b, c]]);
});

test("the work grows with the number of triangles, also for slivers that fan out from one vertex", () => {
  const readsFor = (count: number) => {
    const rim = seeds(count + 1, 0).flatMap((i) => [Math.cos(i / count), Math.sin(i / count), 0]);
    let reads = 0;
    const positions = new Proxy([0, 0, 0, ...rim], { get: (target, key) => (reads++, target[key]) });
    runToEnd(joinFaces({ positions, indices: seeds(count).flatMap((i) => [0, i, i + 1]) }));
    return reads;
  };
  expect(readsFor(4000)).toBeLessThan(readsFor(500) * 12);
});
