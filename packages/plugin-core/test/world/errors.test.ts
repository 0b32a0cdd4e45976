import { expect, test } from "@jest/globals";
import { createFlat, cube, doorAt, FROM_HALL } from "./fixtures.js";

function expectRefused({ drawn }: ReturnType<typeof createFlat>, calls: (() => unknown)[]): void {
  for (const call of calls) expect(call).toThrow(RangeError);
  expect(drawn(FROM_HALL)).toEqual(["desk", "lamp", "table"]);
}

test.each([-1, 99, 0.5, NaN])("the handle %d is refused, and changes nothing", (bad) => {
  const flat = createFlat();
  const { world, hall, firstDoor } = flat;
  expectRefused(flat, [
    () => world.updateRoom(bad, { priority: 1 }),
    () => world.removeRoom(bad),
    () => world.getHull(bad),
    () => world.createPortal({ from: bad, points: doorAt(6) }),
    () => world.createPortal({ from: hall, to: bad, points: doorAt(6) }),
    () => world.updatePortal(firstDoor, { to: bad, active: false }),
    () => world.removePortal(bad),
    () => world.createObject({ bounds: cube(4, 1.5, 3), room: bad }),
    () => world.moveObject(bad, cube(4, 1.5, 3)),
    () => world.removeObject(bad),
    () => world.explain(bad, FROM_HALL),
  ]);
});

test.each([NaN, Infinity, 1e300])("the coordinate %d is refused, and changes nothing", (bad) => {
  const flat = createFlat();
  const { world, hall, firstDoor, table } = flat;
  expectRefused(flat, [
    () => world.createRoom({ points: [0, 0, bad] }),
    () => world.updateRoom(hall, { points: [0, 0, bad] }),
    () => world.createPortal({ from: hall, points: doorAt(bad) }),
    () => world.updatePortal(firstDoor, { points: doorAt(bad) }),
    () => world.createObject({ bounds: cube(bad, 1, 1) }),
    () => world.moveObject(table, cube(bad, 1, 1)),
  ]);
});

test("shapes and links that mean nothing are refused", () => {
  const flat = createFlat();
  const { world, hall } = flat;
  expectRefused(flat, [
    () => world.createRoom({ points: [0, 0] }),
    () => world.createPortal({ from: hall, points: [0, 0, 0, 1, 1, 1, 2, 2, 2] }),
    () => world.createPortal({ from: hall, to: hall, points: doorAt(6) }),
    () => world.createObject({ bounds: [0, 0, 0] }),
    () => world.createObject({ bounds: cube(1, 1, 1, -1) }),
  ]);
});

test("nothing can be removed twice", () => {
  const { world, study, firstDoor, coat } = createFlat();
  const removals = [
    () => world.removeRoom(study),
    () => world.removePortal(firstDoor),
    () => world.removeObject(coat),
  ];
  for (const remove of removals) {
    remove();
    expect(remove).toThrow(RangeError);
  }
});
