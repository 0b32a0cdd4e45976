import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { box, grow, type Point } from "../support/levels/boxes.js";
import { add, edit, group, type LevelNode, mesh } from "../support/levels/level-node.js";
import { room } from "../support/levels/room-kit.js";
import { flatAir } from "../support/levels/samples.js";
import { cuboid } from "../support/levels/shapes.js";
import { Random, seeds } from "../support/random.js";

const oneRoom = () => group("level", [room("hall", [flatAir(0)], {})]);

const hullOf = (level: LevelNode, roomSimplify?: number) =>
  convertLevel(level, { roomSimplify }).manager.rooms[0].getHull()!;

/** How far the hull reaches west of the hall's wall. */
const reach = (level: LevelNode) => -Math.min(...hullOf(level).vertices.map(({ x }) => x));

/** How far the worst of the points lies outside a hull that surrounds the origin. */
function overhang({ vertices, faces }: ReturnType<typeof hullOf>, points: Point[]): number {
  const vectors = points.map((point) => new Vector3(...point));
  return Math.max(
    ...faces.map((face) => {
      const corners = face.map((index) => vertices[index]);
      const normal = corners
        .reduce(
          (sum, corner, i) => sum.addInPlace(corner.cross(corners[(i + 1) % corners.length])),
          Vector3.Zero(),
        )
        .normalize();
      const offset = normal.dot(corners[0]);
      return Math.max(...vectors.map((vector) => (normal.dot(vector) - offset) * Math.sign(offset)));
    }),
  );
}

function pointsOnSphere(seed: number, count: number, radius: number): Point[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const [y, turn] = [random.between(-1, 1), random.between(0, 2 * Math.PI)];
    const across = radius * Math.sqrt(1 - y * y);
    return [across * Math.cos(turn), radius * y, across * Math.sin(turn)];
  });
}

/** A room of tiny triangles, one at each point. */
function dome(points: Point[], extras = {}): LevelNode {
  const positions = points.flatMap(([x, y, z]) => [x, y, z, 0.999 * x, y, z, x, y, 0.999 * z]);
  const indices = Array.from({ length: positions.length / 3 }, (_, index) => index);
  return group("level", [group("room_dome", [mesh("shell", { positions, indices })], { extras })]);
}

test("points beat a bound mesh, which beats the room's geometry", () => {
  const level = oneRoom();
  expect(reach(level)).toBeCloseTo(0, 1);
  add(level, "room_hall", mesh("bound_", cuboid(grow(flatAir(0), 2))));
  expect(reach(level)).toBeCloseTo(2, 1);
  edit(level, { room_hall: { extras: { points: cuboid(grow(flatAir(0), 1)).positions } } });
  expect(reach(level)).toBeCloseTo(1, 1);
});

test("points are in the room's own space", () => {
  const points = cuboid(box([0, 0, 0], [1, 1, 1])).positions;
  const placed: Partial<LevelNode> = { position: [50, 0, 0], scaling: [-2, 2, 2], extras: { points } };
  const { manager } = convertLevel(group("level", [group("room_cell", [], placed)]));
  expect(manager.roomAt(new Vector3(48.5, 1.5, 1.5))?.name).toBe("cell");
  expect(manager.roomAt(new Vector3(0.5, 0.5, 0.5))).toBeNull();
});

test("the hull of a turned box room turns with it", () => {
  const { stage, manager } = convertLevel(edit(oneRoom(), { level: { rotation: [0.3, 0.7, 0.1] } }));
  const corners = [0, 6].flatMap((x) => [0, 3].flatMap((y) => [0, 6].map((z) => stage.toWorld([x, y, z]))));
  const nearest = manager.rooms[0]
    .getHull()!
    .vertices.map((vertex) => corners.findIndex((corner) => Vector3.Distance(corner, vertex) < 0.01));
  expect([...new Set(nearest)].sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

describe("simplification", () => {
  test.each(seeds(2))("only ever grows a hull, and not by much (seed %i)", (seed) => {
    const points = pointsOnSphere(seed, 300, 5);
    for (const roomSimplify of [0, 0.25, 0.5, 1]) {
      const hull = hullOf(dome(points), roomSimplify);
      expect(overhang(hull, points)).toBeLessThan(1e-4);
      expect(Math.max(...hull.vertices.map((vertex) => vertex.length()))).toBeLessThan(10);
    }
  });

  test("leaves fewer faces as it rises, and a room's own setting beats the manager's", () => {
    const points = pointsOnSphere(1, 300, 5);
    const coarse = hullOf(dome(points), 1).faces.length;
    expect(hullOf(dome(points), 0).faces.length).toBeGreaterThan(coarse);
    expect(hullOf(dome(points, { room_simplify: 1 }), 0).faces).toHaveLength(coarse);
  });
});

test("a round room of 100,000 vertices converts, and its hull holds them", () => {
  const points = pointsOnSphere(1, 33_334, 50);
  const sample = points.filter((_, index) => index % 30 === 0);
  expect(overhang(hullOf(dome(points), 0), sample)).toBeLessThan(1e-3);
});
