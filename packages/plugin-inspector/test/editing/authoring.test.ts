import { proofOf, type Room } from "@babylon-portals/core";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { describe, expect, test } from "@jest/globals";
import validator from "gltf-validator";
import {
  house,
  lossesInHouse,
  MIDDLES,
  propsDownTheHouse,
  THROUGH_THE_DOORS,
} from "../../../plugin-core/test/finding/house.js";
import { add, group, type LevelNode } from "../../../plugin-core/test/support/levels/level-node.js";
import { flat, houseInField } from "../../../plugin-core/test/support/levels/samples.js";
import { unnamedHouse } from "../../../plugin-core/test/support/levels/unnamed-house.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { Random, seeds } from "../../../plugin-core/test/support/random.js";
import { HANDEDNESSES } from "../../../plugin-core/test/support/scenes.js";
import { pickDrawn } from "../../src/editing/drawn-surfaces.js";
import { Proofs } from "../../src/editing/proofs.js";
import { cutAlong } from "../../src/editing/room-cuts.js";
import { divideRoom } from "../../src/editing/room-dividing.js";
import { joinRooms, whyNotJoinable } from "../../src/editing/room-joining.js";
import { renameRoom } from "../../src/editing/room-names.js";
import { TreeMoves } from "../../src/editing/tree-moves.js";
import { goToGap } from "../../src/view/gaps.js";
import { describeLevel, openLevel, type Workshop } from "./workshop.js";

const rayOf = ({ stage }: Workshop, eye, target) =>
  new Ray(stage.toWorld(eye), stage.toWorld(target).subtract(stage.toWorld(eye)).normalize());
const roomsInHouse = ({ manager, stage }: Workshop) =>
  MIDDLES.map((point) => manager.roomAt(stage.toWorld(point))!);
const areClosed = (rooms: readonly Room[]) => rooms.map((room) => proofOf(room).isClosed);
const faultsOf = ({ manager }: Workshop) =>
  manager.diagnostics.filter(({ severity }) => severity !== "info").map(({ message }) => message);

/** The level, by what a user sees of it: names, and what is in what. */
function describeRooms(shop: Workshop) {
  const { manager, editor, stage } = shop;
  const { options, portals, baked } = describeLevel(shop);
  const meshes = stage.scene.meshes.filter((mesh) => mesh.isVisible && mesh.getTotalVertices() > 0);
  return {
    options,
    baked,
    portals: portals.map(({ corners }) => corners.join(" ")).sort(),
    links: manager.portals.map(({ room, linkedRoom }) => `${room?.name} > ${linkedRoom?.name}`).sort(),
    rooms: manager.rooms
      .map((room) => `${room.name} ${room.priority} in ${room.groups.map(({ name }) => name)}`)
      .sort(),
    groups: manager.roomGroups.map(({ name, priority }) => `${name} ${priority}`).sort(),
    owners: meshes.map((mesh) => `${mesh.name} in ${editor.membership.ownerOf(mesh)?.name}`).sort(),
    // Some are a little off the middle, where a cut may be.
    middles: MIDDLES.map(([x, y, z]) => manager.roomAt(stage.toWorld([x + 0.013, y, z + 0.017]))?.name),
  };
}

async function expectOneStep(shop: Workshop, edit: () => unknown) {
  const { history } = shop.editor;
  const [before, label] = [describeRooms(shop), history.undoLabel];
  await edit();
  const after = describeRooms(shop);
  expect(after).not.toEqual(before);
  expect(history.hasUnsavedEdits).toBe(true);
  history.undo();
  expect([describeRooms(shop), history.undoLabel]).toEqual([before, label]);
  history.redo();
  expect(describeRooms(shop)).toEqual(after);
}

/** `exported` is the file from the modelling tool, if `original` was saved from that. */
async function expectSaved(shop: Workshop, original: Uint8Array, exported = original) {
  const expected = describeRooms(shop);
  const saved = shop.editor.save(original);
  expect((await validator.validateBytes(saved)).issues.numErrors).toBe(0);
  const reloaded = await openLevel(saved);
  expect(describeRooms(reloaded)).toEqual(expected);
  for (const source of [shop, reloaded]) {
    const fresh = await openLevel(source === shop ? original : exported);
    const untouched = describeRooms(fresh);
    expect(fresh.editor.applyEdits(source.editor.exportEdits()).unmatched).toEqual([]);
    expect(describeRooms(fresh)).toEqual(expected);
    fresh.editor.history.undo();
    expect(describeRooms(fresh)).toEqual(untouched);
  }
  return { ...reloaded, original: saved };
}

describe.each(HANDEDNESSES)("in a %s scene", (handedness) => {
  const open = async (level: LevelNode) => {
    const original = await writeGlb(level);
    return { ...(await openLevel(original, handedness)), original };
  };

  test("finding rooms is one step, also in place of rooms found before", async () => {
    const shop = await open(house());
    await expectOneStep(shop, () => shop.editor.finding.findAll());
    expect(areClosed(roomsInHouse(shop))).toEqual([true, true, true]);
    expect(shop.manager.bakedOccluderCount).toBeGreaterThan(0);
    joinRooms(shop.editor, ...(roomsInHouse(shop).slice(0, 2) as [Room, Room]));
    await expectOneStep(shop, () => shop.editor.finding.findAll());
    expect(areClosed(roomsInHouse(shop))).toEqual([true, true, true]);
    await expectSaved(shop, shop.original);
  });

  test("rooms that are added one by one get their doors, and lose nothing on the way", async () => {
    const shop = await open(house());
    for (const index of [0, 2, 1]) {
      await expectOneStep(shop, () => shop.editor.finding.addAt(shop.stage.toWorld(MIDDLES[index])));
      expect(lossesInHouse(shop.stage)).toEqual([]);
    }
    expect([shop.manager.portals.length, faultsOf(shop)]).toEqual([2, []]);
    expect(areClosed(roomsInHouse(shop))).toEqual([true, true, true]);
    expect(propsDownTheHouse(shop.stage)).toEqual(THROUGH_THE_DOORS);
    await expect(shop.editor.finding.addAt(shop.stage.toWorld(MIDDLES[0]))).rejects.toThrow(/already/);
    await expectSaved(shop, shop.original);
  });

  test("a portal that is fitted between found rooms closes them", async () => {
    const shop = await open(house());
    await shop.editor.finding.findAll();
    for (const portal of shop.manager.portals) shop.editor.remove(portal);
    expect(areClosed(roomsInHouse(shop))).toEqual([false, false, false]);
    shop.editor.portals.fitToOpening(rayOf(shop, MIDDLES[0], MIDDLES[1]));
    shop.editor.portals.fitToOpening(rayOf(shop, MIDDLES[2], MIDDLES[1]));
    expect(areClosed(roomsInHouse(shop))).toEqual([true, true, true]);
  });

  test.each([
    ["through a window, from far away", unnamedHouse, [214, 1.5, 2], [14.5, 1.5, 2], 14.375],
    ["through the back of a wall", () => flat(), [-5, 1.5, 3], [6, 1, 3], 6],
    ["through the back of a ceiling", () => flat(), [2, 9, 3], [6, 1, 3], 6],
  ])("an opening is fitted from outside the level, %s", async (_, build, eye, target, x) => {
    const level = build();
    if (build === unnamedHouse) {
      const isOfStudy = ({ name }: LevelNode) => name.startsWith("study");
      level.children = [
        group("room_study", level.children!.filter(isOfStudy)),
        ...level.children!.filter((node) => !isOfStudy(node)),
      ];
    }
    const shop = await open(level);
    for (const portal of shop.manager.portals) shop.editor.remove(portal);
    const portal = shop.editor.portals.fitToOpening(rayOf(shop, eye, target));
    expect(portal.room?.name).toBe(build === unnamedHouse ? "study" : "hall");
    for (const corner of portal.getWorldPoints()) expect(Math.abs(corner.x)).toBeCloseTo(x, 2);
    expect(shop.manager.diagnostics.map(({ code }) => code)).not.toContain("portal-facing-inward");
  });

  test("a click passes through what is not drawn from its side", async () => {
    const shop = await open(flat());
    const heightOf = (ray: Ray) => pickDrawn(shop.stage.scene, ray)?.pickedPoint?.y;
    expect(heightOf(rayOf(shop, [3, 9, 3], [3, 0, 3]))).toBeCloseTo(0);
    CreateBox("built in code", {}, shop.stage.scene).position = shop.stage.toWorld([3, 6, 3]);
    shop.stage.drawn();
    expect(heightOf(rayOf(shop, [3, 9, 3], [3, 0, 3]))).toBeCloseTo(6.5);
  });

  describe.each([
    ["found", house],
    ["named", () => flat({ spacing: 0.25 })],
  ])("%s rooms", (kind, build) => {
    const start = async () => {
      const shop = await open(build());
      if (kind === "found") await shop.editor.finding.findAll();
      shop.editor.setOptions({ occlusionCulling: false });
      return shop;
    };
    const expectSound = (shop: Workshop) => {
      expect([lossesInHouse(shop.stage, 24), faultsOf(shop)]).toEqual([[], []]);
      if (kind === "found") expect(areClosed(shop.manager.rooms)).not.toContain(false);
    };

    test("are joined, and split again in their doorway", async () => {
      const shop = await start();
      const [hall, kitchen] = roomsInHouse(shop);
      await expectOneStep(shop, () => joinRooms(shop.editor, hall, kitchen));
      expect(roomsInHouse(shop).slice(0, 2)).toEqual([hall, hall]);
      expect(shop.manager.portals).toHaveLength(1);
      expectSound(shop);
      await expectSaved(shop, shop.original);
      const cut = cutAlong(shop.manager, hall, rayOf(shop, MIDDLES[0], MIDDLES[1]));
      await expectOneStep(shop, () => divideRoom(shop.editor, hall, cut));
      expect(new Set(roomsInHouse(shop)).size).toBe(3);
      expectSound(shop);
      if (kind === "found") expect(propsDownTheHouse(shop.stage)).toEqual(THROUGH_THE_DOORS);
      await expectSaved(shop, shop.original);
    });

    test.each([
      ["a wall", [11, 1.5, 0]],
      ["the floor", [7.5, 0, 1]],
    ])("are split by a click on %s, and their portals go with their parts", async (_, target) => {
      const shop = await start();
      const [hall, kitchen, study] = roomsInHouse(shop);
      const cut = cutAlong(shop.manager, kitchen, rayOf(shop, MIDDLES[1], target));
      await expectOneStep(shop, () => divideRoom(shop.editor, kitchen, cut));
      const sides = [0.05, -0.05].map((step) => {
        const point = Vector3.Lerp(cut.point, shop.stage.toWorld(MIDDLES[1]), 0.01);
        return shop.manager.roomAt(point.add(cut.normal.scale(4 * step)));
      });
      expect(new Set([hall, study, ...sides]).size).toBe(4);
      expect(shop.manager.portals).toHaveLength(3);
      expectSound(shop);
      await expectSaved(shop, shop.original);
    });

    test("are split along their doors, which are then split too", async () => {
      const shop = await start();
      const [, kitchen] = roomsInHouse(shop);
      const cut = cutAlong(shop.manager, kitchen, rayOf(shop, [8, 2.5, 2.8], [12.25, 2.5, 2.8]));
      await expectOneStep(shop, () => divideRoom(shop.editor, kitchen, cut));
      expect([shop.manager.rooms.length, shop.manager.portals.length]).toEqual([4, 5]);
      expectSound(shop);
      await expectSaved(shop, shop.original);
    });

    test("are not split by a click in another room", async () => {
      const shop = await start();
      const ray = rayOf(shop, MIDDLES[0], [0, 1.5, 3]);
      expect(() => cutAlong(shop.manager, roomsInHouse(shop)[1], ray)).toThrow(/Click a wall/);
    });

    test("are renamed, grouped and given meshes", async () => {
      const shop = await start();
      const { editor, stage } = shop;
      const [hall, kitchen, study] = roomsInHouse(shop);
      await expectOneStep(shop, () => renameRoom(editor, kitchen, "Küche"));
      expect(() => renameRoom(editor, hall, " küche")).toThrow(/Another room/);
      expect(() => renameRoom(editor, hall, " ")).toThrow(/needs a name/);
      await expectOneStep(shop, () => editor.membership.addGroup(kitchen));
      const [wing] = kitchen.groups;
      await expectOneStep(shop, () => editor.set(wing.node, "roomGroup", { name: "wing", priority: 2 }));
      await expectOneStep(shop, () => editor.membership.moveToGroup(study, wing));
      await expectOneStep(shop, () => editor.membership.moveToGroup(kitchen, null));
      await expectOneStep(shop, () => editor.set(hall.node, "room", { priority: 1 }));
      await expectOneStep(shop, () => editor.membership.moveToRoom(stage.mesh("table"), study));
      expect([hall, kitchen, study].map(({ priority }) => priority)).toEqual([1, 0, 2]);
      expect(shop.manager.getRoomsOf(stage.mesh("table"))[0]).toBe(study);
      expect(lossesInHouse(stage, 24)).toEqual([]);
      await expectSaved(shop, shop.original);
    });
  });

  test("meshes that are dragged below a room in the Inspector's tree are an edit", async () => {
    const shop = await open(house());
    const { editor, stage } = shop;
    const moves = new TreeMoves(editor);
    const room = editor.makeRoom(stage.mesh("table"));
    const drag = (node) => {
      node.setParent(room.node);
      moves.check(node);
    };
    await expectOneStep(shop, () => drag(stage.mesh("stove")));
    expect(editor.membership.ownerOf(stage.mesh("stove"))).toBe(room);
    await expectSaved(shop, shop.original);

    const late = CreateBox("late", {}, stage.scene);
    moves.remember();
    expect(() => drag(late)).toThrow(/not in the level's file/);
    expect([late.parent, late.position.asArray(), editor.history.hasUnsavedEdits]).toEqual([
      null,
      [0, 0, 0],
      false,
    ]);
  });
});

test("a search that is cancelled changes nothing", async () => {
  const { editor, manager } = await openLevel(await writeGlb(house()));
  const finding = editor.finding.findAll();
  editor.finding.task.cancel();
  expect([await finding, manager.rooms, manager.bakedOccluderCount, editor.history.undoLabel]).toEqual([
    null,
    [],
    0,
    null,
  ]);
});

test("a door that the game shuts is no edit: it is not saved, and undo leaves it shut", async () => {
  const original = await writeGlb(flat());
  const shop = await openLevel(original);
  const { editor } = shop;
  const [door, other] = [shop.portal("portal_kitchen"), shop.portal("portal_study")];
  editor.set(door.node, "portal", { margin: 0.5 });
  door.active = false;
  editor.history.undo();
  expect([door.active, door.margin, editor.history.hasUnsavedEdits]).toEqual([false, 0, false]);
  editor.set(other.node, "portal", { active: false });
  other.active = true;
  const edited = await openLevel(original);
  edited.editor.applyEdits(editor.exportEdits());
  for (const { portal } of [
    edited,
    await openLevel(editor.save(original)),
    await openLevel(editor.merging.bake(original)),
  ])
    expect([portal("portal_kitchen").active, portal("portal_study").active]).toEqual([true, false]);
  expect([door.active, other.active]).toEqual([false, true]);
});

test("a room leaves an area that it is in by a tag", async () => {
  const original = await writeGlb(add(flat(), "room_hall", group("area_front", [])));
  const shop = await openLevel(original);
  const [area] = shop.manager.roomGroups;
  expect(shop.editor.membership.canMoveToGroup(shop.room("room_study"), area)).toBe(false);
  await expectOneStep(shop, () => shop.editor.membership.moveToGroup(shop.room("room_hall"), null));
  expect(shop.room("room_hall").groups).toEqual([]);
  await expectSaved(shop, original);
});

test("proofs follow edits, and the camera goes to where it sees a gap", async () => {
  const shop = await openLevel(await writeGlb(house()));
  await shop.editor.finding.findAll();
  const rooms = roomsInHouse(shop);
  const proofs = new Proofs(shop.manager);
  proofs.work(Infinity);
  expect(rooms.map((room) => proofs.of(room)?.isClosed)).toEqual([true, true, true]);
  shop.editor.remove(
    shop.manager.portals.find(({ room, linkedRoom }) => [room, linkedRoom].includes(rooms[0]))!,
  );
  proofs.work(Infinity);
  expect(rooms.map((room) => proofs.of(room)?.isClosed)).toEqual([false, false, true]);
  goToGap(rooms[0], proofs.of(rooms[0])!.gaps[0]);
  expect(shop.manager.roomAt(shop.stage.camera.position)).toBe(rooms[0]);
  expect(shop.stage.visible()).toContain("table");
});

async function editAtRandom(shop: Workshop, random: Random): Promise<void> {
  const { editor, manager, stage } = shop;
  const { membership, finding, history } = editor;
  const spot = () => stage.toWorld([random.between(-3, 18), 1.5, random.between(0.5, 2)]);
  const [room, other] = [0, 1].map(() => random.pick(manager.rooms));
  const owner = random.pick([null, ...manager.roomGroups]);
  const mesh = random.pick(
    stage.scene.meshes.filter((each) => each.isVisible && each.getTotalVertices() > 0),
  );
  const ofRooms = [
    () => whyNotJoinable(room, other) ?? joinRooms(editor, room, other),
    () => divideRoom(editor, room, { point: spot(), normal: Vector3.Right() }),
    () => renameRoom(editor, room, random.pick(["den", "attic", "hall"])),
    () => membership.addGroup(random.pick([room, undefined])),
    () => membership.canMoveToGroup(room, owner) && membership.moveToGroup(room, owner),
    () => membership.canMoveToRoom(mesh, room) && membership.moveToRoom(mesh, room),
    () => membership.moveToRoom(mesh, null),
    () => owner && editor.set(owner.node, "roomGroup", { priority: random.pick([1, 2]) }),
    () => editor.remove(random.pick([room, ...manager.roomGroups])),
  ];
  await random.pick([
    ...(room ? ofRooms : []),
    () => finding.findAll(),
    () => finding.addAt(spot()),
    () => history.undo(),
    () => history.redo(),
  ])();
}

test.each(seeds(Number(process.env.SEEDS ?? 6)))(
  "changes to rooms save, export and undo whole, with seed %d",
  async (seed) => {
    const random = new Random(seed);
    const original = await writeGlb([house, () => flat({ spacing: 0.25 }), houseInField][seed % 3]());
    let shop = { ...(await openLevel(original, HANDEDNESSES[seed % 2])), original };
    // The second round edits the file that the first one saved.
    for (let round = 0; round < 2; round++) {
      const untouched = describeRooms(shop);
      for (let step = 0; step < 20; step++) {
        try {
          await editAtRandom(shop, random);
        } catch (error) {
          if (!(error instanceof RangeError)) throw error;
        }
      }
      const reloaded = await expectSaved(shop, shop.original, original);
      while (shop.editor.history.undoLabel) shop.editor.history.undo();
      expect(describeRooms(shop)).toEqual(untouched);
      shop = reloaded;
    }
  },
  60_000,
);
