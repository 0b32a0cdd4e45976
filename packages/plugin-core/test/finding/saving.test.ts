import { readFileSync } from "node:fs";
import { findRooms, proofOf, RoomManager, saveLevel } from "@babylon-portals/core";
import { applyEdits, exportEdits } from "@babylon-portals/core/edit";
import { cellsFeature, RoomCuller } from "@babylon-portals/core/lean";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { describe, expect, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { convertStage, nodeNames } from "../support/converted.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene, type Handedness, HANDEDNESSES } from "../support/scenes.js";
import { Stage } from "../support/stage.js";
import { house, lossesInHouse, MIDDLES, partsOf, propsDownTheHouse, THROUGH_THE_DOORS } from "./house.js";
import { findIn } from "./stripped.js";

const FIXTURE = new Uint8Array(readFileSync(new URL("../fixtures/found-rooms/saved.glb", import.meta.url)));

async function stageOf(bytes: Uint8Array, handedness?: Handedness): Promise<Stage> {
  const scene = createScene(handedness);
  await appendGlb(bytes, scene);
  return new Stage(scene.getTransformNodeByName("level")!);
}

const open = async (bytes: Uint8Array, handedness?: Handedness) =>
  convertStage(await stageOf(bytes, handedness));

/** All that must survive saving. */
function summaryOf({ stage, manager }: { stage: Stage; manager: RoomManager }) {
  return {
    rooms: manager.rooms
      .map((room) => `${room.name} in ${nodeNames(room.groups)}: ${proofOf(room).isClosed}`)
      .sort(),
    groups: nodeNames(manager.roomGroups),
    portals: manager.portals
      .map(({ room, linkedRoom, active }) => `${room?.name} > ${linkedRoom?.name}: ${active}`)
      .sort(),
    drawn: MIDDLES.map((eye, i) =>
      stage
        .look(eye, MIDDLES[(i + 1) % 3])
        .drawn()
        .sort(),
    ),
    codes: manager.diagnostics.map(({ code }) => code),
  };
}

async function foundInFile(bakeOccluders = false) {
  const original = await writeGlb(house());
  const found = await findIn(await stageOf(original), { bakeOccluders });
  return { ...found, original };
}

describe.each([false, true])("with bakeOccluders %s", (bakeOccluders) => {
  test("a saved file and an edit file give the same level, in either handedness", async () => {
    const found = await foundInFile(bakeOccluders);
    const expected = summaryOf(found);
    expect([expected.rooms.length, expected.portals.length, expected.codes]).toEqual([3, 2, []]);
    const saved = saveLevel(found.manager, found.original);
    expect((await validateBytes(saved)).issues.numErrors).toBe(0);
    for (const handedness of HANDEDNESSES) {
      expect(summaryOf(await open(saved, handedness))).toEqual(expected);
      const edited = await open(found.original, handedness);
      expect(applyEdits(edited.manager, exportEdits(found.manager)).unmatched).toEqual([]);
      expect(summaryOf(edited)).toEqual(expected);
    }
  });
});

test("the edits of a saved file give its rooms to a new export of the model", async () => {
  const found = await foundInFile();
  const saved = await open(saveLevel(found.manager, found.original));
  const edited = await open(found.original);
  expect(applyEdits(edited.manager, exportEdits(saved.manager)).unmatched).toEqual([]);
  expect(summaryOf(edited)).toEqual(summaryOf(found));
});

test("converting again changes nothing", async () => {
  const found = await foundInFile();
  const expected = summaryOf(found);
  found.manager.convert();
  expect(summaryOf(found)).toEqual(expected);
  found.manager.clear();
  found.manager.convert();
  expect(summaryOf(found)).toEqual(expected);
});

test("finding twice replaces the first result", async () => {
  const found = await foundInFile();
  const [expected, nodeCount] = [summaryOf(found), found.stage.scene.transformNodes.length];
  await findRooms(found.manager, { bakeOccluders: false });
  expect(summaryOf(found)).toEqual(expected);
  expect(found.stage.scene.transformNodes.length).toBe(nodeCount);
});

test("finding again in a saved file replaces its rooms, there and in what is saved next", async () => {
  const found = await foundInFile();
  const expected = summaryOf(found);
  const saved = saveLevel(found.manager, found.original);
  const again = await findIn(await stageOf(saved));
  expect(summaryOf(again)).toEqual(expected);
  const twice = await open(saveLevel(again.manager, saved));
  expect(summaryOf(twice)).toEqual(expected);
  expect(twice.stage.scene.transformNodes.length).toBe(found.stage.scene.transformNodes.length);
  for (const bytes of [saved, found.original]) {
    const edited = await open(bytes);
    applyEdits(edited.manager, exportEdits(again.manager));
    expect(summaryOf(edited)).toEqual(expected);
  }
});

test("a found room that is moved in a saved file is saved, and exported, where it is", async () => {
  const opened = await open(FIXTURE);
  (partsOf(opened).study.node as TransformNode).position.z += 1;
  const expected = summaryOf(opened);
  expect(expected.rooms.filter((line) => line.endsWith("false"))).not.toEqual([]);
  expect(summaryOf(await open(saveLevel(opened.manager, FIXTURE)))).toEqual(expected);
  const edited = await open(FIXTURE);
  applyEdits(edited.manager, exportEdits(opened.manager));
  expect(summaryOf(edited)).toEqual(expected);
});

describe("the saved fixture", () => {
  test("opens with its rooms closed, and culls", async () => {
    const opened = await open(FIXTURE);
    expect(opened.codes).toEqual([]);
    const { hall, kitchen, study } = partsOf(opened);
    expect([hall, kitchen, study].map((room) => proofOf(room).isClosed)).toEqual([true, true, true]);
    expect(propsDownTheHouse(opened.stage)).toEqual(THROUGH_THE_DOORS);
  });

  test("culls in a RoomCuller with cellsFeature, and is reported and drawn whole without it", async () => {
    const results = [];
    for (const features of [[cellsFeature], []]) {
      const stage = await stageOf(FIXTURE);
      const { diagnostics } = new RoomCuller(stage.scene, { features }).convert();
      expect(lossesInHouse(stage)).toEqual([]);
      results.push([diagnostics.at(0)?.code, propsDownTheHouse(stage)]);
    }
    expect(results).toEqual([
      [undefined, THROUGH_THE_DOORS],
      ["feature-missing", ["table", "stove", "desk", "safe"]],
    ]);
  });

  test.each<[string, (cells: number[]) => unknown]>([
    ["text", () => "kitchen"],
    ["cut short within a plane", (cells) => cells.slice(0, -3)],
    ["not finite", (cells) => [null, "x", ...cells.slice(2)]],
    ["all zeros", (cells) => cells.map(() => 0)],
    ["inside out", (cells) => cells.map((value) => -value)],
  ])("room_cells that is %s is reported, and loses nothing", async (_, damage) => {
    for (const name of ["room_storey1_centre_1", "room_storey1_west_1"]) {
      const stage = await stageOf(FIXTURE);
      const { extras } = stage.node(name).metadata.gltf;
      extras.room_cells = damage(extras.room_cells);
      const { diagnostics } = convertStage(stage);
      expect(lossesInHouse(stage, 8)).toEqual([]);
      const about = diagnostics.filter(({ node }) => node?.name === name);
      expect(about.map(({ message }) => message).join()).toContain("room_cells");
    }
  });

  test.each([
    ["open on two sides", [1, 0, 0, 0, 0, 1, 0, 0, 0, -1, 0, 3, 0, 0, 1, 0]],
    ["flat", [1, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, -1, 0, 3, 0, 0, 1, 0, 0, 0, -1, 6]],
  ])("a cell that is %s loses nothing", async (_, cells) => {
    const stage = await stageOf(FIXTURE);
    const { extras } = stage.node("room_storey1_centre_1").metadata.gltf;
    extras.room_cells = cells;
    convertStage(stage);
    expect(lossesInHouse(stage)).toEqual([]);
  });

  test("a room whose cells cannot be read is replaced by the next search", async () => {
    const stage = await stageOf(FIXTURE);
    stage.node("room_storey1_centre_1").metadata.gltf.extras.room_cells = "kitchen";
    expect(summaryOf(await findIn(stage))).toEqual(summaryOf(await open(FIXTURE)));
  });
});
