import { describe, expect, test } from "@jest/globals";
import { createFlat, cube, FROM_HALL, handles, IN_HALL } from "./fixtures.js";
import { EAST, NEAR, viewFrom, WEST, type Lens } from "./matrices.js";

const LENSES = [undefined, 1].flatMap((halfWidth) =>
  [false, true].flatMap((zeroToOne) =>
    [false, true].map((reversed): Lens => ({ halfWidth, zeroToOne, reversed })),
  ),
);

describe.each(LENSES)("%j", (lens) => {
  test("sees through the doors, and not past their frames", () => {
    const { world, kitchen, drawn } = createFlat();
    const besideDoor = world.createObject({ bounds: cube(6.5, 1.5, 3.85), room: kitchen });
    const view = viewFrom(IN_HALL, EAST, lens);
    expect(drawn(view, lens)).toEqual(["desk", "lamp", "table"]);
    expect(world.explain(besideDoor, view, lens).reason).toBe("outside-portals");
    expect(drawn(viewFrom(IN_HALL, WEST, lens), lens)).toEqual(["coat"]);
  });

  test("keeps what lies between the near and far planes", () => {
    const { world, lamp, table } = createFlat();
    const [, pastNear] = [0.8, 1.2].map((share) =>
      world.createObject({ bounds: cube(3 + NEAR * share, 1.5, 3, 0.001) }),
    );
    const { objects } = world.cull(viewFrom(IN_HALL, EAST, { ...lens, far: 10 }), lens);
    expect(handles(objects).sort()).toEqual([lamp, table, pastNear]);
  });
});

test("reports the rooms and portals of a view", () => {
  const { world, hall, kitchen, study } = createFlat();
  const result = world.cull(FROM_HALL);
  expect(handles(result.startRooms)).toEqual([hall]);
  expect(handles(result.rooms)).toEqual([hall, kitchen, study]);
  expect(result).toMatchObject({ fallback: null, portalsPassed: 2 });
});

test.each([5.999, 6, 6.001])("an eye in the doorway at x = %d sees both ways", (x) => {
  const { drawn } = createFlat();
  expect(drawn(viewFrom([x, 1.5, 3], EAST))).toEqual(["desk", "stove", "table"]);
  expect(drawn(viewFrom([x, 1.5, 3], WEST))).toEqual(["coat", "lamp"]);
});

test("an eye in no room culls by the frustum", () => {
  const { world, drawn } = createFlat();
  expect(drawn(viewFrom([-5, 1.5, 3], EAST))).toEqual(["coat", "desk", "lamp", "stove", "table"]);
  expect(drawn(viewFrom([-5, 1.5, 3], WEST))).toEqual([]);
  expect(world.cull(viewFrom([-5, 1.5, 3], EAST)).fallback).toBe("no-room");
});

test.each([0, NaN, Infinity])("a matrix full of %d draws everything", (value) => {
  const { world, drawn } = createFlat();
  const matrix = new Float64Array(16).fill(value);
  expect(drawn(matrix)).toEqual(["coat", "desk", "lamp", "stove", "table"]);
  expect(world.cull(matrix).fallback).toBe("unusable-view");
});

test("a depth limit drops the rooms past it", () => {
  const { world, drawn } = createFlat();
  world.depthLimit = 1;
  expect(drawn(FROM_HALL)).toEqual(["lamp", "table"]);
});
