import { expect, test } from "@jest/globals";
import { houseInField } from "../../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { LevelTree } from "../../src/explorer/level-tree.js";
import { nameOf } from "../../src/explorer/names.js";
import { openLevel } from "../editing/workshop.js";

const outline = (tree, parent = null) =>
  tree
    .childrenOf(parent)
    .flatMap(({ entity }) => [
      nameOf(entity),
      ...outline(tree, entity).map((line) => `${nameOf(entity)}/${line}`),
    ]);

test("groups hold rooms, and rooms the portals that leave them", async () => {
  const { manager } = await openLevel(await writeGlb(houseInField()));
  expect(outline(new LevelTree(manager)).sort()).toEqual([
    "field",
    "house",
    "house/bedroom",
    "house/bedroom/to field",
    "house/parlour",
    "house/parlour/to bedroom",
    "house/parlour/to field",
  ]);
});

test("the explorer is told to rebuild only when something comes or goes", async () => {
  const { manager, editor } = await openLevel(await writeGlb(houseInField()));
  const tree = new LevelTree(manager);
  let rebuilds = 0;
  tree.onReshapedObservable.add(() => rebuilds++);
  const rebuildsAfter = (edit) => {
    edit();
    tree.update();
    return rebuilds;
  };
  const [portal] = manager.portals;
  expect(rebuildsAfter(() => editor.portals.addPoint(portal, 0))).toBe(0);
  expect(rebuildsAfter(() => editor.remove(portal))).toBe(1);
  expect(tree.has(portal)).toBe(false);
  expect(rebuildsAfter(() => editor.history.undo())).toBe(2);
});
