import { findRooms } from "@babylon-portals/core";
import { planOf, storeyAt, storeysOf } from "@babylon-portals/core/debug";
import { expect, test } from "@jest/globals";
import { box } from "../../../plugin-core/test/support/levels/boxes.js";
import { group } from "../../../plugin-core/test/support/levels/level-node.js";
import { opening, portal, room } from "../../../plugin-core/test/support/levels/room-kit.js";
import { unnamedHouse } from "../../../plugin-core/test/support/levels/unnamed-house.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { openLevel } from "../editing/workshop.js";

const areaOf = (section) =>
  section
    .flatMap((corners) =>
      corners.map(([x, z], i) => (corners.at(i - 1)[0] * z - x * corners.at(i - 1)[1]) / 2),
    )
    .reduce((a, b) => a + b, 0);

test("a stairwell is on both storeys, each with its own door, and a sunken room stays on its storey", async () => {
  const doors = [0, 3.25].map((y) => opening(0, [4, y, 1], [4, y + 2, 2]));
  const options = { openings: doors };
  const { manager } = await openLevel(
    await writeGlb(
      group("level", [
        room("stairs", [box([0, 0, 0], [4, 6.25, 4])], options),
        room("hall", [box([4, 0, 0], [8, 3, 4])], options, portal("portal_stairs", doors[0], -1)),
        room("pit", [box([9, -0.75, 0], [12, 1, 4])], options),
        room("attic", [box([4, 3.25, 0], [8, 6.25, 4])], options, portal("portal_stairs", doors[1], -1)),
      ]),
    ),
  );
  const storeys = storeysOf(manager);
  expect(storeys.map(({ rooms }) => [...rooms.keys()].map(({ name }) => name))).toEqual([
    ["stairs", "hall", "pit"],
    ["stairs", "attic"],
  ]);
  expect(storeys.map(({ portals }) => [...portals.keys()].map((each) => each.room.name))).toEqual([
    ["hall"],
    ["attic"],
  ]);
  const named = (name) => manager.rooms.find((each) => each.name === name);
  expect([1.5, 5].map((y) => storeyAt(storeys, y, named("stairs")))).toEqual([0, 1]);
  expect([-9, 90].map((y) => storeyAt(storeys, y, null))).toEqual([0, 1]);
  expect(storeyAt(storeys, 90, named("hall"))).toBe(0);
});

test("a found L is drawn as an L, and the outdoors is left out", async () => {
  const { manager } = await openLevel(await writeGlb(unnamedHouse()));
  await findRooms(manager, { bakeOccluders: false });
  const [{ rooms }, ...others] = storeysOf(manager);
  expect(others).toEqual([]);
  const [study, lounge, ...rest] = [...rooms.values()].map(areaOf).sort((a, b) => a - b);
  expect(rest).toEqual([]);
  // Each has a share of the doorway.
  expect(Math.abs(study - 16)).toBeLessThan(1);
  expect(Math.abs(lounge - 56)).toBeLessThan(1);
  const [first] = rooms.keys();
  expect(planOf(first).sectionAt(10)).toEqual([]);
  expect(planOf(first).footprintAt(10)).not.toEqual([]);
});
