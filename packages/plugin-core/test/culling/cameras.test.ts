import { Viewport } from "@babylonjs/core/Maths/math.viewport.js";
import { describe, expect, test } from "@jest/globals";
import { aim, createCamera, PROJECTION_NAMES, setOrthographicWidth, shiftLens } from "../support/cameras.js";
import { convertLevel } from "../support/converted.js";
import { box, boxAround } from "../support/levels/boxes.js";
import { add } from "../support/levels/level-node.js";
import { block } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { HANDEDNESSES } from "../support/scenes.js";

describe.each(HANDEDNESSES)("in a %s scene", (handedness) => {
  test.each(PROJECTION_NAMES)(
    "a %s camera draws nothing of the next room when it faces a wall",
    (projection) => {
      const { stage } = convertLevel(flat(), { handedness, projection });
      expect(stage.look([4.5, 0.5, 5.5], [9, 0.5, 5.5]).lost()).toEqual([]);
      expect(stage.drawn()).not.toContain("stove");
    },
  );

  test("of two off-axis eyes beside a jamb, the one that sees the vase draws it", () => {
    // The jamb at z = 3.5 cuts the eyes' views at z = 3.69 and z = 3.88 on the vase's plane.
    const level = add(flat(), "room_kitchen", block("vase", boxAround([7.5, 1.5, 3.8], 0.1)));
    const { stage } = convertLevel(level, { handedness });
    const seen = [-0.032, 0.032].map((offset) => {
      shiftLens(stage.camera, offset * 6, 0);
      expect(stage.look([5.5, 1.5, 3.405 + offset], [9, 1.5, 3.405 + offset]).lost()).toEqual([]);
      return stage.visible().includes("vase");
    });
    expect(seen).toEqual([true, false]);
  });

  test("an orthographic view through a door does not widen with distance, at any zoom", () => {
    const tiles = [0, 3].map((z) => block(`tile ${z}`, box([6, 0, z], [9, 0.2, z + 3])));
    const level = add(flat(), "room_kitchen", ...tiles, block("jug", boxAround([11, 1.5, 3.75], 0.2)));
    const { stage } = convertLevel(level, { handedness, projection: "orthographic" });
    for (const width of [0.5, 1, 2, 3.8]) {
      setOrthographicWidth(stage.camera, width);
      expect(stage.look([5, 1.5, 3], [9, 1.5, 3]).lost()).toEqual([]);
      expect(stage.drawn()).not.toContain("jug");
      expect(stage.look([4, 1.6, 3], [9, 0.2, 3]).lost()).toEqual([]);
    }
  });
});

test.each([false, true])("a depth range of 0 to 1 culls alike (reversed: %s)", (reversed) => {
  const { stage } = convertLevel(flat());
  Object.assign(stage.scene.getEngine(), { isNDCHalfZRange: true, useReverseDepthBuffer: reversed });
  stage.camera.getProjectionMatrix(true);
  expect(stage.look(...DOWN_THE_FLAT).lost()).toEqual([]);
  expect(stage.visible()).toContain("desk");
  expect(stage.drawn()).not.toContain("stove");
  stage.camera.minZ = 1;
  expect(stage.look([5.2, 0.5, 5.3], [9, 0.5, 5.3]).lost()).toEqual([]);
  expect(stage.visible()).toContain("stove");
});

test("a camera carried by a parent is culled from where it really is", () => {
  const { stage } = convertLevel(flat());
  stage.look([0, 0, 0], [0, 0, 1]);
  stage.camera.parent = stage.add("level", { name: "player", position: [9, 1, 1] });
  expect(stage.lost()).toEqual([]);
  expect(stage.visible()).toContain("stove");
});

test("each half of a split screen gets its own set", () => {
  const { stage } = convertLevel(flat());
  const second = createCamera(stage.scene);
  aim(second, stage.toWorld([13, 1, 5]), stage.toWorld([18, 1, 5]));
  second.viewport = new Viewport(0.5, 0, 0.5, 1);
  stage.scene.activeCameras = [stage.look(...DOWN_THE_FLAT).camera, second];

  const sets: string[][] = [];
  stage.scene.onAfterActiveMeshesEvaluationObservable.add((scene) => {
    const { data, length } = scene.getActiveMeshes();
    sets.push(data.slice(0, length).map(({ name }) => name));
  });
  stage.scene.render();
  expect(sets.map((names) => [names.includes("table"), names.includes("safe")])).toEqual([
    [true, false],
    [false, true],
  ]);
});
