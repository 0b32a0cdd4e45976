import { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { RoomManager } from "@babylon-portals/core";
import { describe, expect, test } from "@jest/globals";
import { nodeNames } from "../support/converted.js";
import { descendants, edit } from "../support/levels/level-node.js";
import { DOWN_THE_FLAT, flat, houseInField, UP_THE_FLAT } from "../support/levels/samples.js";
import { type Handedness, HANDEDNESSES } from "../support/scenes.js";
import { stageLevel } from "../support/stage.js";

function outline(halfWidth: number, halfHeight: number): Vector2[] {
  return [
    new Vector2(-halfWidth, -halfHeight),
    new Vector2(halfWidth, -halfHeight),
    new Vector2(halfWidth, halfHeight),
    new Vector2(-halfWidth, halfHeight),
  ];
}

function cubeCorners(half: number): Vector3[] {
  return [-half, half].flatMap((z) => outline(half, half).map(({ x, y }) => new Vector3(x, y, z)));
}

/** The sample flat with no name that has a role, and a bare node in each doorway whose +Z points east. */
function proceduralFlat(handedness?: Handedness) {
  const level = flat();
  const door = (name: string, x: number) => ({
    name,
    shapes: undefined,
    position: [x, 1, 3] as [number, number, number],
    rotation: [0, Math.PI / 2, 0] as [number, number, number],
  });
  edit(level, { portal_kitchen: door("first door", 6), portal_study: door("second door", 12) });
  for (const node of descendants(level)) node.name = node.name.replace("room_", "");

  const stage = stageLevel(level, { handedness }).look(...DOWN_THE_FLAT);
  const manager = new RoomManager(stage.scene);
  const [hall, kitchen, study] = ["hall", "kitchen", "study"].map((name) =>
    manager.createRoom(stage.node(name)),
  );
  const points = outline(0.5, 1);
  const first = manager.createPortal(stage.node("first door"), { points, room: hall, linkedRoom: kitchen });
  const second = manager.createPortal(stage.node("second door"), { points });
  return { stage, manager, hall, kitchen, study, first, second };
}

describe.each(HANDEDNESSES)("rooms made in code in a %s scene", (handedness) => {
  test("cull from the next frame, without convert()", () => {
    const { stage } = proceduralFlat(handedness);
    expect(stage.drawn()).not.toContain("stove");
    expect(stage.lost()).toEqual([]);
    expect(stage.look(...UP_THE_FLAT).lost()).toEqual([]);
  });

  test("find a portal's rooms from its parent and from where it points", () => {
    const { manager, second } = proceduralFlat(handedness);
    expect([second.room?.name, second.linkedRoom?.name]).toEqual(["kitchen", "study"]);
    expect(second.getWorldNormal().x).toBeCloseTo(1);
    const corners = second.getWorldPoints().map((point) =>
      point
        .asArray()
        .map((v) => Math.abs(v).toFixed(1))
        .join(),
    );
    expect(corners.sort()).toEqual(["12.0,0.0,2.5", "12.0,0.0,3.5", "12.0,2.0,2.5", "12.0,2.0,3.5"]);
    expect(manager.diagnostics).toEqual([]);
  });
});

test("rooms made in code survive convert()", () => {
  const { stage, manager, second } = proceduralFlat();
  expect(manager.convert().diagnostics).toEqual([]);
  expect(nodeNames(manager.rooms)).toEqual(["hall", "kitchen", "study"]);
  second.active = false;
  expect(stage.drawn()).not.toContain("desk");
});

test("assigning a portal's points changes the view through it", () => {
  const { stage, first } = proceduralFlat();
  expect(stage.drawn()).not.toContain("stove");
  first.points = outline(3, 1);
  expect(stage.drawn()).toContain("stove");
});

test("assigning a linked room changes where a portal leads", () => {
  const { stage, manager, first, study } = proceduralFlat();
  stage.drawn();
  first.linkedRoom = study;
  expect(stage.drawn()).toContain("desk");
  expect(nodeNames(manager.getVisibleRooms())).toEqual(["hall", "study"]);
});

test("a portal takes its settings from its options", () => {
  const { stage, manager, hall } = proceduralFlat();
  const node = stage.add("level", { name: "hatch", position: [6, 1, 1], rotation: [0, Math.PI / 2, 0] });
  const options = { points: outline(0.2, 0.2), room: hall, twoWay: false, active: false, margin: 0.5 };
  const { room, linkedRoom, twoWay, active, margin } = manager.createPortal(node, options);
  expect([room?.name, linkedRoom?.name, twoWay, active, margin]).toEqual([
    "hall",
    "kitchen",
    false,
    false,
    0.5,
  ]);
});

test("a room's points, given or assigned, answer the next query", () => {
  const stage = stageLevel({ name: "anchor", position: [10, 0, 0] });
  const manager = new RoomManager(stage.scene);
  const room = manager.createRoom(stage.root, { name: "cell", points: cubeCorners(1), simplify: 0.25 });
  expect([room.name, room.simplify, room.points?.length]).toEqual(["cell", 0.25, 8]);
  expect(manager.roomAt(new Vector3(10.5, 0, 0))?.name).toBe("cell");
  expect(manager.roomAt(new Vector3(11.5, 0, 0))).toBeNull();
  room.points = cubeCorners(2);
  expect(manager.roomAt(new Vector3(11.5, 0, 0))?.name).toBe("cell");
});

test("a group made in code holds the rooms below it, and its priority can be changed", () => {
  const stage = stageLevel(edit(houseInField(), { roomgroup_house: { name: "house", extras: undefined } }));
  const manager = new RoomManager(stage.scene);
  const house = manager.createRoomGroup(stage.node("house"), { priority: 1 });
  manager.convert();
  expect(nodeNames(house.rooms)).toEqual(["room_bedroom", "room_parlour"]);
  expect(manager.roomAt(new Vector3(2, 1, 0))?.name).toBe("bedroom");
  house.priority = -1;
  expect(manager.roomAt(new Vector3(2, 1, 0))?.name).toBe("field");
});
