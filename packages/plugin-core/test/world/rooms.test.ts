import { expect, test } from "@jest/globals";
import { cornersOf, createFlat, doorAt, FROM_HALL } from "./fixtures.js";

test("a point is in the room of highest priority that holds it", () => {
  const { world, hall, kitchen } = createFlat();
  const booth = world.createRoom({ points: cornersOf([1, 0, 1], [2, 2, 2]), priority: 1 });
  expect([1.5, 3, 9, 30].map((x) => world.roomAt(x, 1, 1.5))).toEqual([booth, hall, kitchen, null]);
  world.updateRoom(booth, { priority: -1 });
  expect(world.roomAt(1.5, 1, 1.5)).toBe(hall);
});

test("new points reshape a room, and overlaps are measured", () => {
  const { world, hall, kitchen } = createFlat();
  expect(world.getOverlaps(hall, 1)).toEqual([]);
  world.updateRoom(hall, { points: cornersOf([0, 0, 0], [7, 3, 6]) });
  expect(world.getOverlaps(hall, 1)).toMatchObject([{ room: kitchen, volume: expect.closeTo(18, 1) }]);
  expect(world.getHull(hall)?.vertices).toHaveLength(8);
  expect(world.getHull(hall)?.faces).toHaveLength(6);
});

test("a room with no points has no hull", () => {
  const { world } = createFlat();
  expect(world.getHull(world.createRoom({ points: [] }))).toBeNull();
});

test("a view into a leaky room goes on past closed doors", () => {
  const { world, kitchen, secondDoor, drawn } = createFlat();
  world.updatePortal(secondDoor, { active: false });
  expect(drawn(FROM_HALL)).not.toContain("desk");
  world.updateRoom(kitchen, { leaky: true });
  expect(drawn(FROM_HALL)).toContain("desk");
  expect(world.cull(FROM_HALL).fallback).toBe("leaky-room");
});

test("a removed room takes its portals and leaves its objects", () => {
  const { world, kitchen, firstDoor, secondDoor, table, drawn } = createFlat();
  world.commit();
  world.removeRoom(kitchen);
  expect(() => world.getPortalLink(secondDoor)).toThrow(RangeError);
  expect(world.getPortalLink(firstDoor).to).toBeNull();
  expect(world.getOwnerOf(table)).toBeNull();
  expect(drawn(FROM_HALL)).toContain("table");
});

test("a room that reuses a handle inherits no link and no object", () => {
  const { world, kitchen, firstDoor } = createFlat();
  world.commit();
  world.removeRoom(kitchen);
  const shed = world.createRoom({ points: cornersOf([50, 0, 0], [56, 3, 6]) });
  expect(shed).toBe(kitchen);
  expect(world.getPortalLink(firstDoor).to).toBeNull();
  expect(world.getObjectsIn(shed)).toEqual([]);
});

test("a room that arrives later is found by a waiting portal", () => {
  const { world, study } = createFlat();
  const backDoor = world.createPortal({ from: study, points: doorAt(18) });
  expect(world.getPortalLink(backDoor).to).toBeNull();
  const porch = world.createRoom({ points: cornersOf([18, 0, 0], [20, 3, 6]) });
  expect(world.getPortalLink(backDoor).to).toBe(porch);
});
