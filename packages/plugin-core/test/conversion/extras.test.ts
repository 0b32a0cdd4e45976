import { describe, expect, test } from "@jest/globals";
import { convertStage, nodeNames } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import { grow } from "../support/levels/boxes.js";
import { add, edit, group, type LevelNode, mesh } from "../support/levels/level-node.js";
import { crate } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, flatAir, houseInField } from "../support/levels/samples.js";
import { cuboid } from "../support/levels/shapes.js";

type Extras = Record<string, unknown>;

const convertFile = async (level: LevelNode) => convertStage(await stageGlb(level));
const withExtras = (name: string, extras: Extras, level = flat()) =>
  convertFile(edit(level, { [name]: { extras } }));

describe("a portal", () => {
  test.each<[Extras, Extras]>([
    [{}, { active: true, twoWay: true }],
    [{ portal_active: false }, { active: false, twoWay: true }],
    [{ portal_active: 0 }, { active: false }],
    [{ portal_active: 1 }, { active: true }],
    [{ portal_active: "false" }, { active: false }],
    [{ portal_active: "true" }, { active: true }],
    [{ two_way: 0 }, { active: true, twoWay: false }],
    [{ two_way: "0" }, { twoWay: false }],
    [{ portal_margin: 0.5 }, { margin: 0.5 }],
    [{ portal_margin: "0.25" }, { margin: 0.25 }],
    [{ hit_points: "many", loot: { gold: 3 } }, { active: true }],
  ])("reads %j", async (extras, expected) => {
    const { portal, codes } = await withExtras("portal_kitchen", extras);
    const { active, twoWay, margin } = portal("portal_kitchen");
    expect({ active, twoWay, margin }).toMatchObject(expected);
    expect(codes).not.toContain("bad-extras");
  });

  test.each(["study", "Study", "room_study"])(
    "follows linked_room %j rather than its name",
    async (target) => {
      const { links } = await withExtras("portal_kitchen", { linked_room: target });
      expect(links()).toContain("room_hall > room_study");
    },
  );

  test("takes its outline from points, with no mesh", async () => {
    const level = edit(flat(), {
      portal_kitchen: { shapes: undefined, position: [6, 1, 3], rotation: [0, Math.PI / 2, 0] },
    });
    const points = [-0.5, -1, 0.5, -1, 0.5, 1, -0.5, 1];
    const { stage, codes } = await withExtras("portal_kitchen", { points }, level);
    expect(codes).toEqual([]);
    expect(stage.look(...DOWN_THE_FLAT).lost()).toEqual([]);
    expect(stage.drawn()).not.toContain("stove");
  });
});

test.each<[string, string, unknown]>([
  ["portal_kitchen", "portal_active", "perhaps"],
  ["portal_kitchen", "portal_active", 2],
  ["portal_kitchen", "two_way", [0]],
  ["portal_kitchen", "portal_margin", "wide"],
  ["portal_kitchen", "portal_margin", "1 m"],
  ["portal_kitchen", "portal_margin", ""],
  ["portal_kitchen", "portal_margin", "Infinity"],
  ["portal_kitchen", "portal_margin", -1],
  ["portal_kitchen", "linked_room", { name: "study" }],
  ["portal_kitchen", "points", [0, 1, 2]],
  ["room_hall", "room_simplify", 7],
  ["room_hall", "points", "cube"],
  ["room_hall", "portal_role", "cupboard"],
  ["stove", "portal_mode", "sideways"],
  ["stove", "include_in_bound", "sometimes"],
  ["stove", "autoplace_priority", "high"],
])("on %s, %s: %j is a diagnostic and the default", async (name, key, value) => {
  const { stage, diagnostics } = await withExtras(name, { [key]: value });
  expect(diagnostics.map(({ code, node }) => [code, node?.name])).toEqual([["bad-extras", name]]);
  expect(diagnostics[0].message).toContain(key);
  expect(stage.look(...DOWN_THE_FLAT).lost()).toEqual([]);
  expect(stage.drawn()).not.toContain("stove");
});

describe("portal_role", () => {
  test("gives a role to a node of any name", async () => {
    const level = edit(flat(), {
      room_kitchen: { name: "kitchen", extras: { portal_role: "room" } },
      portal_study: { name: "Plane.004", extras: { portal_role: "portal" } },
      level: { extras: { portal_role: "roomgroup" } },
    });
    add(
      level,
      "room_hall",
      mesh("Cube", cuboid(grow(flatAir(0), 0.1)), { extras: { portal_role: "bound" } }),
    );
    const { stage, manager, links } = await convertFile(level);
    expect(links()).toEqual(["kitchen > room_study", "room_hall > kitchen"]);
    expect(nodeNames(manager.roomGroups)).toEqual(["level"]);
    expect(stage.mesh("Cube").isVisible).toBe(false);
  });

  test.each(["room_service", "portal_poster", "bound_book"])("none cancels the role of %s", async (name) => {
    const level = edit(flat(), { table: { name, extras: { portal_role: "none" } } });
    const { stage, codes } = await convertFile(level);
    expect(codes).toEqual([]);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain(name);
  });
});

test("roomgroup_priority and room_simplify are read, as numbers or as text", async () => {
  const level = edit(houseInField(), { room_parlour: { extras: { room_simplify: "0.25" } } });
  const { manager, room } = await withExtras("roomgroup_house", { roomgroup_priority: "3" }, level);
  expect(manager.roomGroups[0].priority).toBe(3);
  expect(room("room_parlour").simplify).toBe(0.25);
});

describe("portal_mode", () => {
  test.each([
    ["static", false],
    ["global", true],
    ["GLOBAL", true],
  ])("%s draws a mesh that is behind a wall: %s", async (portal_mode, isDrawn) => {
    const { stage, codes } = await withExtras("stove", { portal_mode });
    expect(codes).toEqual([]);
    expect(
      stage
        .look(...DOWN_THE_FLAT)
        .drawn()
        .includes("stove"),
    ).toBe(isDrawn);
  });

  test("reaches the meshes below the node that has it", async () => {
    const level = add(flat(), "room_study", group("ghosts", [crate("ghost", [15, 1, 5])]));
    const { stage } = await withExtras("ghosts", { portal_mode: "global" }, level);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("ghost");
  });

  test.each(["dynamic", "roaming"])(
    "%s draws a mesh on the frame that it moves into view",
    async (portal_mode) => {
      const { stage, codes } = await withExtras("stove", { portal_mode });
      expect(codes).toEqual([]);
      stage.look(...DOWN_THE_FLAT).drawn();
      stage.mesh("stove").position.set(8, 1.5, 3);
      expect(stage.drawn()).toContain("stove");
    },
  );
});

test.each([
  [1, -4.25],
  [0, 0],
])("include_in_bound: %i decides whether a mesh shapes the hull", async (include_in_bound, expected) => {
  const level = add(flat(), "room_hall", crate("sign", [-4, 1.5, 3]));
  const { room } = await withExtras("sign", { include_in_bound }, level);
  // The loader mirrors X in a left-handed scene.
  const west = Math.min(
    ...room("room_hall")
      .getHull()!
      .vertices.map(({ x }) => -x),
  );
  expect(Math.abs(west - expected)).toBeLessThan(1);
});

test("autoplace_priority prefers a room of that priority to the highest", async () => {
  const level = edit(houseInField(), {
    level: { name: "roomgroup_outdoors", extras: { roomgroup_priority: -1 } },
  });
  add(level, "roomgroup_outdoors", crate("stool", [2, 1, -2]), crate("boulder", [2, 1, 1.5]));
  const { roomsOf } = await withExtras("boulder", { autoplace_priority: -1 }, level);
  expect(roomsOf("stool")).toEqual(["room_bedroom"]);
  expect(roomsOf("boulder")).toContain("room_field");
});
