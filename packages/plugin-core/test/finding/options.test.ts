import { cellFacesOf, findRooms, type FindRoomsOptions, RoomManager } from "@babylon-portals/core";
import { RoomCuller } from "@babylon-portals/core/lean";
import { describe, expect, test } from "@jest/globals";
import { nodeNames } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import { box, type Point } from "../support/levels/boxes.js";
import { find, group, type LevelNode, mesh } from "../support/levels/level-node.js";
import { block, crate, opening, walls } from "../support/levels/room-kit.js";
import { flat, flatAir } from "../support/levels/samples.js";
import { join, polygon } from "../support/levels/shapes.js";
import { seeds } from "../support/random.js";
import { HANDEDNESSES } from "../support/scenes.js";
import { stageLevel } from "../support/stage.js";
import { foundHouse, house, lossesInHouse, propsDownTheHouse, THROUGH_THE_DOORS, WALLS } from "./house.js";
import { findIn, findInLevel, stripped } from "./stripped.js";

describe("hints", () => {
  test.each(["hall", "kitchen", "study"] as const)(
    "an authored %s is kept, and the rest is found around it",
    async (name) => {
      const level = flat(WALLS);
      const authored = find(level, `room_${name}`);
      const rest = stripped(
        group(
          "level",
          level.children!.filter((room) => room !== authored),
        ),
      );
      for (const node of authored.children!) if (node.name.startsWith("portal_")) node.name = "portal_";
      const found = await foundHouse(group("level", [authored, ...rest.children!]));
      const { stage, manager, indoors } = found;
      expect(found[name].name).toBe(name);
      expect([indoors.length, manager.portals.length]).toEqual([2, 2]);
      expect(lossesInHouse(stage, 24)).toEqual([]);
      expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
    },
  );

  test("a level whose rooms are all authored keeps them, and its portals", async () => {
    const { stage, manager, indoors } = await foundHouse(flat(WALLS));
    expect(indoors.length).toBe(0);
    expect(nodeNames(manager.portals)).toEqual(["portal_kitchen", "portal_study"]);
    expect(lossesInHouse(stage)).toEqual([]);
    expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
  });

  test.each<[string, Partial<LevelNode>, FindRoomsOptions]>([
    ["isRoomShape", {}, { isRoomShape: ({ name }) => name === "Scullery" }],
    ["the extra room_shape", { extras: { room_shape: 1 } }, {}],
  ])("a mesh chosen by %s gives a room its name", async (_, rest, options) => {
    const stage = stageLevel(house(block("Scullery", flatAir(1, WALLS.spacing), rest)));
    stage.mesh("Scullery").isVisible = false;
    const { manager, indoors } = await findIn(stage, options);
    expect(manager.roomAt(stage.toWorld([9, 1.5, 3]))?.name).toBe("Scullery");
    expect([indoors.length, manager.portals.length]).toEqual([3, 2]);
    expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
    expect(lossesInHouse(stage)).toEqual([]);
  });
});

describe("options", () => {
  test("minRoomArea leaves out smaller rooms, which are still drawn", async () => {
    const { stage, indoors } = await findInLevel(house(), { minRoomArea: 200 });
    expect(indoors.length).toBe(0);
    expect(lossesInHouse(stage)).toEqual([]);
  });

  test("maxDoorWidth makes one room of two with a wider opening", async () => {
    const openings = [opening(0, [6, 0, 1.5], [6, 2.5, 4.5])];
    const level = group(
      "level",
      [0, 1].flatMap((index) => walls(`r${index}`, [flatAir(index)], { openings })),
    );
    const counts = [];
    for (const maxDoorWidth of [3.5, 2.5])
      counts.push((await findInLevel(level, { maxDoorWidth })).indoors.length);
    expect(counts).toEqual([2, 1]);
  });

  test("unitsPerMetre is reported, and scales the floor areas", async () => {
    const { report, indoors } = await findInLevel(house(), { unitsPerMetre: 0.5 });
    expect(report.unitsPerMetre).toBe(0.5);
    // Three rooms of 12 by 12, and two doorways of 2 by 0.5.
    expect(indoors.reduce((sum, { floorArea }) => sum + floorArea!, 0)).toBeCloseTo(3 * 144 + 2);
  });

  test.each([
    ["unitsPerMetre", 0],
    ["unitsPerMetre", NaN],
    ["unitsPerMetre", "100"],
    ["maxDoorWidth", -1],
    ["minRoomArea", Infinity],
    ["isRoomShape", "IfcSpace"],
  ])("%s of %p is refused by name", async (name, value) => {
    const manager = new RoomManager(stageLevel(house()).scene);
    await expect(findRooms(manager, { [name]: value }).then(() => null)).rejects.toThrow(name);
    expect(manager.rooms.length).toBe(0);
  });

  test("a RoomCuller is refused", async () => {
    const culler = new RoomCuller(stageLevel(house()).scene);
    await expect(findRooms(culler as RoomManager)).rejects.toThrow("RoomManager");
  });
});

describe("slices", () => {
  test.each([false, true])("progress rises to 1, with bakeOccluders %s", async (bakeOccluders) => {
    const shares: number[] = [];
    await findInLevel(house(), { bakeOccluders, onProgress: (share) => shares.push(share) });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares[0]).toBeGreaterThanOrEqual(0);
    expect(shares[0]).toBeLessThan(1);
    expect(shares.at(-1)).toBe(1);
  });

  test.each([0, 0.75])("aborting once past %d leaves the level as it was", async (past) => {
    const { stage, manager } = await foundHouse();
    const before = manager.rooms.map(({ node }) => node.uniqueId);
    const controller = new AbortController();
    const onProgress = (share: number) => share >= past && controller.abort(new Error("Stopped."));
    const finding = findRooms(manager, { signal: controller.signal, onProgress });
    await expect(finding.then(() => null)).rejects.toThrow("Stopped.");
    expect(manager.rooms.map(({ node }) => node.uniqueId)).toEqual(before);
    expect(manager.bakedOccluderCount).toBe(0);
    expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
  });

  test("clearing the manager rejects the promise, and adds no node", async () => {
    const { scene } = stageLevel(house());
    const manager = new RoomManager(scene);
    const finding = findRooms(manager, { bakeOccluders: false, onProgress: () => manager.clear() });
    await expect(finding.then(() => null)).rejects.toThrow("cleared");
    expect(scene.transformNodes.map(({ name }) => name)).toEqual(["level"]);
  });

  test("two searches at once leave one result", async () => {
    const manager = new RoomManager(stageLevel(house()).scene);
    await Promise.all([
      findRooms(manager, { bakeOccluders: false }),
      findRooms(manager, { bakeOccluders: false }),
    ]);
    expect([manager.rooms.length, manager.portals.length]).toEqual([3, 2]);
  });
});

test("the result is the same each time, in either handedness, and the meshes keep their names and parents", async () => {
  const results = [];
  for (const handedness of [...HANDEDNESSES, HANDEDNESSES[0]]) {
    const stage = await stageGlb(stripped(house(), { rotation: [0, 0.6, 0] }), { handedness });
    const tree = () => stage.scene.meshes.map(({ name, parent }) => `${parent?.name}/${name}`);
    const before = tree();
    const { manager } = await findIn(stage);
    expect(tree()).toEqual(before);
    expect(manager.rooms.map((room) => cellFacesOf(room).length > 0)).toEqual([true, true, true]);
    results.push([...manager.rooms, ...manager.portals].map(({ node }) => [node.name, node.metadata]));
  }
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toEqual(results[0]);
});

describe("a model with no rooms", () => {
  const at = (x: number, z: number): Point => [4 * x, 3 * Math.sin(x) * Math.cos(1.3 * z), 4 * z];
  const squares = seeds(12).flatMap((x) =>
    seeds(12).map((z) => polygon([at(x, z), at(x, z + 1), at(x + 1, z + 1), at(x + 1, z)])),
  );
  const nowhere = polygon([
    [NaN, 0, 0],
    [1, Infinity, 0],
    [0, 1, 0],
  ]);

  test.each<[string, LevelNode[]]>([
    ["terrain", [mesh("ground", join(squares))]],
    ["one chair", [crate("seat", [0, 0.25, 0]), block("back", box([-0.25, 0.5, 0.2], [0.25, 1, 0.25]))]],
    ["nothing", []],
    ["vertices that are not numbers", [mesh("broken", nowhere)]],
  ])("%s gets a clear message", async (_, meshes) => {
    const { stage, manager, report } = await findInLevel(group("level", meshes), { bakeOccluders: true });
    expect(report.message).toMatch(/^No rooms were found/);
    expect([manager.rooms.length, manager.portals.length]).toEqual([0, 0]);
    expect(report.occluders).not.toBeNull();
    expect(stage.look([-3, 4, -3], [1, 0, 1]).lost()).toEqual([]);
  });

  test("one broken mesh does not keep the rooms of the rest from being found", async () => {
    const { stage, indoors } = await findInLevel(house(mesh("broken", nowhere)));
    expect(indoors.length).toBe(3);
    expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
  });
});
