import { mergeRooms, proofOf, type RoomManager, saveMergedLevel } from "@babylon-portals/core";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { describe, expect, test } from "@jest/globals";
import { convertStage, type ManagerOptions } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { eastFrom, middleOf, zigzag } from "../support/levels/corridor.js";
import { edit } from "../support/levels/level-node.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";
import { Stage, stageLevel } from "../support/stage.js";
import { house, lossesInHouse, MIDDLES } from "./house.js";
import { findIn, stripped } from "./stripped.js";

/** Six rooms in a row. A sight line passes two of their doors, and never three. */
async function foundRow(options?: ManagerOptions) {
  const found = await findIn(stageLevel(stripped(zigzag(6))), {}, options);
  const rooms = [0, 1, 2, 3, 4, 5].map((index) => found.manager.roomAt(new Vector3(...middleOf(index)))!);
  const indicesOf = (some: readonly unknown[]) => some.map((room) => rooms.indexOf(room as never)).sort();
  return { ...found, rooms, indicesOf };
}

test("a confined lamp reaches through found doors, and no further", async () => {
  const { stage, manager, indicesOf } = await foundRow({ confineLights: true });
  const lamp = Object.assign(new PointLight("lamp", new Vector3(...middleOf(0)), stage.scene), {
    range: 100,
  });
  stage.look(...eastFrom(0)).drawn();
  expect(indicesOf(manager.explainLight(lamp).rooms!)).toEqual([0, 1]);
  expect(stage.mesh("r0 east").lightSources.length).toBe(1);
  stage.look(...eastFrom(4)).drawn();
  expect(stage.mesh("r4 east").lightSources.length).toBe(0);
});

test("gameplay events follow the found doors", async () => {
  const { stage, manager, rooms, indicesOf } = await foundRow();
  for (const room of manager.rooms) manager.pvs.getVisibleFrom(room);
  const log: string[] = [];
  rooms[5].onEnterGameplayObservable.add(() => log.push("enter"));
  rooms[5].onExitGameplayObservable.add(() => log.push("exit"));
  for (const index of [0, 4, 0]) stage.look(...eastFrom(index)).drawn();
  expect(log).toEqual(["enter", "exit"]);
  expect(indicesOf(manager.getRoomsInPlay())).toEqual([0, 1, 2]);
});

test.each(["partial", "full"] as const)(
  "a %s PVS culls by the found doors, but not while a wall is open",
  async (pvsMode) => {
    const { stage, manager, rooms, indicesOf } = await foundRow({ pvsMode });
    await manager.pvs.buildAsync();
    expect(indicesOf(manager.pvs.getVisibleFrom(rooms[0]))).toEqual([0, 1, 2]);
    stage.look([3, 0.5, 3], [9, 0.5, 3]);
    expect(stage.drawn()).not.toContain("crate 3");
    for (const index of [0, 1, 2]) stage.mesh(`r${index} east`).isVisible = false;
    for (const index of [0, 1, 2]) stage.mesh(`crate ${index}`).isVisible = false;
    expect(stage.visible()).toContain("crate 3");
    expect(stage.lost()).toEqual([]);
  },
);

describe("mergeRooms", () => {
  /** Babylon gives the meshes of a file with no normals updatable ones, which keep them from merging. */
  function mergeIn(manager: RoomManager) {
    for (const mesh of manager.scene.meshes)
      if (mesh.isVerticesDataPresent("normal")) (mesh as Mesh).removeVerticesData("normal");
    return mergeRooms(manager);
  }

  const withNoRoot = () => {
    const stage = stageLevel(house());
    for (const node of stage.root.getChildren()) node.parent = null;
    return stage;
  };

  test.each([
    ["made in code", () => stageLevel(house())],
    ["from a file", () => stageGlb(house())],
    ["whose meshes have no parent", withNoRoot],
  ])("merges each found room of a level %s", async (_, makeStage) => {
    const { stage, manager, indoors } = await findIn(await makeStage());
    const merge = mergeIn(manager);
    expect(merge.skipped.map(({ mesh }) => mesh.name).sort()).toEqual(["kitchen doorway", "study doorway"]);
    expect(merge.meshes.map((mesh) => manager.getRoomsOf(mesh)[0].name).sort()).toEqual(
      indoors.map(({ room }) => room.name).sort(),
    );
    expect(lossesInHouse(stage)).toEqual([]);
    expect(indoors.map(({ room }) => proofOf(room).isClosed)).toEqual([true, true, true]);
    const inHall = stage.look(MIDDLES[0], [0, 1.5, 3]).drawn();
    expect(inHall.filter((name) => name.includes("merged")).length).toBe(1);
    merge.undo();
    expect(lossesInHouse(stage, 4)).toEqual([]);
    expect(indoors.map(({ room }) => proofOf(room).isClosed)).toEqual([true, true, true]);
  });

  test("leaves a mesh whose merging is off as it is", async () => {
    const level = edit(house(), { stove: { extras: { merging_mode: "off" } } });
    const { manager } = await findIn(stageLevel(level));
    const sources = mergeRooms(manager).sources.map(({ name }) => name);
    expect(["table", "stove"].filter((name) => sources.includes(name))).toEqual(["table"]);
  });

  test("is saved with the found rooms", async () => {
    const open = async (bytes: Uint8Array) => {
      const scene = createScene();
      await appendGlb(bytes, scene);
      return new Stage(scene.getTransformNodeByName("level")!);
    };
    const original = await writeGlb(house());
    const found = await findIn(await open(original));
    expect(mergeIn(found.manager).meshes.length).toBe(3);
    const { stage, manager, codes } = convertStage(await open(saveMergedLevel(found.manager, original)));
    expect(codes).toEqual([]);
    expect(MIDDLES.map((point) => proofOf(manager.roomAt(stage.toWorld(point))!).isClosed)).toEqual([
      true,
      true,
      true,
    ]);
    expect(lossesInHouse(stage)).toEqual([]);
  });
});
