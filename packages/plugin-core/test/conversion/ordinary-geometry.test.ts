import { Material } from "@babylonjs/core/Materials/material.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { findRooms, mergeRooms, splitMeshes } from "@babylon-portals/core";
import { auditLevel } from "@babylon-portals/core/audit";
import { trianglesOf } from "@babylon-portals/core/debug";
import { setSettings } from "@babylon-portals/core/edit";
import { describe, expect, test } from "@jest/globals";
import { convertLevel, convertStage } from "../support/converted.js";
import { box, boxAround } from "../support/levels/boxes.js";
import { add, descendants, edit, mesh } from "../support/levels/level-node.js";
import { block, crate, opening, portal } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, UP_THE_FLAT } from "../support/levels/samples.js";
import { cuboid } from "../support/levels/shapes.js";
import { HANDEDNESSES } from "../support/scenes.js";
import { stageLevel } from "../support/stage.js";

const RESTART = 0xffff;
/** The indices that draw a mesh's quads, each of which has four vertices of its own, anticlockwise. */
const FORMS = {
  "strips joined by empty triangles": [Material.TriangleStripDrawMode, [1, 1, 1, 2, 0, 3, 3, 3]],
  "strips that restart": [Material.TriangleStripDrawMode, [1, 2, 0, 3, RESTART]],
  "fans that restart": [Material.TriangleFanDrawMode, [0, 1, 2, 3, RESTART]],
};

function stageAs(level, form?) {
  const stage = stageLevel(level);
  const [fillMode, pattern] = form ?? [];
  for (const each of form ? stage.scene.meshes : []) {
    const quads = Array.from({ length: each.getTotalVertices() / 4 }, (_, quad) => quad);
    // A mesh that is made in code has clockwise fronts.
    each.setIndices(
      quads.flatMap((quad) => pattern.map((corner) => (corner === RESTART ? corner : 4 * quad + 3 - corner))),
    );
    each.material = Object.assign(new StandardMaterial("strip", stage.scene), { fillMode });
  }
  return convertStage(stage);
}

function unnamedFlat() {
  const level = flat();
  for (const node of descendants(level)) {
    node.children &&= node.children.filter(({ name }) => !name.startsWith("portal_"));
    node.name = node.name.replace("room_", "part ");
  }
  return level;
}

describe.each(Object.entries(FORMS))("a level of %s", (_, form) => {
  const both = (level) => [stageAs(level(), form), stageAs(level())];

  test("has the same portals, and culls as much", () => {
    const [strips, lists] = both(flat).map(({ stage, links, codes }) => [
      links(),
      codes,
      stage.look(...DOWN_THE_FLAT).drawn(),
    ]);
    expect(strips).toEqual(lists);
    expect(strips[2]).not.toContain("safe");
  });

  test("gives tools the same area of triangles", () => {
    const [strips, lists] = both(flat).map(({ stage }) =>
      stage.scene.meshes
        .flatMap(trianglesOf)
        .reduce((sum, [a, b, c]) => sum + b.subtract(a).cross(c.subtract(a)).length() / 2, 0),
    );
    expect(lists).toBeGreaterThan(400);
    expect(strips).toBeCloseTo(lists);
  });

  test("has the same leak", async () => {
    const small = portal("portal_kitchen", opening(0, [6, 0, 2.9], [6, 0.5, 3.1]), 1);
    const { manager } = stageAs(edit(flat(), { portal_kitchen: small }), form);
    const { leaks } = await auditLevel(manager, { viewpointsPerRoom: 6 });
    expect(leaks.map(({ cause }) => cause)).toContain("portal-too-small");
  });

  test("gives the same occluders and the same found rooms", async () => {
    const results = [];
    for (const { manager, stage } of both(unnamedFlat)) {
      const { faceCount } = await manager.bakeOccluders();
      const drawn = stage.look(...DOWN_THE_FLAT).drawn();
      results.push([faceCount, drawn, (await findRooms(manager)).rooms.length]);
    }
    expect(results[0]).toEqual(results[1]);
    expect([results[0][1].includes("safe"), results[0][2]]).toEqual([false, 3]);
  });

  test("is neither merged nor split", async () => {
    const { manager } = stageAs(flat(), form);
    expect(mergeRooms(manager).sources).toEqual([]);
    expect((await splitMeshes(manager, { trianglesPerPart: 4 })).meshes).toEqual([]);
  });

  test("shows what is behind a wall that stops being drawn as one", async () => {
    const { stage, manager } = stageAs(flat(), form);
    await manager.bakeOccluders();
    expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("stove");
    for (const name of ["hall east", "kitchen west"])
      stage.mesh(name).material.fillMode = Material.TriangleFillMode;
    expect(stage.drawn()).toContain("stove");
  });
});

describe.each(HANDEDNESSES)("in a %s scene", (handedness) => {
  const cube = cuboid(boxAround([0, 0, 0], 2));
  const QUARTER = Math.PI / 2;
  test.each([
    ["thin in x", { shapes: [cube], scaling: [0.01, 1, 0.5] }],
    ["thin in y", { shapes: [cube], scaling: [1, 0.01, 0.5], rotation: [0, 0, QUARTER] }],
    ["thin in z, and mirrored", { shapes: [cube], scaling: [-0.5, 1, 0.01], rotation: [0, QUARTER, 0] }],
    ["as thick as a wall", { shapes: [cuboid(box([-0.1, -1, -0.5], [0.1, 1, 0.5]))] }],
  ])("a slab that is %s is a portal between its broad faces", (_, slab) => {
    const level = edit(flat(), { portal_study: { ...slab, position: [12, 1, 3] } });
    const { stage, codes, portal: portalNamed } = convertLevel(level, { handedness });
    const door = portalNamed("portal_study");
    const corners = [0, 2].flatMap((y) => [2.5, 3.5].map((z) => stage.toWorld([12, y, z])));
    const points = door.getWorldPoints();
    expect(corners.map((corner) => points.some((point) => Vector3.Distance(point, corner) < 1e-5))).toEqual(
      Array(4).fill(true),
    );
    expect([codes, points.length, door.linkedRoom.name]).toEqual([[], 4, "study"]);
    for (const view of [UP_THE_FLAT, DOWN_THE_FLAT]) expect(stage.look(...view).lost()).toEqual([]);
    expect(stage.drawn()).not.toContain("safe");
  });
});

test.each([
  ["stands", box([-0.031, 0.013, -0.97], [0.047, 1.93, 0.91])],
  ["lies", box([-0.97, -0.031, 0.013], [0.91, 0.047, 1.93])],
])("the points of a slab that %s mean the same wherever its level is", (_, shape) => {
  const extras = { points: [0.1, 0.2, 0.8, 0.2, 0.8, 0.6] };
  const planes = Array.from({ length: 24 }, (_, i) => {
    const level = edit(flat(), {
      level: { position: [30.3 * i, 0, i], rotation: [i > 8 ? 0.21 * i : 0, 0.37 * i, 0] },
      portal_study: { shapes: [cuboid(shape)], position: [12, 0, 3], extras },
    });
    const { xAxis, yAxis } = convertLevel(level).portal("portal_study").getPlane();
    return [...xAxis.asArray(), ...yAxis.asArray()].map((value) => Math.round(value * 100) + 0).join();
  });
  expect([...new Set(planes)]).toHaveLength(1);
});

test("a slab that lies against its wall loses nothing at a slant", () => {
  const slab = block("portal_study", box([11.8, 0, 2.5], [12, 2, 3.5]));
  const lamp = block("lamp", boxAround([12.8, 1, 5], 0.15));
  const { stage } = convertLevel(add(edit(flat(), { portal_study: slab }), "room_study", lamp));
  expect(stage.look([11.6, 1, 1.4], [12.8, 1, 5]).visible()).toContain("lamp");
  expect(stage.lost()).toEqual([]);
});

test.each([1, -1])("a slab that is edited is still widened, and still has no front (%i)", (side) => {
  const slab = block("portal_study", box([11.8, 0, 2.5], [12, 2, 3.5]));
  const lamp = block("lamp", boxAround([12.8, 1, 5], 0.15));
  const level = add(edit(flat(), { portal_study: slab }), "room_study", lamp);
  const { stage, manager, portal: portalNamed } = convertLevel(level);
  const door = portalNamed("portal_study");
  const { origin, xAxis, yAxis } = door.getPlane();
  setSettings(manager, door.node, "portal", {
    points: door.points.flatMap(({ x, y }) => [side * x, y]),
    plane: side < 0 ? [origin, xAxis.negate(), yAxis].flatMap((vector) => vector.asArray()) : null,
  });
  expect(stage.look([11.6, 1, 1.4], [12.8, 1, 5]).lost()).toEqual([]);
  expect(manager.diagnostics.map(({ code }) => code)).not.toContain("portal-facing-inward");
});

test.each([
  [
    "a thin frame",
    mesh("portal_frame", cuboid(box([5.9, 0, 2.3], [6, 2.2, 3.7]), [box([5, 0, 2.5], [7, 2, 3.5])])),
  ],
  ["a post", block("portal_post", box([5, 0, 1], [5.1, 3, 1.1]))],
  ["a slab that is scaled thick", block("portal_box", box([5, 1, 1], [5.1, 2, 2]), { scaling: [10, 1, 1] })],
])("%s is no portal", (_, node) => {
  expect(convertLevel(add(flat(), "room_hall", node)).codes).toEqual(["misleading-name"]);
});

describe("where every node inherits its visibility", () => {
  function stageWithDoor() {
    const stage = stageLevel(add(flat(), "portal_kitchen", crate("door", [5.5, 1, 3])));
    for (const node of stage.root.getDescendants()) node.inheritVisibility = true;
    return stage.look(...DOWN_THE_FLAT);
  }

  test("a door below its portal is drawn, and still follows its room", () => {
    const { stage } = convertStage(stageWithDoor());
    expect(stage.drawn()).toContain("door");
    expect(stage.drawn()).not.toContain("portal_kitchen");
    stage.node("room_hall").isVisible = false;
    expect(stage.drawn()).not.toContain("door");
  });

  test("a mesh that the app puts below a portal later is drawn, and is ordinary again once it leaves", () => {
    const { stage } = convertStage(stageWithDoor());
    const table = stage.mesh("table");
    for (const name of ["portal_kitchen", "portal_study"]) {
      table.setParent(stage.mesh(name));
      expect(stage.drawn()).toContain("table");
    }
    table.setParent(stage.node("room_kitchen"));
    expect(stage.drawn()).toContain("table");
    expect(Object.hasOwn(table, "inheritVisibility")).toBe(false);
    stage.node("room_kitchen").isVisible = false;
    expect(table.isVisible).toBe(false);
  });

  test("a door below a portal that the author has hidden stays hidden", () => {
    const stage = stageWithDoor();
    stage.mesh("portal_kitchen").isVisible = false;
    expect(convertStage(stage).stage.drawn()).not.toContain("door");
  });

  test("clearing puts everything back, even for a room that was hidden at first", () => {
    const stage = stageWithDoor();
    stage.node("room_hall").isVisible = false;
    convertStage(stage).manager.clear();
    stage.node("room_hall").isVisible = true;
    expect([
      stage.mesh("portal_kitchen").isVisible,
      Object.hasOwn(stage.mesh("door"), "inheritVisibility"),
    ]).toEqual([true, false]);
    expect(stage.mesh("door").inheritVisibility).toBe(true);
  });
});
