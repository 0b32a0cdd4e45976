import { expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { add, descendants, edit, find, type LevelNode } from "../support/levels/level-node.js";
import { houseInField } from "../support/levels/samples.js";

const HOUSE_LINKS = ["room_bedroom > room_field", "room_parlour > room_bedroom", "room_parlour > room_field"];

function without(level: LevelNode, pattern: RegExp): LevelNode {
  for (const node of descendants(level))
    node.children = node.children?.filter(({ name }) => !pattern.test(name));
  return level;
}

function withShellIn(room: string): LevelNode {
  const facade = find(houseInField(), "facade");
  return add(without(houseInField(), /^facade$/), room, facade);
}

test.each([
  ["in thousandths of a unit", () => edit(houseInField(), { level: { scaling: [0.001, 0.001, 0.001] } })],
  ["in centimetres", () => edit(houseInField(), { level: { scaling: [100, 100, 100] } })],
  ["with its outer wall below one of its rooms", () => withShellIn("room_parlour")],
])("a house %s finds the room behind each portal", (_, level) => {
  const { stage, links } = convertLevel(level());
  stage.camera.minZ = stage.root.scaling.x / 10;
  stage.camera.maxZ = stage.root.scaling.x * 100;
  expect(links()).toEqual(HOUSE_LINKS);
  expect(stage.look([-3, 1.5, 0], [10, 1.5, 0]).lost()).toEqual([]);
  expect(stage.drawn()).toContain("tree");
});
