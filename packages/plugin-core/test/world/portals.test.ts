import { expect, test } from "@jest/globals";
import { createFlat, doorAt, FROM_HALL, FROM_STUDY } from "./fixtures.js";

test("a closed portal hides what is behind it until it opens", () => {
  const { world, firstDoor, drawn } = createFlat();
  world.updatePortal(firstDoor, { active: false });
  expect(drawn(FROM_HALL)).toEqual(["lamp"]);
  world.updatePortal(firstDoor, { active: true });
  expect(drawn(FROM_HALL)).toEqual(["desk", "lamp", "table"]);
});

test("a one-way portal is seen through from its own room only", () => {
  const { world, firstDoor, drawn } = createFlat();
  expect(drawn(FROM_STUDY)).toEqual(["coat", "lamp", "table"]);
  world.updatePortal(firstDoor, { twoWay: false });
  expect(drawn(FROM_STUDY)).toEqual(["table"]);
  expect(drawn(FROM_HALL)).toContain("table");
});

test("a portal with no target, or several, takes the room that it opens onto", () => {
  const { world, kitchen, study, firstDoor } = createFlat();
  for (const to of [null, [study, kitchen]]) {
    world.updatePortal(firstDoor, { to: study });
    expect(world.getPortalLink(firstDoor).to).toBe(study);
    world.updatePortal(firstDoor, { to });
    expect(world.getPortalLink(firstDoor)).toEqual({ to: kitchen, facing: 1 });
  }
});

test("new points move the opening, in either winding", () => {
  const { world, firstDoor, drawn } = createFlat();
  world.updatePortal(firstDoor, { points: [6, 0, 4, 6, 0, 5, 6, 2, 5, 6, 2, 4] });
  expect(world.getPortalLink(firstDoor).facing).toBe(-1);
  expect(drawn(FROM_HALL)).toEqual(["lamp", "stove"]);
});

test("a removed portal is a wall, and its handle starts afresh", () => {
  const { world, hall, firstDoor, drawn } = createFlat();
  world.updatePortal(firstDoor, { active: false });
  world.commit();
  world.removePortal(firstDoor);
  expect(drawn(FROM_STUDY)).toEqual(["table"]);
  expect(world.createPortal({ from: hall, points: doorAt(6) })).toBe(firstDoor);
  expect(drawn(FROM_STUDY)).toEqual(["coat", "lamp", "table"]);
});

test("a commit tells of each link, and opening a door links nothing", () => {
  const linked: number[] = [];
  const { world, firstDoor, secondDoor } = createFlat({ onPortalLinked: (portal) => linked.push(portal) });
  world.commit();
  expect(new Set(linked.splice(0))).toEqual(new Set([firstDoor, secondDoor]));
  world.updatePortal(firstDoor, { active: false });
  world.commit();
  expect(linked).toEqual([]);
});
