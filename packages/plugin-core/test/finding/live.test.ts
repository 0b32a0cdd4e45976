import { findRooms, proofOf, RoomManager } from "@babylon-portals/core";
import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { describe, expect, test } from "@jest/globals";
import { setOrthographicWidth } from "../support/cameras.js";
import { nodeNames } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { box } from "../support/levels/boxes.js";
import { group } from "../support/levels/level-node.js";
import { block, crate } from "../support/levels/room-kit.js";
import { flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";
import { Stage } from "../support/stage.js";
import {
  type Found,
  foundHouse,
  house,
  leaf,
  lossesInHouse,
  MIDDLES,
  partsOf,
  propsDownTheHouse,
  THROUGH_THE_DOORS,
} from "./house.js";
import { findIn, findInLevel, stripped } from "./stripped.js";

const nodeOf = ({ node }: { node: unknown }) => node as TransformNode;

function roamers({ stage, manager }: Found): string[] {
  const meshes = stage.scene.meshes.filter((mesh) => mesh.getTotalVertices() > 0);
  return meshes.filter((mesh) => manager.getPortalMode(mesh) !== "static").map(({ name }) => name);
}

describe.each([false, true])("with bakeOccluders %s", (bakeOccluders) => {
  test.each([
    ["hidden", (mesh) => (mesh.isVisible = false)],
    ["swung aside", (mesh) => (mesh.position.z += 1)],
    ["disposed", (mesh) => mesh.dispose()],
  ])("a shut door leaf has a portal, which shows the next room once the leaf is %s", async (_, open) => {
    const { stage, manager, door } = await foundHouse(house(leaf()), { bakeOccluders });
    expect(manager.portals.length).toBe(2);
    expect(door).toBeDefined();
    expect(lossesInHouse(stage, 4)).toEqual([]);
    if (bakeOccluders) expect(propsDownTheHouse(stage)).toEqual([]);
    open(stage.mesh("leaf"));
    expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
    expect(lossesInHouse(stage)).toEqual([]);
  });

  test.each([
    ["shifted", (node) => node.position.addInPlaceFromFloats(700.3, -20, 1300.7)],
    ["shifted a little", (node) => node.position.addInPlaceFromFloats(0.01, 0, 0)],
    ["turned", (node) => node.rotate(Vector3.Up(), 0.7)],
  ])("a level whose root is %s, again and again, keeps culling", async (_, move) => {
    for (const found of [
      await foundHouse(house(), { bakeOccluders }),
      await findIn(await stageGlb(house()), { bakeOccluders }),
    ]) {
      const { stage, indoors } = found;
      expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
      for (let step = 0; step < 3; step++) {
        move(stage.root.parent);
        stage.scene.incrementRenderId();
        expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
      }
      expect(lossesInHouse(stage, 8)).toEqual([]);
      expect(roamers(found)).toEqual([]);
      expect(found.manager.diagnostics.map(({ code }) => code)).toEqual([]);
      expect(indoors.map(({ room }) => proofOf(room).isClosed)).toEqual([true, true, true]);
    }
  });
});

test("a mesh that stays behind when the root moves is drawn where it is", async () => {
  const found = await foundHouse();
  const { stage, manager, hall } = found;
  stage.mesh("stove").freezeWorldMatrix();
  stage.drawn();
  stage.node("top").position.x += 6;
  stage.scene.incrementRenderId();
  expect(stage.look([3, 1.5, 1], [3, 0.5, 5.5]).drawn()).toContain("stove");
  expect(nodeNames(manager.getRoomsOf(stage.mesh("stove")))).toEqual([hall.node.name]);
});

test("found rooms go with the level's file, and not with one that was loaded before it", async () => {
  const scene = createScene();
  await appendGlb(await writeGlb(group("hero", [crate("body", [3, 1, 1])])), scene);
  await appendGlb(await writeGlb(house()), scene);
  const stage = new Stage(scene.getTransformNodeByName("level")!);
  const { rooms } = await findRooms(new RoomManager(scene), { bakeOccluders: false });
  expect(rooms.map(({ room }) => room.node.isDescendantOf(stage.root.parent!))).toEqual([true, true, true]);
});

test("a wall that is hidden opens its room, until it is shown again", async () => {
  const { stage, hall } = await foundHouse();
  const walls = [stage.mesh("hall east"), stage.mesh("kitchen west")];
  for (const wall of walls) wall.isVisible = false;
  expect(propsDownTheHouse(stage)).toContain("stove");
  expect(proofOf(hall).isClosed).toBe(false);
  for (const wall of walls) wall.isVisible = true;
  for (let frame = 0; frame < 3; frame++) stage.drawn();
  expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
  expect(proofOf(hall).isClosed).toBe(true);
});

test("the proof knows of a wall that was hidden since the last frame", async () => {
  const { stage, study } = await foundHouse();
  stage.mesh("study west").isVisible = false;
  expect(proofOf(study).isClosed).toBe(false);
});

test("a late mesh that reaches far out of the outdoor room is drawn there", async () => {
  const { stage, manager } = await findInLevel(stripped(flat({ spacing: 0.5, thickness: 0.25 })));
  expect(manager.roomAt(new Vector3(9, 1.5, -20))?.name).toBe("outdoors");
  stage.camera.maxZ = 2000;
  stage.add("level", block("beam", box([-600, 1, 1], [606, 2, 2])));
  stage.camera.fov = 0.1;
  expect(stage.look([9, 1.5, -20], [500, 1.5, 1.5]).visible()).toContain("beam");
  expect(stage.lost()).toEqual([]);
});

test("an orthographic view from a closed room is culled by its portals", async () => {
  const { stage, manager } = await foundHouse(house(), { projection: "orthographic" });
  setOrthographicWidth(stage.camera, 0.8);
  expect(stage.look([3, 0.5, 5.5], [9, 0.5, 5.5]).drawn()).not.toContain("stove");
  expect(manager.getVisibleRooms().length).toBe(1);
});

describe("an edit has the room proven again", () => {
  type House = Awaited<ReturnType<typeof foundHouse>>;
  const corners = (x: number) =>
    [0, x].flatMap((x) => [0, 3].flatMap((y) => [0, 6].map((z) => new Vector3(x, y, z))));

  test.each<[string, (house: House) => unknown]>([
    ["a portal is made smaller", ({ door }) => (door.points = door.points.map((point) => point.scale(0.2)))],
    ["a portal is moved aside", ({ door }) => (nodeOf(door).position.z += 2)],
    ["a portal is deleted", ({ door }) => door.node.dispose()],
    ["a portal is linked to the wrong room", ({ door, study }) => (door.linkedRoom = study)],
    ["a room is given points that stop short of a wall", ({ hall }) => (hall.points = corners(4))],
    ["a room is moved", ({ hall }) => (nodeOf(hall).position.z += 1)],
    ["a room is turned", ({ hall }) => (nodeOf(hall).rotation.y += 0.1)],
    ["a room is mirrored", ({ hall }) => (nodeOf(hall).scaling.x = -1)],
    ["the next room is moved", ({ kitchen }) => (nodeOf(kitchen).position.z += 4)],
  ])("%s", async (_, change) => {
    const found = await foundHouse();
    const { stage, hall } = found;
    expect(lossesInHouse(stage, 4)).toEqual([]);
    expect(proofOf(hall).isClosed).toBe(true);
    change(found);
    expect(propsDownTheHouse(stage)).toEqual(expect.arrayContaining(THROUGH_THE_DOORS));
    expect(lossesInHouse(stage)).toEqual([]);
    expect(proofOf(hall).isClosed).toBe(false);
    expect(roamers(found)).toEqual([]);
  });

  test("the proof knows of a node that was moved since the last frame", async () => {
    const { hall, door } = await foundHouse();
    nodeOf(door).position.z += 2;
    expect(proofOf(hall).isClosed).toBe(false);
  });

  test("a room that is moved back is closed again", async () => {
    const { stage, hall } = await foundHouse();
    for (const z of [1, 0]) {
      nodeOf(hall).position.z = z;
      propsDownTheHouse(stage);
    }
    expect(proofOf(hall).isClosed).toBe(true);
    expect(propsDownTheHouse(stage)).toEqual(THROUGH_THE_DOORS);
  });

  test.each(["hall", "kitchen"] as const)("nothing is lost when the %s is deleted", async (name) => {
    const found = await foundHouse();
    propsDownTheHouse(found.stage);
    found[name].node.dispose();
    expect(propsDownTheHouse(found.stage)).toEqual(expect.arrayContaining(THROUGH_THE_DOORS));
    expect(lossesInHouse(found.stage)).toEqual([]);
    expect(() => proofOf(found[name])).toThrow("is gone");
  });

  test("a closed portal hides the next room, and still closes its own", async () => {
    const { stage, hall, door } = await foundHouse();
    door.active = false;
    expect(propsDownTheHouse(stage)).toEqual([]);
    expect(proofOf(hall).isClosed).toBe(true);
  });

  test("a portal with no target, put where one was deleted, finds the next room and closes the gap", async () => {
    const found = await foundHouse();
    const { stage, manager, hall, kitchen, door } = found;
    const [from, old] = [door.room!, nodeOf(door)];
    const node = new TransformNode("new door", stage.scene);
    node.parent = from.node;
    node.position.copyFrom(old.position);
    node.rotationQuaternion = old.rotationQuaternion!.clone();
    const points = door.points.map(({ x, y }) => new Vector2(x, y));
    old.dispose();
    expect(proofOf(hall).gaps.map(({ room }) => room?.name)).toEqual([kitchen.name]);
    const added = manager.createPortal(node, { points });
    expect(partsOf(found).door === added).toBe(true);
    expect([hall, kitchen].map((room) => proofOf(room).isClosed)).toEqual([true, true]);
    expect(stage.look(MIDDLES[0], MIDDLES[1]).lost()).toEqual([]);
  });
});
