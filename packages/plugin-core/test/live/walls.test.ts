import { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { describe, expect, test } from "@jest/globals";
import { convertLevel, convertStage } from "../support/converted.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { stageLevel } from "../support/stage.js";

const WALL = "hall east";

function set(target, values) {
  const before = Object.fromEntries(Object.keys(values).map((key) => [key, target[key]]));
  Object.assign(target, values);
  return () => Object.assign(target, before);
}

function paint(wall, values) {
  return set(wall, { material: Object.assign(new StandardMaterial("paint", wall.getScene()), values) });
}

/** Each gives the way to undo it. */
const CHANGES = {
  hidden: (wall) => set(wall, { isVisible: false }),
  disabled: (wall) => (wall.setEnabled(false), () => wall.setEnabled(true)),
  faded: (wall) => set(wall, { visibility: 0.5 }),
  "off the camera's layers": (wall) => set(wall, { layerMask: 0x10000000 }),
  moved: (wall) => set(wall.position, { y: wall.position.y - 10 }),
  glass: (wall) => paint(wall, { alpha: 0.3 }),
  wireframe: (wall) => paint(wall, { wireframe: true }),
  "not writing depth": (wall) => paint(wall, { disableDepthWrite: true }),
  clipped: (wall) => paint(wall, { clipPlane: new Plane(0, 1, 0, 0) }),
  "given a render hook": (wall) => {
    const observer = wall.onBeforeRenderObservable.add(() => {});
    return () => observer.remove(true);
  },
};

describe.each(Object.entries(CHANGES))("a wall that is %s", (name, change) => {
  test("is an opening on that frame, and closes when it comes back", async () => {
    const { stage } = convertLevel(flat());
    stage.look(...DOWN_THE_FLAT);
    expect(stage.drawn()).not.toContain("stove");
    const undo = change(stage.mesh(WALL));
    expect(stage.drawn()).toContain("stove");
    undo();
    await new Promise((resolve) => setTimeout(resolve));
    expect(stage.drawn()).not.toContain("stove");
  });

  if (name === "moved") return;
  test("is an opening if it was so at conversion", () => {
    const stage = stageLevel(flat());
    change(stage.mesh(WALL));
    convertStage(stage);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("stove");
  });
});

test("a disposed wall stays an opening", () => {
  const { stage } = convertLevel(flat());
  stage.mesh(WALL).dispose();
  for (let frame = 0; frame < 3; frame++) expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("stove");
});

test.each([
  ["moves", 1],
  ["is mirrored", -1],
])(
  "a wall that is disposed on the frame in which its level %s leaves its opening in the new place",
  (_, z) => {
    const { stage } = convertLevel(flat());
    stage.look(...DOWN_THE_FLAT).drawn();
    stage.mesh(WALL).dispose();
    stage.node("level").position.x += 50;
    stage.node("level").scaling.z = z;
    stage.look([53, 1.5, 3 * z], [59, 1.5, 3 * z]);
    for (let frame = 0; frame < 3; frame++) expect(stage.drawn()).toContain("stove");
  },
);

test("the back of a wall covers no opening for having a two-sided material on another part", () => {
  const stage = stageLevel(flat());
  const material = new MultiMaterial("two parts", stage.scene);
  material.subMaterials = [true, false].map((backFaceCulling) =>
    Object.assign(new StandardMaterial("part", stage.scene), { backFaceCulling }),
  );
  stage.mesh("kitchen west").material = material;
  convertStage(stage);
  expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("stove");
  stage.mesh(WALL).isVisible = false;
  expect(stage.drawn()).toContain("stove");
});

test("an opening shows the next room, and not the rooms behind that room's walls", () => {
  const { stage } = convertLevel(flat());
  stage.look(...DOWN_THE_FLAT).mesh(WALL).isVisible = false;
  expect(stage.drawn()).toContain("stove");
  expect(stage.drawn()).not.toContain("safe");
});

test("glass furniture opens nothing", () => {
  const { stage } = convertLevel(flat());
  stage.look([0.3, 1, 5], [9, 0.5, 5.5]);
  const before = stage.drawn();
  expect(before).toContain("coat");
  stage.mesh("coat").visibility = 0.5;
  expect(stage.drawn()).toEqual(before);
});

test("with the camera's whole room switched off, the others are seen", () => {
  const { stage, room } = convertLevel(flat());
  room("room_hall").node.setEnabled(false);
  expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("stove");
  expect(stage.look([3, 1.5, 5.5], [9, 1, 5.5]).lost()).toEqual([]);
});

test.each([
  [false, ["unknown-shader"]],
  [true, []],
])("a wall with a custom shader hides only if it is assumed opaque: %s", (isAssumed, codes) => {
  const stage = stageLevel(flat());
  const wall = stage.mesh(WALL);
  const source = "void main() {}";
  wall.material = new ShaderMaterial("custom", stage.scene, { vertexSource: source, fragmentSource: source });
  wall.metadata = { gltf: { extras: { assume_opaque: isAssumed } } };
  const { manager } = convertStage(stage);
  expect(
    stage
      .look(...DOWN_THE_FLAT)
      .drawn()
      .includes("stove"),
  ).toBe(!isAssumed);
  expect(manager.diagnostics.map(({ code }) => code)).toEqual(codes);
});

test("the walls' rendering group is followed when it changes", () => {
  const { stage } = convertLevel(flat());
  stage.look(...DOWN_THE_FLAT);
  const drawnLater = () => Array.from({ length: 40 }, () => stage.drawn()).at(-1);
  for (const mesh of stage.scene.meshes) mesh.renderingGroupId = 1;
  expect(drawnLater()).not.toContain("stove");
  stage.mesh("stove").renderingGroupId = 2;
  expect(drawnLater()).toContain("stove");
});
