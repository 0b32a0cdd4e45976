import { setSettings } from "@babylon-portals/core/edit";
import { expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { box } from "../support/levels/boxes.js";
import { group, type LevelNode, mesh } from "../support/levels/level-node.js";
import { block, room } from "../support/levels/room-kit.js";
import { houseInField } from "../support/levels/samples.js";
import { cuboid, rectangle } from "../support/levels/shapes.js";

const AIR = box([0, 0, 0], [6, 3, 6]);
const floor = () => mesh("floor", rectangle(box([0, 0, 0], [6, 0, 6]), 1, 1));
const wall = () => mesh("wall", rectangle(box([0, 0, 0], [0, 3, 6]), 0, 1));
const farWall = () => mesh("far wall", rectangle(box([6, 0, 0], [6, 3, 6]), 0, -1));
const den = (...parts: LevelNode[]) => group("room_den", parts);

test.each<[string, LevelNode, RegExp | null]>([
  ["only a floor", den(floor()), /flat hull/],
  ["only a wall", den(wall()), /flat hull/],
  ["only a slab", den(block("slab", box([0, -0.2, 0], [6, 0, 6]))), /flat hull/],
  ["walls and no roof", den(floor(), wall(), farWall()), /no roof and no bound/],
  ["no roof, but a bound", den(floor(), wall(), farWall(), mesh("bound_den", cuboid(AIR))), null],
  ["walls and a roof", room("den", [AIR], {}), null],
  ["the shape of a thin L", room("den", [box([0, 0, 0], [20, 3, 1]), box([0, 0, 1], [1, 3, 20])], {}), null],
  ...[2.2, 2.25, 2.3, 2.35, 2.4, 2.45].map((width): [string, LevelNode, null] => [
    `the shape of an L that is ${width} wide, with its middle near a wall`,
    room("den", [box([0, 0, 0], [5, 8, width]), box([0, 0, width], [width, 8, 5])], {}),
    null,
  ]),
  ["a low roof over a wide floor", room("den", [box([0, 0, 0], [200, 3, 200])], {}), null],
])("a room with %s is reported if it should be", (_, node, fault) => {
  const { diagnostics } = convertLevel(group("level", [node]));
  const messages = diagnostics.filter(({ code }) => code === "room-no-roof").map(({ message }) => message);
  expect(messages).toEqual(fault ? [expect.stringMatching(fault)] : []);
});

test("a room's own priority wins over its group's", () => {
  const { manager, room: named } = convertLevel(houseInField());
  setSettings(manager, named("room_parlour").node, "room", { priority: 3 });
  setSettings(manager, named("room_field").node, "room", { priority: -1 });
  expect(["room_parlour", "room_bedroom", "room_field"].map((name) => named(name).priority)).toEqual([
    3, 1, -1,
  ]);
});

test("a room whose middle is over its neighbour's floor has a roof", () => {
  const arms = (y: number, facing: 1 | -1) =>
    [box([0, y, 0], [20, y, 1]), box([0, y, 1], [1, y, 20])].map((arm) =>
      mesh("arm", rectangle(arm, 1, facing)),
    );
  const door = mesh("portal_yard", rectangle(box([4, 0, 1], [5, 2, 1]), 2, 1));
  const yard = group("room_yard", [mesh("lawn", rectangle(box([1, 0.5, -3], [20, 0.5, 20]), 1, 1))]);
  const { diagnostics } = convertLevel(group("level", [yard, den(...arms(0, 1), ...arms(3, -1), door)]));
  const roofless = diagnostics.filter(({ code }) => code === "room-no-roof");
  expect(roofless.map(({ node }) => node.name)).toEqual(["room_yard"]);
});
