// A view that stays where it is, and a level that does not.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { describe, expect, test } from "@jest/globals";
import { aim } from "../support/cameras.js";
import { convertLevel } from "../support/converted.js";
import type { Point } from "../support/levels/boxes.js";
import { add, mesh } from "../support/levels/level-node.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { bakedYard, cube, cubeShape, EYE, ORIGIN, wall, type Yard } from "./yard.js";

const cubes = (count: number) =>
  Array.from({ length: count }, (_, i) =>
    cube(`c${i}`, [(i % 10) / 3 - 1.5, 0, 6 + Math.floor(i / 10)], 0.3),
  );

describe("a still view", () => {
  test("tests no box again, and draws the same", async () => {
    const { stage, manager } = await bakedYard([wall(), ...cubes(300)]);
    stage.drawn();
    const [drawn, { meshesTested, meshesOccluded }] = [
      stage.look([0, 1, -10], ORIGIN).drawn(),
      manager.stats,
    ];
    expect(meshesTested).toBeGreaterThan(0);
    expect(stage.drawn()).toEqual(drawn);
    expect([manager.stats.meshesTested, manager.stats.meshesOccluded]).toEqual([0, meshesOccluded]);
  });

  test.each<[string, (made: Yard) => unknown, string]>([
    ["the wall is hidden", ({ meshNamed }) => (meshNamed("wall").isVisible = false), "crate"],
    ["the wall fades", ({ paint }) => paint("wall", { alpha: 0.5 }), "crate"],
    ["the wall moves", ({ meshNamed }) => (meshNamed("wall").position.y = 5), "crate"],
    ["the wall is disposed", ({ meshNamed }) => meshNamed("wall").dispose(), "crate"],
    [
      "the camera's layers change",
      ({ meshNamed, stage }) => ((meshNamed("wall").layerMask = 2), (stage.camera.layerMask = 1)),
      "crate",
    ],
    ["the near plane passes the wall", ({ stage }) => (stage.camera.minZ = 11), "crate"],
    ["a hidden mesh comes out", ({ meshNamed }) => (meshNamed("crate").position.z = -5), "crate"],
    ["the bake is cleared", ({ manager }) => manager.clearBakedOccluders(), "crate"],
    ["a mesh is added", ({ scene }) => (CreateBox("new", {}, scene).position.z = -3), "new"],
  ])("shows on the next frame that %s", async (_, change, name) => {
    const made = await bakedYard([wall()]);
    for (let frame = 0; frame < 3; frame++) expect(made.shows(name)).toBe(false);
    change(made);
    expect(made.shows(name)).toBe(true);
  });

  test("hides again when the wall comes back, and follows a roaming mesh", async () => {
    const { scene, shows, meshNamed } = await bakedYard([wall()]);
    const ball = CreateBox("ball", { size: 0.5 }, scene);
    for (const isVisible of [false, true, false, true]) {
      meshNamed("wall").isVisible = isVisible;
      for (const z of [2, -2, 2]) {
        ball.position.z = z;
        expect([shows(), shows("ball")]).toEqual([!isVisible, !isVisible || z < 0]);
      }
    }
  });
});

describe("a bake goes on working, from the first frame,", () => {
  const SHIFTS: [string, (made: Yard, by: number) => void][] = [
    [
      "its root is moved",
      ({ stage }, by) =>
        stage.root.setAbsolutePosition(stage.root.getAbsolutePosition().add(new Vector3(0, by, 0))),
    ],
    [
      "each of its meshes is moved",
      ({ scene }, by) => {
        for (const each of scene.meshes)
          if (each.getTotalVertices() > 0)
            each.setAbsolutePosition(each.getAbsolutePosition().addInPlaceFromFloats(0, by, 0));
      },
    ],
  ];

  test.each(SHIFTS)("when %s", async (_, shift) => {
    const made = await bakedYard([wall(), ...cubes(600)]);
    const { stage, codes } = made;
    const before = stage.drawn().sort();
    expect(before).toEqual(["post", "wall"]);
    let y = 0;
    const look = (eye: Point, target: Point) => {
      aim(stage.camera, new Vector3(...eye), new Vector3(...target));
      return stage;
    };
    for (const by of [500, 0.25, 0.25, -2000]) {
      shift(made, by);
      y += by;
      expect(look([0, y, EYE[2]], [0, y, 0]).drawn().sort()).toEqual(before);
      expect(look([0, y + 10, 70], [0, y, 65]).lost()).toEqual([]);
    }
    expect(codes()).not.toContain("static-moved");
  });

  test("when its rooms are moved", async () => {
    const cupboard = mesh("cupboard", cubeShape(0.9), { position: [7, 0.9, 3] });
    const { stage, manager } = convertLevel(add(flat(), "room_kitchen", cupboard));
    manager.configure({ occlusionBackOff: false });
    await manager.bakeOccluders();
    const before = stage.look(...DOWN_THE_FLAT).drawn();
    expect(before).not.toContain("table");
    stage.root.position.y += 100;
    stage.root.computeWorldMatrix(true);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toEqual(before);
  });
});
