import { RoomManager, saveLevel } from "@babylon-portals/core";
import {
  applyEdits,
  asAuthored,
  exportEdits,
  moveNode,
  setSettings,
  whyNotMovable,
} from "@babylon-portals/core/edit";
import { Animation } from "@babylonjs/core/Animations/animation.js";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { describe, expect, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { stripped } from "../finding/stripped.js";
import { convertStage, nodeNames } from "../support/converted.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { add, edit, group, type LevelNode } from "../support/levels/level-node.js";
import { crate } from "../support/levels/room-kit.js";
import { flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene, type Handedness, HANDEDNESSES } from "../support/scenes.js";
import { Stage } from "../support/stage.js";

async function open(bytes: Uint8Array, handedness?: Handedness) {
  const scene = createScene(handedness);
  await appendGlb(bytes, scene);
  return { ...convertStage(new Stage(scene.getMeshById("__root__")!)), bytes };
}

type Opened = Awaited<ReturnType<typeof open>>;

const openLevel = async (level: LevelNode, handedness?: Handedness) =>
  open(await writeGlb(level), handedness);

/** Each room with its groups, and the meshes below it with their places in glTF's axes. */
function structureOf({ manager }: { manager: RoomManager }) {
  const mirror = manager.scene.useRightHandedSystem ? 1 : -1;
  const describeMesh = (mesh) => {
    mesh.computeWorldMatrix(true);
    const { x, y, z } = mesh.getBoundingInfo().boundingBox.centerWorld;
    return `${mesh.name} at ${[x * mirror, y, z].map((value) => Math.round(value * 100 + 0.123))}`;
  };
  return manager.rooms
    .map((room) => ({
      name: room.name,
      groups: room.groups.map(({ name }) => name),
      priority: room.priority,
      meshes: room.node.getChildMeshes().map(describeMesh).sort(),
    }))
    .sort((a, b) => a.name.localeCompare(b.name));
}

/** Through a saved file, an edit file, and the edit file of the saved file. */
async function expectKept(opened: Opened): Promise<Opened> {
  const expected = structureOf(opened);
  const saved = saveLevel(opened.manager, opened.bytes);
  expect((await validateBytes(saved)).issues.numErrors).toBe(0);
  let reloaded!: Opened;
  for (const handedness of HANDEDNESSES) {
    reloaded = await open(saved, handedness);
    expect(structureOf(reloaded)).toEqual(expected);
    for (const source of [opened, reloaded]) {
      const fresh = await open(opened.bytes, handedness);
      for (let round = 0; round < 2; round++) {
        expect(applyEdits(fresh.manager, exportEdits(source.manager)).unmatched).toEqual([]);
        expect(structureOf(fresh)).toEqual(expected);
      }
      expect(structureOf(await open(saveLevel(fresh.manager, fresh.bytes)))).toEqual(expected);
    }
  }
  return reloaded;
}

describe.each(HANDEDNESSES)("in a %s scene", (handedness) => {
  test("a room and a group that are made in code, on new nodes, are kept with what is below them", async () => {
    const opened = await openLevel(stripped(flat()), handedness);
    const { stage, manager } = opened;
    const [wing, shelf, den] = ["wing", "shelf", "den"].map((name) => new TransformNode(name, stage.scene));
    den.position.set(1, 2, 3);
    den.parent = wing;
    shelf.parent = den;
    stage.mesh("table").setParent(den);
    stage.mesh("stove").setParent(shelf);
    manager.createRoomGroup(wing, { priority: 2 });
    manager.createRoom(den);
    expect(structureOf(opened)).toMatchObject([
      { name: "den", groups: ["wing"], priority: 2, meshes: { length: 2 } },
    ]);
    await expectKept(opened);
  });

  test("a room of the file is kept in a group that is made in code, by name alone", async () => {
    const opened = await openLevel(flat(), handedness);
    const wing = new TransformNode("roomgroup_wing", opened.stage.scene);
    wing.parent = opened.stage.node("level");
    opened.stage.node("room_study").parent = wing;
    opened.manager.convert();
    expect(nodeNames(opened.room("room_study").groups)).toEqual(["roomgroup_wing"]);
    await expectKept(opened);
  });

  test("moved meshes are kept, among others of their name", async () => {
    const level = add(flat(), "room_hall", ...[1, 2, 3].map((x) => crate("box", [x, 0.5, 1])));
    const opened = await openLevel(
      edit(level, { room_study: { position: [0, 0.5, 0], rotation: [0, 0.3, 0] } }),
      handedness,
    );
    const { stage, manager } = opened;
    const boxes = stage.scene.meshes.filter(({ name }) => name === "box");
    const before = boxes[0].getAbsolutePosition().clone();
    moveNode(manager, boxes[0], stage.node("room_study"));
    moveNode(manager, boxes[1], stage.node("room_study"));
    moveNode(manager, boxes[1], stage.node("room_hall"));
    setSettings(manager, boxes[2], "node", { portalMode: "global" });
    expect(boxes[0].getAbsolutePosition().equalsWithEpsilon(before, 1e-5)).toBe(true);
    expect(manager.getRoomsOf(boxes[0])[0].name).toBe("study");
    await expectKept(opened);

    const fresh = await open(opened.bytes);
    applyEdits(fresh.manager, exportEdits(manager));
    const modes = fresh.stage.scene.meshes
      .filter(({ name }) => name === "box")
      .map((box) => fresh.manager.getPortalMode(box));
    expect(modes).toEqual(["static", "static", "global"]);
  });
});

test("a mesh that the game carries into another room is saved where it was", async () => {
  const opened = await openLevel(flat());
  const before = structureOf(opened);
  opened.stage.mesh("table").setParent(opened.stage.node("room_hall"));
  expect(structureOf(await open(saveLevel(opened.manager, opened.bytes)))).toEqual(before);
});

test("a new room whose meshes are not in the file keeps its hull", async () => {
  const { stage, manager, bytes } = await openLevel(flat());
  const shed = new TransformNode("shed", stage.scene);
  shed.position.x = 40;
  CreateBox("shell", { size: 4 }, stage.scene).parent = shed;
  manager.createRoom(shed);
  const reloaded = await open(saveLevel(manager, bytes));
  const xs = reloaded
    .room("shed")
    .getHull()!
    .vertices.map(({ x }) => Math.round(x));
  expect([Math.min(...xs), Math.max(...xs)]).toEqual([38, 42]);
});

test("a slab that is made in code is saved as wide as it acts", async () => {
  const { stage, manager, bytes } = await openLevel(flat());
  const slab = CreateBox("hatch", { width: 0.2, height: 2, depth: 1 }, stage.scene);
  slab.parent = stage.node("room_hall");
  slab.position.set(0, 1, 3);
  manager.createPortal(slab);
  const saved = (await open(saveLevel(manager, bytes))).portal("hatch");
  const heights = saved.getWorldPoints().map(({ y }) => y);
  expect([Math.min(...heights), Math.max(...heights)]).toEqual([expect.closeTo(-0.4), expect.closeTo(2.4)]);
});

test("the level's options and baked occluders stay on a top node when theirs goes into a group", async () => {
  const opened = await openLevel(flat());
  const { stage, manager } = opened;
  setSettings(manager, stage.node("level"), "manager", { maxOccluders: 5 });
  const { meshCount } = await manager.bakeOccluders();
  const all = new TransformNode("all", stage.scene);
  all.parent = stage.root;
  manager.createRoomGroup(all);
  moveNode(manager, stage.node("level"), all);
  for (const each of [manager, (await expectKept(opened)).manager])
    expect([each.options.maxOccluders, each.bakedOccluderCount]).toEqual([5, meshCount]);
});

test("a move that could not be saved, or would change the picture, is refused with the reason", async () => {
  const level = add(
    flat(),
    "level",
    group("squashed", [], { scaling: [1, 0.1, 3] }),
    crate("tilted", [1, 1, 1], { rotation: [0.5, 0.5, 0] }),
  );
  const { stage, manager } = await openLevel(level);
  stage
    .mesh("table")
    .animations.push(new Animation("slide", "position.x", 30, Animation.ANIMATIONTYPE_FLOAT));
  const refusals = [
    [stage.node("room_hall"), stage.mesh("coat"), /inside itself/],
    [CreateBox("late", {}, stage.scene), stage.node("room_hall"), /not in the level's file/],
    [stage.mesh("tilted"), stage.node("squashed"), /bent/],
    [stage.mesh("table"), stage.node("squashed"), /animated/],
  ] as const;
  for (const [node, parent, reason] of refusals) {
    const before = node.parent;
    expect(whyNotMovable(node, parent)).toMatch(reason);
    expect(() => moveNode(manager, node, parent)).toThrow(reason);
    expect(node.parent).toBe(before);
  }
  expect(whyNotMovable(stage.mesh("table"), stage.node("room_hall"))).toBeNull();
});

test("where nodes inherit visibility, a move that would hide or show a mesh is refused", async () => {
  const level = add(flat(), "room_study", group("attic", [crate("relic", [14, 1, 1])]));
  const { stage } = await openLevel(level);
  for (const node of stage.root.getDescendants()) node.inheritVisibility = true;
  stage.node("attic").isVisible = false;
  expect(whyNotMovable(stage.mesh("table"), stage.node("attic"))).toMatch(/would be hidden/);
  expect(whyNotMovable(stage.mesh("relic"), stage.node("room_hall"))).toMatch(/would be shown/);
  expect(whyNotMovable(stage.mesh("table"), stage.node("portal_kitchen"))).toBeNull();
});

test("where nodes inherit visibility, a mesh that is moved below a hidden portal still shows", async () => {
  const opened = await openLevel(flat());
  const { stage, manager } = opened;
  for (const node of stage.root.getDescendants()) node.inheritVisibility = true;
  const stove = stage.mesh("stove");
  for (const name of ["portal_kitchen", "portal_study"]) {
    moveNode(manager, stove, opened.portal(name).node);
    expect([stove.isVisible, stove.parent!.isVisible]).toEqual([true, false]);
  }
  opened.portal("portal_kitchen").node.dispose();
  expect([manager.portals.length, stove.isVisible]).toEqual([1, true]);
  manager.clear();
  expect(Object.hasOwn(stove, "inheritVisibility")).toBe(false);
});

test("a joint or a skinned mesh is not moved apart from the rest of its figure", async () => {
  const level = add(flat(), "room_hall", group("figure", [group("hip", [group("knee", [])])]));
  const { stage } = await openLevel(level);
  const skeleton = new Skeleton("legs", "legs", stage.scene);
  for (const name of ["hip", "knee"]) new Bone(name, skeleton).linkTransformNode(stage.node(name));
  const skin = Object.assign(CreateBox("skin", {}, stage.scene), { skeleton, parent: stage.node("figure") });
  for (const node of [stage.node("hip"), stage.node("knee"), skin])
    expect(whyNotMovable(node, stage.node("room_study"))).toMatch(/skinned figure/);
  expect(whyNotMovable(stage.node("figure"), stage.node("room_study"))).toBeNull();
});

test("an entry whose moved node is gone is returned, and a damaged source is refused", async () => {
  const { stage, manager } = await openLevel(flat());
  moveNode(manager, stage.mesh("table"), stage.node("room_hall"));
  const text = exportEdits(manager);
  const other = await openLevel(edit(flat(), { table: { name: "bench" } }));
  expect(applyEdits(other.manager, text).unmatched.map(({ source }) => source)).toEqual(["table"]);
  expect(() => applyEdits(other.manager, text.replace('"source":"table"', '"source":4'))).toThrow(/"source"/);
});

test("asAuthored saves doors as the author set them, and leaves them as the game has them", async () => {
  const opened = await openLevel(flat());
  const { manager, bytes } = opened;
  const doorsOf = ({ portal }: Opened) =>
    ["portal_kitchen", "portal_study"].map((name) => portal(name).active);
  setSettings(manager, opened.portal("portal_study").node, "portal", { active: false });
  opened.portal("portal_kitchen").active = false;
  opened.portal("portal_study").active = true;
  expect(doorsOf(await open(asAuthored(manager, () => saveLevel(manager, bytes))))).toEqual([true, false]);
  expect(doorsOf(opened)).toEqual([false, true]);
  expect(doorsOf(await open(saveLevel(manager, bytes)))).toEqual([false, true]);
});
