import { expect, test } from "@jest/globals";
import { createFlat, cube, FROM_HALL, FROM_STUDY, IN_HALL } from "./fixtures.js";
import { EAST, viewFrom, WEST } from "./matrices.js";

test("explain gives each object its reason", () => {
  const { world, firstDoor, secondDoor, coat, lamp, stove, desk } = createFlat();
  const moon = world.createObject({ bounds: cube(9, 1.5, 5.5), global: true });
  expect([lamp, desk, moon, coat, stove].map((object) => world.explain(object, FROM_HALL))).toEqual([
    { drawn: true, reason: "same-room", portals: [] },
    { drawn: true, reason: "through-portals", portals: [firstDoor, secondDoor] },
    { drawn: true, reason: "global", portals: [] },
    { drawn: false, reason: "outside-frustum", portals: [] },
    { drawn: false, reason: "outside-portals", portals: [] },
  ]);
  expect(world.explain(stove, viewFrom([-5, 1.5, 3], EAST)).reason).toBe("frustum-only");
  world.updatePortal(secondDoor, { active: false });
  expect(world.explain(desk, FROM_HALL).reason).toBe("room-not-seen");
});

test("a trace follows the portals outwards, with their outlines on the screen", () => {
  const { world, hall, kitchen, study, firstDoor, secondDoor } = createFlat();
  const { startRooms, steps } = world.trace(FROM_HALL);
  const passed = steps.filter(({ result }) => result === "passed");
  expect(startRooms).toEqual([hall]);
  expect(passed).toMatchObject([
    { portal: firstDoor, from: hall, to: kitchen },
    { portal: secondDoor, from: kitchen, to: study },
  ]);
  expect(Math.max(...passed[0].outline.map(([x]) => x))).toBeCloseTo(0.5 / 3);
  expect(Math.min(...passed[0].outline.map(([, y]) => y))).toBeCloseTo(-1.5 / 3);
});

test("a trace says why a portal stopped the view", () => {
  const { world, firstDoor, secondDoor } = createFlat();
  const resultOf = (door: number, view: Float64Array) =>
    world.trace(view).steps.find(({ portal }) => portal === door)?.result;
  expect(resultOf(firstDoor, viewFrom(IN_HALL, WEST))).toBe("outside-frustum");
  expect(resultOf(secondDoor, viewFrom([3, 1.5, 5], EAST))).toBe("outside-opening");
  world.updatePortal(firstDoor, { twoWay: false });
  expect(resultOf(firstDoor, FROM_STUDY)).toBe("one-way");
  world.depthLimit = 1;
  expect(resultOf(secondDoor, FROM_HALL)).toBe("depth-limit");
  world.updatePortal(firstDoor, { active: false });
  expect(resultOf(firstDoor, FROM_HALL)).toBe("closed");
});
