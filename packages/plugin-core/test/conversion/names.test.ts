import { describe, expect, test } from "@jest/globals";
import { convertLevel, nodeNames } from "../support/converted.js";
import { box, grow } from "../support/levels/boxes.js";
import { add, edit, find, group, mesh } from "../support/levels/level-node.js";
import { block, crate } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, flatAir } from "../support/levels/samples.js";
import { cuboid } from "../support/levels/shapes.js";

const FLAT_LINKS = ["room_hall > room_kitchen", "room_kitchen > room_study"];

test.each([
  "room_kitchen",
  "kitchen-room",
  "ROOM_Kitchen",
  "Kitchen-Room",
  "  room_kitchen ",
  "room_kitchen.001",
  "kitchen-room.012",
  "room_kitchen*old",
  "kitchen*2-room",
])("%j is the room that portal_kitchen leads to", (name) => {
  const { portal, codes } = convertLevel(edit(flat(), { room_kitchen: { name } }));
  expect(portal("portal_kitchen").linkedRoom?.node.name).toBe(name);
  expect(portal("portal_kitchen").linkedRoom?.name.toLowerCase()).toBe("kitchen");
  expect(codes).toEqual([]);
});

// Naming a room that the portal does not open onto shows that the link came from the name, not from autolink.
test.each([
  "portal_study",
  "study-portal",
  "Portal_STUDY",
  "study-Portal",
  " study-portal ",
  "portal_study.001",
  "study-portal.001",
  "portal_study*2",
  "study*2-portal",
  "study*2-portal.003",
])("%j leads to the study", (name) => {
  const { manager, room } = convertLevel(edit(flat(), { portal_kitchen: { name } }));
  const fromHall = manager.portals.find((portal) => portal.room === room("room_hall"));
  expect(fromHall?.linkedRoom?.name).toBe("study");
});

test.each(["portal_", "portal_*2", "-portal", "*2-portal", "portal_.001", "-portal.002"])(
  "%j finds its own target, without a warning",
  (name) => {
    const { links, codes } = convertLevel(edit(flat(), { portal_kitchen: { name } }));
    expect(links()).toEqual(FLAT_LINKS);
    expect(codes).toEqual([]);
  },
);

test("composed and decomposed accents name the same room", () => {
  const level = edit(flat(), {
    room_kitchen: { name: "room_caf\u00e9" },
    portal_kitchen: { name: "portal_CAFE\u0301" },
  });
  const { links, codes } = convertLevel(level);
  expect(links()).toContain("room_hall > room_caf\u00e9");
  expect(codes).toEqual([]);
});

test.each(["constructor", "__proto__"])("a room may be called %s", (label) => {
  const level = edit(flat(), {
    room_kitchen: { name: `room_${label}` },
    portal_kitchen: { name: `portal_${label}` },
  });
  expect(convertLevel(level).links()).toContain(`room_hall > room_${label}`);
});

test("a portal may sit deep below its room", () => {
  const level = flat();
  const hall = find(level, "room_hall");
  hall.children = [group("fittings", [group("doors", hall.children!)])];
  expect(convertLevel(level).links()).toEqual(FLAT_LINKS);
});

test("among rooms of one name, a portal takes the one that it opens onto", () => {
  const level = edit(flat(), {
    room_hall: { name: "room_cell" },
    room_kitchen: { name: "room_cell.001" },
    room_study: { name: "room_cell.002" },
    portal_kitchen: { name: "portal_cell" },
    portal_study: { name: "portal_cell.001" },
  });
  expect(convertLevel(level).links()).toEqual(["room_cell > room_cell.001", "room_cell.001 > room_cell.002"]);
});

test.each(["bound_hall", "bound_", "hall-bound", "Hall-Bound.001"])("%j is a hidden hull", (name) => {
  const { stage, room } = convertLevel(add(flat(), "room_hall", mesh(name, cuboid(grow(flatAir(0), 1)))));
  expect(
    Math.min(
      ...room("room_hall")
        .getHull()!
        .vertices.map(({ x }) => x),
    ),
  ).toBeCloseTo(-1, 1);
  expect(stage.mesh(name).isVisible).toBe(false);
});

test.each(["roomgroup_wing", "wing-roomgroup", "area_wing", "RoomGroup_wing.001"])(
  "%j is a group",
  (name) => {
    const [hall, ...others] = flat().children!;
    const { manager } = convertLevel(group("level", [hall, group(name, others)]));
    expect(manager.roomGroups.map((each) => [each.name, each.priority, nodeNames(each.rooms)])).toEqual([
      ["wing", 0, ["room_kitchen", "room_study"]],
    ]);
  },
);

test("an empty area inside a room adds that room to the area", () => {
  const level = add(flat(), "room_hall", group("area_ground", []));
  add(level, "room_study", group("area_ground.001", []), group("area_quiet", []));
  const areas = convertLevel(level).manager.roomGroups.map(({ name, rooms }) => [name, nodeNames(rooms)]);
  expect(areas.sort()).toEqual([
    ["ground", ["room_hall", "room_study"]],
    ["quiet", ["room_study"]],
  ]);
});

test("what is named ignore_, or lies below it, is culled by the frustum alone", () => {
  const level = add(
    flat(),
    "room_study",
    crate("ignore_ghost", [15, 1, 5]),
    crate("ignore_behind", [-9, 1, 3]),
  );
  add(level, "room_study", group("ignore_all", [crate("spirit", [15, 2, 5])]));
  const drawn = convertLevel(level)
    .stage.look(...DOWN_THE_FLAT)
    .drawn();
  expect(drawn).toEqual(expect.arrayContaining(["ignore_ghost", "spirit"]));
  expect(drawn).not.toContain("ignore_behind");
});

describe("names that mislead", () => {
  test("room_list holding only rooms is a list", () => {
    const { manager, links } = convertLevel(edit(flat(), { level: { name: "room_list" } }));
    expect(nodeNames(manager.rooms)).toEqual(["room_hall", "room_kitchen", "room_study"]);
    expect(links()).toEqual(FLAT_LINKS);
  });

  test.each(["portal_frame", "room_divider"])(
    "a solid %s in a room stays a mesh, with a diagnostic",
    (name) => {
      const level = add(flat(), "room_hall", block(name, box([4.5, 0, 2], [5, 2, 3])));
      const { stage, manager, diagnostics, links } = convertLevel(level);
      expect(diagnostics.map(({ code, node }) => [code, node?.name])).toEqual([["misleading-name", name]]);
      expect(manager.rooms).toHaveLength(3);
      expect(links()).toEqual(FLAT_LINKS);
      expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain(name);
    },
  );

  test.each(["bathroom", "mushroom_1", "portals", "teleportal", "roomy", "boundary", "my-room-key"])(
    "%j has no role",
    (name) => {
      const { stage, codes } = convertLevel(edit(flat(), { table: { name } }));
      expect(codes).toEqual([]);
      expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain(name);
    },
  );
});

test("the naming option replaces the built-in rule", () => {
  const level = edit(flat(), {
    room_hall: { name: "Cell:hall" },
    room_kitchen: { name: "Cell:kitchen" },
    portal_kitchen: { name: "Door:kitchen" },
  });
  const { manager, links } = convertLevel(level, {
    naming: (name) => {
      const [kind, label] = name.split(":");
      return label === undefined ? null : { role: kind === "Cell" ? "room" : "portal", label };
    },
  });
  expect(manager.rooms.map(({ name }) => name).sort()).toEqual(["hall", "kitchen"]);
  expect(links()).toEqual(["Cell:hall > Cell:kitchen"]);
});
