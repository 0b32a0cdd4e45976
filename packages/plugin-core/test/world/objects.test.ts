import { expect, test } from "@jest/globals";
import { createFlat, cube, FROM_HALL, handles } from "./fixtures.js";

test("an object with no room is placed by its box, or left to the frustum", () => {
  const { world, study } = createFlat();
  const [inside, outside] = [15, 40].map((x) => world.createObject({ bounds: cube(x, 1, 5.5) }));
  expect(world.getRoomsOf(inside)).toEqual([study]);
  expect(world.getRoomsOf(outside)).toEqual([]);
  const drawn = handles(world.cull(FROM_HALL).objects);
  expect(drawn).toContain(outside);
  expect(drawn).not.toContain(inside);
});

test("an object in a doorway is in both rooms and drawn once, unless a margin covers it", () => {
  const { world, hall, kitchen, firstDoor } = createFlat();
  const crate = world.createObject({ bounds: cube(6.1, 1, 3, 0.3), room: kitchen });
  expect(world.getRoomsOf(crate)).toEqual([kitchen, hall]);
  expect(handles(world.cull(FROM_HALL).objects).filter((object) => object === crate)).toHaveLength(1);
  world.updatePortal(firstDoor, { margin: 0.25 });
  expect(world.getRoomsOf(crate)).toEqual([kitchen]);
});

test("a still object is culled at its new place after a move", () => {
  const { world, table, stove, drawn } = createFlat();
  world.commit();
  world.moveObject(table, cube(9, 1.5, 0.5));
  world.moveObject(stove, cube(9, 1.5, 3));
  expect(drawn(FROM_HALL)).toEqual(["desk", "lamp", "stove"]);
});

test("a roaming object is drawn all along a walk through the doors, and not beside them", () => {
  const { world, study } = createFlat();
  const cat = world.createObject({ bounds: cube(4, 1, 3), roaming: true });
  for (let x = 4; x < 17; x += 0.1) {
    world.moveObject(cat, cube(x, 1, 3));
    expect(handles(world.cull(FROM_HALL).objects)).toContain(cat);
  }
  world.moveObject(cat, cube(16, 1, 5));
  expect(handles(world.cull(FROM_HALL).objects)).not.toContain(cat);
  expect(world.getRoomsOf(cat)).toEqual([study]);
});

test.each([{}, { roaming: true }, { global: true }])("a removed object %j leaves nothing behind", (kind) => {
  const { world, hall, study, drawn } = createFlat();
  const first = world.createObject({ bounds: cube(4, 1.5, 3), room: hall, ...kind });
  expect(handles(world.cull(FROM_HALL).objects)).toContain(first);
  world.removeObject(first);
  expect(drawn(FROM_HALL)).toEqual(["desk", "lamp", "table"]);
  expect(world.createObject({ bounds: cube(16, 1, 5.5) })).toBe(first);
  expect(world.getRoomsOf(first)).toEqual([study]);
  expect(handles(world.cull(FROM_HALL).objects)).not.toContain(first);
});

test.each([false, true])("an object removed before any commit is never drawn (roaming: %s)", (roaming) => {
  const { world, drawn } = createFlat();
  world.removeObject(world.createObject({ bounds: cube(4, 1.5, 3), roaming }));
  expect(drawn(FROM_HALL)).toEqual(["desk", "lamp", "table"]);
});
