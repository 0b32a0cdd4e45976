import { describe, expect, test } from "@jest/globals";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { convertStage } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import type { Point } from "../support/levels/boxes.js";
import { add, edit, find, type LevelNode, mesh } from "../support/levels/level-node.js";
import { DOWN_THE_FLAT, flat, flatAir, UP_THE_FLAT } from "../support/levels/samples.js";
import { cuboid, join, type Shape } from "../support/levels/shapes.js";
import type { GlbOptions } from "../support/levels/write-glb.js";
import { HANDEDNESSES } from "../support/scenes.js";

function triangles(shape: Shape): Shape[] {
  return Array.from({ length: shape.indices.length / 3 }, (_, i) => ({
    positions: shape.indices.slice(3 * i, 3 * i + 3).flatMap((v) => shape.positions.slice(3 * v, 3 * v + 3)),
    indices: [0, 1, 2],
  }));
}

function multiPrimitive(): LevelNode {
  const level = add(flat(), "room_hall", mesh("bound_hall", cuboid(flatAir(0))));
  for (const name of ["portal_kitchen", "portal_study", "bound_hall", "kitchen east"]) {
    const node = find(level, name);
    node.shapes = triangles(node.shapes![0]);
  }
  return level;
}

function instancedPortals(rest: Partial<LevelNode>): LevelNode {
  const level = flat();
  return edit(level, { portal_study: { shapes: find(level, "portal_kitchen").shapes, ...rest } });
}

/** Each room's node carries its own walls, as one primitive or one for each wall. */
function roomsAsMeshes(primitives: (walls: Shape[]) => Shape[]): LevelNode {
  const level = flat();
  for (const room of level.children!) {
    const walls = room.children!.filter(({ name }) => name.includes(" "));
    room.shapes = primitives(walls.flatMap(({ shapes }) => shapes!));
    room.children = room.children!.filter((child) => !walls.includes(child));
  }
  return level;
}

const scaled = (scaling: Point) =>
  edit(flat(), { level: { scaling, rotation: [0, 1, 0], position: [5, 6, 7] } });

const FORMS: [string, () => LevelNode, GlbOptions][] = [
  ["plain meshes", flat, {}],
  ["unindexed meshes", flat, { unindexed: true }],
  ["quantised meshes", flat, { quantised: true }],
  ["multi-primitive markers", multiPrimitive, {}],
  ["quantised, unindexed, multi-primitive markers", multiPrimitive, { quantised: true, unindexed: true }],
  ["an instanced portal", () => instancedPortals({ position: [6, 0, 0] }), {}],
  [
    "a mirrored instance of a portal",
    () => instancedPortals({ position: [6, 0, 6], scaling: [1, 1, -1] }),
    {},
  ],
  ["rooms that are meshes", () => roomsAsMeshes((walls) => [join(walls)]), {}],
  ["rooms that are multi-primitive meshes", () => roomsAsMeshes((walls) => walls), {}],
  ["a mirrored root", () => scaled([-1, 1, 1]), {}],
  ["a stretched root", () => scaled([2, 1, 0.5]), {}],
];

describe.each(HANDEDNESSES)("in a %s scene", (handedness) => {
  test.each(FORMS)("a file with %s converts cleanly and culls", async (_, level, options) => {
    const { stage, manager, links, codes } = convertStage(
      await stageGlb(level(), { handedness, ...options }),
    );
    expect(codes).toEqual([]);
    expect(manager.rooms).toHaveLength(3);
    expect(links()).toEqual(["room_hall > room_kitchen", "room_kitchen > room_study"]);

    const east = stage
      .toWorld([1, 0, 0])
      .subtract(stage.toWorld([0, 0, 0]))
      .normalize();
    for (const portal of manager.portals) {
      expect(Vector3.Dot(portal.getWorldNormal(), east)).toBeCloseTo(1, 3);
      expect(portal.getWorldPoints()).toHaveLength(4);
    }
    for (const view of [DOWN_THE_FLAT, UP_THE_FLAT]) {
      expect(stage.look(...view).lost()).toEqual([]);
      expect(stage.drawn().filter((name) => /^(portal_|bound_|stove)/.test(name))).toEqual([]);
    }
  });

  test("hiding a marker does not hide an ordinary mesh that shares its geometry", async () => {
    const shape = cuboid(flatAir(0));
    const level = add(flat(), "room_hall", mesh("bound_hall", shape));
    add(level, "room_kitchen", mesh("model", shape, { position: [8, 1.4, 2.7], scaling: [0.1, 0.1, 0.1] }));
    const { stage } = convertStage(await stageGlb(level, { handedness }));
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("model");
  });
});

test("a portal whose mesh an optimiser has moved to a child with no name is still a portal", async () => {
  const level = flat();
  const marker = find(level, "portal_kitchen");
  Object.assign(marker, { shapes: undefined, children: [{ name: "", shapes: marker.shapes }] });
  const { stage, links, diagnostics } = convertStage(await stageGlb(level, { quantised: true }));
  expect([links(), diagnostics]).toEqual([["room_hall > room_kitchen", "room_kitchen > room_study"], []]);
  expect(stage.node("portal_kitchen").getChildMeshes()).toMatchObject([{ isVisible: false }]);
});
