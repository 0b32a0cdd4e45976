import { findUnreadSettings, parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { loadLevel } from "@babylon-portals/core/loader";
import { expect, test } from "@jest/globals";
import { convertLevel } from "../support/converted.js";
import { edit, group } from "../support/levels/level-node.js";
import { flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";

const hintsOn = (level, options?) =>
  convertLevel(level, options).diagnostics.flatMap(({ code, message }) =>
    code === "near-miss" ? message : [],
  );

test.each([
  ["room_study", "Room Study", "room_Study"],
  ["room_study", "Room.001", "room_"],
  ["room_study", "Study_room", "room_Study"],
  ["room_study", "Room: Küche", "room_Küche"],
  ["portal_study", "Portal Study", "portal_Study"],
  ["portal_study", "PortalStudy", "portal_Study"],
  ["portal_study", "portal-study", "portal_study"],
  ["portal_study", "Portal.001", "portal_"],
  ["table", "Occluder 2", "occluder_2"],
])("%s named %j is asked whether it means %s", (old, name, meant) => {
  expect(hintsOn(edit(flat(), { [old]: { name } }))).toEqual([
    expect.stringContaining(`"${name}" is an ordinary node. Did you mean "${meant}"?`),
  ]);
});

test.each(["Room Divider", "Portal Frame", "Area.001", "Bedroom", "Boundary"])(
  "a solid %j in a room is what it says",
  (name) => {
    expect(hintsOn(edit(flat(), { table: { name } }))).toEqual([]);
  },
);

test("no name is suggested where the role is set, or where another naming rule would not read it", () => {
  const level = (extras) => edit(flat(), { portal_study: { name: "Portal Study", extras } });
  expect(hintsOn(level({ portal_role: "none" }))).toEqual([]);
  expect(hintsOn(level({}), { naming: () => null })).toEqual([]);
});

test.each(["Portal_Active", "portal_active ", "portalActive", "portal-active"])(
  "the key %j is pointed at, and not read",
  (key) => {
    const level = edit(flat(), { portal_study: { extras: { [key]: 0 } } });
    expect(hintsOn(level)).toEqual([
      expect.stringContaining(`"${key}", which is not read. Did you mean "portal_active"?`),
    ]);
    expect(convertLevel(level).portal("portal_study").active).toBe(true);
  },
);

test.each(["portal_actve", "protal_active", "Portal Actives"])(
  "loadLevel points at the mistyped key %j",
  async (key) => {
    const level = edit(flat(), {
      portal_study: { extras: { [key]: 0 } },
      table: { extras: { room_names: [] } },
    });
    const { report } = await loadLevel(await writeGlb(level), createScene());
    expect(report.diagnostics).toMatchObject([
      { code: "near-miss", message: expect.stringMatching(/mean "portal_active"/) },
    ]);
  },
);

test("other tools' keys are not taken for settings", () => {
  const level = edit(flat(), {
    table: { extras: { "Room Name": "Kitchen" } },
    room_hall: { extras: { Points: 10, "": 1 } },
  });
  expect(hintsOn(level)).toEqual([]);
});

test("loadLevel points at settings on a mesh, a material and a scene", async () => {
  const file = parseGltfFile(await writeGlb(flat()));
  const { nodes, meshes, materials, scenes } = file.json;
  const portal = nodes.find(({ name }) => name === "portal_study");
  meshes[portal.mesh].extras = { Portal_Active: 0 };
  materials[0].extras = { assume_opaque: true };
  scenes[0].extras = { max_occluders: 3, author: "Ada" };
  const { report } = await loadLevel(writeGltfFile(file), createScene());
  expect(report.diagnostics.map(({ code, message }) => `${code} ${message}`)).toEqual([
    expect.stringMatching(/^near-miss The mesh data of "portal_study" .* "portal_active" on the object/),
    expect.stringMatching(/^near-miss The material "one-sided" .*"assume_opaque"/),
    expect.stringMatching(/^near-miss The scene .*"max_occluders" on the level's top node/),
  ]);
  portal.extras = { portal_active: 0 };
  expect(findUnreadSettings(file.json)).toHaveLength(2);
});

test("a level with no rooms is told of collections, parenting and findRooms", () => {
  const [{ message }] = convertLevel(group("level", [])).diagnostics;
  expect(message).toMatch(/Full Collection Hierarchy.*parent.*findRooms/);
});
