import { RoomManager } from "@babylon-portals/core";
import { auditLevel } from "@babylon-portals/core/audit";
import { describe, expect, test } from "@jest/globals";
import { aim } from "../support/cameras.js";
import { convertLevel, nodeNames } from "../support/converted.js";
import { box } from "../support/levels/boxes.js";
import { add, edit, find, group } from "../support/levels/level-node.js";
import { PLANTED_FAULTS } from "../support/levels/planted-faults.js";
import { randomLevel } from "../support/levels/random-level.js";
import { crate, room } from "../support/levels/room-kit.js";
import { flat, houseInField } from "../support/levels/samples.js";
import { seeds } from "../support/random.js";
import { createScene, HANDEDNESSES } from "../support/scenes.js";

const QUICK = { viewpointsPerRoom: 12 };

describe.each(HANDEDNESSES)("in a %s scene", (handedness) => {
  test.each(Object.entries(PLANTED_FAULTS))("%s is found, with a pose that shows it", async (_, fault) => {
    const { stage, manager } = convertLevel(fault.level(), { handedness });
    const { leaks } = await auditLevel(manager, { ...QUICK, pictureWidth: 160 });
    expect(leaks.map(({ cause }) => cause)).toEqual([fault.cause]);
    const [{ rooms, portal, occluder, mesh, pose, picture, message }] = leaks;
    expect(nodeNames(rooms)).toEqual(expect.arrayContaining(fault.rooms));
    expect((portal ?? occluder)?.node.name ?? null).toBe(fault.culprit);
    expect(message).toContain(`"${mesh.name}"`);
    expect(picture.data.some((red, i) => i % 4 === 0 && red > 2 * picture.data[i + 1])).toBe(true);

    stage.camera.fov = pose.fov;
    stage.scene.getEngine().getRenderHeight = () => 450;
    aim(stage.camera, pose.position, pose.target);
    expect(stage.lost()).toContain(mesh.name);
  });
});

test("a portal that is linked to the wrong room is named", async () => {
  const { manager } = convertLevel(
    edit(flat(), { portal_kitchen: { extras: { linked_room: "study", include_in_bound: false } } }),
  );
  const { leaks } = await auditLevel(manager, QUICK);
  expect(leaks.map(({ cause, portal }) => `${cause} ${portal?.node.name}`)).toContain(
    "portal-wrong-link portal_kitchen",
  );
});

test.each(seeds(Number(process.env.SEEDS ?? 6), 50_000))("sealed level %i has no leak", async (seed) => {
  const { manager } = convertLevel(randomLevel(seed).root, { handedness: HANDEDNESSES[seed % 2] });
  if (seed % 3 === 0) await manager.bakeOccluders();
  const { leaks, skippedRooms } = await auditLevel(manager, { viewpointsPerRoom: 3 });
  expect([leaks.map(({ message }) => message), nodeNames(skippedRooms)]).toEqual([[], []]);
});

test.each([
  ["a closed portal", { portal_active: false }, {}],
  ["a one-way portal", { two_way: false }, {}],
  ["a depth limit", {}, { portalDepthLimit: 1 }],
])("%s is the author's choice, and no leak", async (_, extras, options) => {
  const { manager } = convertLevel(edit(flat(), { portal_kitchen: { extras } }), options);
  expect((await auditLevel(manager, QUICK)).leaks).toEqual([]);
});

test("a wall that another room owns is listed as borrowed", async () => {
  const level = flat();
  const [hall, wall] = [find(level, "room_hall"), find(level, "hall east")];
  hall.children = hall.children.filter((child) => child !== wall);
  const { leaks, borrowedMeshes } = await auditLevel(
    convertLevel(add(level, "room_kitchen", wall)).manager,
    QUICK,
  );
  expect(leaks).toEqual([]);
  expect(borrowedMeshes.map(({ mesh, owner, seenIn }) => [mesh.name, owner.name, seenIn.name])).toEqual([
    ["hall east", "kitchen", "hall"],
  ]);
});

test("the room that draws most needlessly ranks first, and one with no free space is skipped", async () => {
  const hidden = Array.from({ length: 30 }, (_, i) =>
    crate(`buried ${i}`, [14, 1.5, 1], { scaling: [0.5, 0.5, 0.5] }),
  );
  const level = add(flat(), "room_study", crate("chest", [14, 1.5, 1]), ...hidden);
  add(
    level,
    "level",
    room(
      "vault",
      [box([30, 0, 0], [31, 1, 1])],
      {},
      crate("ingot", [30.5, 0.5, 0.5], { scaling: [1.98, 1.98, 1.98] }),
    ),
  );
  const { rooms, skippedRooms } = await auditLevel(convertLevel(level).manager, QUICK);
  expect(rooms[0].room.name).toBe("study");
  expect(rooms[0].drawn - rooms[0].visible).toBeGreaterThan(5);
  expect(nodeNames(skippedRooms)).toEqual(["room_vault"]);
});

test("a level with no rooms has its occluders audited", async () => {
  const level = PLANTED_FAULTS["an occluder in thin air"].level();
  const { manager } = convertLevel(group("level", find(level, "room_study").children));
  const { leaks } = await auditLevel(manager, QUICK);
  expect(leaks.map(({ cause }) => cause)).toEqual(["occluder-too-large"]);
});

test("a seed gives the same report, progress rises to 1, and the camera and culling are left as they were", async () => {
  const { stage, manager } = convertLevel(PLANTED_FAULTS["an occluder in thin air"].level());
  const before = stage.look([13, 1.5, 3], [18, 1.5, 3]).drawn();
  const fractions = [];
  const poseOf = async (seed) =>
    (await auditLevel(manager, { ...QUICK, seed, onProgress: (share) => fractions.push(share) })).leaks[0]
      .pose;
  const first = await poseOf(5);
  expect(fractions).toEqual([...fractions.slice(0, -1).sort((a, b) => a - b), 1]);
  expect(await poseOf(5)).toEqual(first);
  expect(await poseOf(6)).not.toEqual(first);
  expect(stage.drawn()).toEqual(before);
});

test("it can be cancelled, and says why it cannot run", async () => {
  const { manager } = convertLevel(houseInField());
  await expect(auditLevel(manager, { signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow(
    "enough",
  );
  await expect(auditLevel(manager, { viewpointsPerRoom: 0 })).rejects.toThrow(/viewpointsPerRoom/);
  await expect(auditLevel(manager, { onProgress: () => manager.clear() })).rejects.toThrow(/cleared/);
  await expect(auditLevel(new RoomManager(createScene()))).rejects.toThrow(/convert/);
});
