import { describe, expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { box, boxAround } from "../support/levels/boxes.js";
import { add, find, group, mesh } from "../support/levels/level-node.js";
import { block, crate } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, flatAir, houseInField } from "../support/levels/samples.js";
import { cuboid, polygon } from "../support/levels/shapes.js";
import { stageLevel } from "../support/stage.js";
import { RoomManager } from "@babylon-portals/core";

describe("sprawl", () => {
  test("leaves furniture in its own room", () => {
    const { roomsOf } = convertLevel(add(flat(), "room_hall", crate("doorstop", [5.7, 0.25, 3])));
    expect(roomsOf("doorstop")).toEqual(["room_hall"]);
    expect(roomsOf("table")).toEqual(["room_kitchen"]);
  });

  test("carries a pipe through two doors", () => {
    const level = add(flat(), "room_hall", block("pipe", box([4, 1, 2.9], [14, 1.1, 3])));
    expect(convertLevel(level).roomsOf("pipe")).toEqual(["room_hall", "room_kitchen", "room_study"]);
  });

  test("goes by real geometry, not by the bounding box", () => {
    // Turned by 45°, the sail's own box would reach well past the door.
    const sail = polygon([
      [-1, 0, -1],
      [-1, 0, 1],
      [1, 0, -1],
    ]);
    const level = add(
      flat(),
      "room_hall",
      mesh("sail", sail, { position: [5.8, 1, 3], rotation: [0, Math.PI / 4, 0] }),
    );
    expect(convertLevel(level).roomsOf("sail")).toEqual(["room_hall"]);
  });
});

describe("autoplace", () => {
  test("puts a loose mesh in the room that holds it, and culls it there", () => {
    const { stage, roomsOf } = convertLevel(add(flat(), "level", crate("bin", [10, 0.5, 5.5])));
    expect(roomsOf("bin")).toEqual(["room_kitchen"]);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("bin");
  });

  test("puts a floor that runs under every room in all of them", () => {
    const level = add(flat(), "level", block("carpet", box([0, 0, 0.2], [18, 0.05, 1.5])));
    const { stage } = convertLevel(level);
    for (const x of [1, 9, 17]) expect(stage.look([x, 1, 2], [x, 0, 1]).drawn()).toContain("carpet");
  });

  test("leaves a mesh that is in no room drawn from outside", () => {
    const { stage, manager } = convertLevel(add(flat(), "level", crate("moon", [30, 20, 3])));
    expect(manager.roomAt(stage.toWorld([24, 15, 3]))).toBeNull();
    expect(stage.look([25, 15, 3], [30, 20, 3]).drawn()).toContain("moon");
  });

  test("finds a mesh that was filed under the wrong room", () => {
    const level = add(flat(), "room_hall", mesh("bound_", cuboid(flatAir(0))), crate("stray", [16, 1, 1]));
    expect(convertLevel(level).stage.look([14, 1, 1], [18, 1, 1]).drawn()).toContain("stray");
  });
});

describe("rooms inside rooms", () => {
  const ORDERS = ["012", "021", "102", "120", "201", "210"];

  test.each(ORDERS)("link alike, and leave the outer hull whole, when declared in the order %s", (order) => {
    const house = houseInField();
    const inner = (name: string) =>
      group(`roomgroup_${name}`, [find(house, `room_${name}`)], { extras: { roomgroup_priority: 1 } });
    const parts = [find(house, "room_field"), inner("parlour"), inner("bedroom")];
    const { stage, manager, links, codes } = convertLevel(
      group(
        "level",
        [...order].map((i) => parts[Number(i)]),
      ),
    );

    expect(codes).toEqual([]);
    expect(links()).toEqual([
      "room_bedroom > room_field",
      "room_parlour > room_bedroom",
      "room_parlour > room_field",
    ]);
    const along = [-19, -5, -2, 2, 5, 19].map((x) => manager.roomAt(stage.toWorld([x, 1, 0]))?.name);
    expect(along).toEqual(["field", "field", "parlour", "bedroom", "field", "field"]);
  });

  test("take in none of the outer room's statics", () => {
    const level = add(houseInField(), "room_field", block("lawn", box([-20, 0, -20], [20, 0.1, 20])));
    const { roomsOf } = convertLevel(level);
    expect(roomsOf("lawn")).toEqual(["room_field"]);
    expect(roomsOf("field floor")).toEqual(["room_field"]);
  });

  test("let their own statics reach outside", () => {
    const level = add(houseInField(), "room_bedroom", block("flagpole", box([3, 1.4, 0], [6, 1.5, 0.1])));
    const { stage, roomsOf } = convertLevel(level);
    expect(roomsOf("flagpole")).toEqual(["room_bedroom", "room_field"]);
    expect(stage.look([5, 1.5, 2], [7, 1.5, -2]).lost()).toEqual([]);
  });

  test("nest to any depth, the highest priority winning", () => {
    const cupboard = group("room_cupboard", [mesh("bound_", cuboid(boxAround([2, 1, -2], 1)))]);
    const level = add(
      houseInField(),
      "roomgroup_house",
      group("roomgroup_fittings", [cupboard], { extras: { roomgroup_priority: 2 } }),
    );
    const { stage, manager } = convertLevel(level);
    const outwards = [-2, 0, 9].map((z) => manager.roomAt(stage.toWorld([2, 1, z]))?.name);
    expect(outwards).toEqual(["cupboard", "bedroom", "field"]);
  });
});

test("convert(root) takes only what lies below that root, and the rest is drawn as before", () => {
  const stage = stageLevel(group("world", [flat(), group("room_elsewhere", [crate("statue", [15, 1, 5])])]));
  const manager = new RoomManager(stage.scene);
  manager.convert(stage.node("level"));
  expect(manager.rooms.map(({ name }) => name).sort()).toEqual(["hall", "kitchen", "study"]);
  expect(stage.look([13, 1, 5], [18, 1, 5]).drawn()).toContain("statue");
});
