import "@babylonjs/core/Culling/Octrees/octreeSceneComponent.js";
import { RoomManager } from "@babylon-portals/core";
import { expect, test } from "@jest/globals";
import { convertLevel, convertStage } from "../support/converted.js";
import { add, mesh } from "../support/levels/level-node.js";
import { DOWN_THE_FLAT, flat, flatAir, UP_THE_FLAT } from "../support/levels/samples.js";
import { cuboid } from "../support/levels/shapes.js";
import { stageLevel } from "../support/stage.js";

test("a manager that has converted nothing changes nothing", () => {
  const stage = stageLevel(flat()).look(...DOWN_THE_FLAT);
  const before = stage.drawn().sort();
  new RoomManager(stage.scene);
  expect(stage.drawn().sort()).toEqual(before);
});

test("`active` turns culling off and on from one frame to the next", () => {
  const { stage, manager } = convertLevel(flat());
  expect(manager.active).toBe(true);
  manager.active = false;
  expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("stove");
  expect(stage.drawn()).not.toContain("portal_kitchen");
  manager.active = true;
  expect(stage.drawn()).not.toContain("stove");
});

test("`frozen` keeps the culled set while the camera flies round it", () => {
  const { stage, manager } = convertLevel(flat());
  stage.look(...DOWN_THE_FLAT).drawn();
  manager.frozen = true;
  const fromAbove = stage.look([9, 30, 2], [9, 0, 3]).drawn();
  expect(fromAbove).toEqual(expect.arrayContaining(["table", "desk"]));
  expect(fromAbove).not.toContain("stove");
  manager.frozen = false;
  expect(stage.drawn()).toContain("stove");
});

test("`clear` drops the rooms, and `convert` brings the same ones back", () => {
  const { stage, manager, links } = convertLevel(flat());
  const [linksBefore, drawnBefore] = [
    links(),
    stage
      .look(...DOWN_THE_FLAT)
      .drawn()
      .sort(),
  ];
  manager.clear();
  expect([manager.rooms, manager.portals, manager.roomGroups]).toEqual([[], [], []]);
  expect(stage.drawn()).toContain("stove");
  manager.convert();
  expect(links()).toEqual(linksBefore);
  expect(stage.drawn().sort()).toEqual(drawnBefore);
});

test("converting twice makes nothing twice", () => {
  const { stage, manager } = convertLevel(flat());
  const before = stage
    .look(...DOWN_THE_FLAT)
    .drawn()
    .sort();
  expect(manager.convert().diagnostics).toEqual([]);
  expect([manager.rooms.length, manager.portals.length]).toEqual([3, 2]);
  expect(stage.drawn().sort()).toEqual(before);
});

test("`dispose` puts back the hook that it found, and may be called twice", () => {
  const stage = stageLevel(flat()).look(...DOWN_THE_FLAT);
  const hook = () => ({ data: stage.scene.meshes, length: stage.scene.meshes.length });
  stage.scene.getActiveMeshCandidates = hook;
  const { manager } = convertStage(stage);
  expect(stage.drawn()).not.toContain("stove");
  manager.dispose();
  manager.dispose();
  expect(stage.drawn()).toContain("stove");
  expect(stage.scene.getActiveMeshCandidates).toBe(hook);
});

test("`dispose` leaves no observer on the scene", async () => {
  const stage = stageLevel(flat()).look(...DOWN_THE_FLAT);
  const observerCounts = () =>
    Object.entries(stage.scene).flatMap(([key, value]) =>
      value?.observers ? [[key, value.observers.length]] : [],
    );
  stage.drawn();
  const before = observerCounts();
  const { manager } = convertStage(stage);
  stage.drawn();
  manager.dispose();
  // Babylon takes removed observers off its lists from a timer.
  await new Promise((resolve) => setTimeout(resolve));
  expect(observerCounts()).toEqual(before);
});

test("culling goes on after Babylon's octree takes the hook", () => {
  const { stage } = convertLevel(flat());
  stage.look(...DOWN_THE_FLAT).drawn();
  stage.scene.createOrUpdateSelectionOctree();
  expect(stage.drawn()).not.toContain("stove");
  expect(stage.lost()).toEqual([]);
});

test("culling never writes to the user's meshes", () => {
  const stage = stageLevel(flat({ twoSided: true }));
  stage.mesh("coat").isVisible = false;
  stage.mesh("table").setEnabled(false);
  const ordinary = stage.scene.meshes.filter(({ name }) => !name.startsWith("portal_"));
  const snapshot = () =>
    ordinary.map((m) => [
      [m.name, m.isVisible, m.isEnabled(false), m.visibility, m.layerMask, m.isPickable],
      [m.parent?.name, m.material?.name, m.alwaysSelectAsActiveMesh, m.isWorldMatrixFrozen],
    ]);
  const before = snapshot();

  const { manager } = convertStage(stage);
  for (const view of [DOWN_THE_FLAT, UP_THE_FLAT]) {
    expect(stage.look(...view).drawn()).not.toContain("table");
    expect(snapshot()).toEqual(before);
  }
  manager.dispose();
  expect(snapshot()).toEqual(before);
});

test("markers are kept from drawing, picking and collisions", () => {
  const stage = stageLevel(add(flat(), "room_hall", mesh("bound_hall", cuboid(flatAir(0)))));
  const markers = ["portal_kitchen", "bound_hall"].map((name) => stage.mesh(name));
  for (const marker of markers) marker.checkCollisions = true;
  convertStage(stage);
  const drawn = stage.look(...UP_THE_FLAT).drawn();
  for (const marker of markers) {
    expect(drawn).not.toContain(marker.name);
    expect([marker.isVisible, marker.isPickable, marker.checkCollisions]).toEqual([false, false, false]);
  }
});
