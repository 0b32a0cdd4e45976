import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { describe, expect, test } from "@jest/globals";
import { PROJECTION_NAMES } from "../cameras.js";
import { stageGlb } from "../glb-stage.js";
import { box, boxAround, type Sign } from "../levels/boxes.js";
import { group, mesh } from "../levels/level-node.js";
import { crate } from "../levels/room-kit.js";
import { flat } from "../levels/samples.js";
import { cuboid, rectangle } from "../levels/shapes.js";
import { HANDEDNESSES } from "../scenes.js";
import { type Stage, stageLevel } from "../stage.js";
import { visibleMeshes } from "./visible-meshes.js";

const screen = (facing: Sign) => rectangle(box([-9, -9, 2], [9, 9, 2]), 2, facing);
const behindScreen = (shape = screen(-1)) =>
  group("level", [mesh("screen", shape), crate("crate", [0, 0, 4])]);
const lookAhead = (stage: Stage) => stage.look([0, 0, 0], [0, 0, 1]);

function withhold({ scene }: Stage, name: string): void {
  const data = scene.meshes.filter((candidate) => candidate.name !== name);
  scene.getActiveMeshCandidates = () => ({ data, length: data.length });
}

describe.each(HANDEDNESSES)("the oracle in a %s scene", (handedness) => {
  test.each(PROJECTION_NAMES)("finds a planted loss through a %s camera", (projection) => {
    const stage = lookAhead(stageLevel(behindScreen(), { handedness, projection }));
    expect(stage.lost()).toEqual([]);
    withhold(stage, "crate");
    expect(stage.lost()).toEqual([]);
    withhold(stage, "screen");
    expect(stage.lost()).toEqual(["screen"]);
  });

  test("sees through two doorways but not through the walls beside them", () => {
    const stage = stageLevel(flat(), { handedness }).look([3, 1.5, 3], [9, 1.5, 3]);
    for (const name of ["portal_kitchen", "portal_study"]) stage.mesh(name).isVisible = false;
    expect(stage.visible()).toEqual(expect.arrayContaining(["table", "desk", "study east"]));
    expect(stage.visible()).not.toContain("stove");
    expect(stage.visible()).not.toContain("safe");
  });

  test("sees the outside of Babylon's own box, and nothing from within it", () => {
    const stage = stageLevel(group("level", []), { handedness });
    CreateBox("box", { size: 2 }, stage.scene);
    expect(stage.look([0, 0, -5], [0, 0, 0]).visible()).toEqual(["box"]);
    expect(lookAhead(stage).visible()).toEqual([]);
  });

  describe.each([
    ["built in code", stageLevel],
    ["loaded from a .glb", stageGlb],
  ])("%s", (_, stageFrom) => {
    test.each([
      ["the front of a sheet hides", screen(-1), "screen"],
      ["the back of a sheet does not hide", screen(1), "crate"],
      ["the back of a two-sided sheet hides", { ...screen(1), twoSided: true }, "screen"],
    ])("%s what is behind it, mirrored or not", async (_, shape, seen) => {
      for (const x of [1, -1]) {
        const stage = await stageFrom({ ...behindScreen(shape), scaling: [x, 1, 1] }, { handedness });
        expect(lookAhead(stage).visible()).toEqual([seen]);
      }
    });
  });
});

test.each(["perspective", "orthographic", "reverse-depth"] as const)(
  "the near and far planes of a %s camera clip",
  (projection) => {
    const stage = lookAhead(stageLevel(behindScreen(), { projection }));
    stage.camera.minZ = 2.1;
    expect(stage.visible()).toEqual(["crate"]);
    stage.camera.maxZ = 3;
    expect(stage.visible()).toEqual([]);
  },
);

test("a mesh owns as many pixels as it covers", () => {
  const quarter = mesh("quarter", rectangle(box([0, 0, 2], [9, 9, 2]), 2, -1));
  const { scene, camera } = lookAhead(stageLevel(group("level", [quarter])));
  expect([...visibleMeshes(scene, camera).values()]).toEqual([(80 * 60) / 4]);
});

test("of two surfaces that coincide either may be left out", () => {
  const stage = lookAhead(stageLevel(group("level", [mesh("one", screen(-1)), mesh("two", screen(-1))])));
  for (const name of ["one", "two"]) {
    withhold(stage, name);
    expect(stage.lost()).toEqual([]);
  }
});

test("instances and thin instances are drawn where they stand", () => {
  const shape = cuboid(boxAround([0, 0, 0], 0.5));
  const level = group("level", [
    mesh("source", shape, { position: [0, 0, -5] }),
    mesh("instance", shape, { position: [1, 0, 5] }),
    crate("thin", [0, 0, -5]),
  ]);
  const stage = lookAhead(stageLevel(level));
  expect(stage.visible()).toEqual(["instance"]);
  stage.scene.getEngine().getCaps().instancedArrays = true;
  (stage.mesh("thin") as Mesh).thinInstanceAdd([Matrix.Identity(), Matrix.Translation(-1, 0, 10)]);
  expect(stage.visible()).toEqual(["instance", "thin"]);
});

test.each([{ unindexed: true }, { quantised: true }])("reads a file written with %j", async (options) => {
  const stage = lookAhead(await stageGlb(behindScreen(), options));
  expect(stage.visible()).toEqual(["screen"]);
  expect(stage.look([0, 0, 3], [0, 0, 4]).visible()).toEqual(["crate"]);
});
