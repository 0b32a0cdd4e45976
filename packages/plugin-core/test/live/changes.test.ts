import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import "@babylonjs/core/Rendering/boundingBoxRenderer.js";
import { describe, expect, jest, test } from "@jest/globals";
import { convertStage } from "../support/converted.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { stageLevel } from "../support/stage.js";

/** In the frustum of `DOWN_THE_FLAT`, two rooms away, and behind walls. */
const FAR_CORNER = [17, 1, 5.5];
/** From there to the line through the doors. */
const INTO_VIEW = [-7, 0.5, -2.5];

function place(stage, mesh, room = "room_study", at = FAR_CORNER) {
  mesh.parent = stage.node(room);
  mesh.setAbsolutePosition(stage.toWorld(at));
  return mesh;
}

const isDrawn = (stage, mesh) => (stage.scene.render(), stage.scene.isActiveMesh(mesh));
const shifted = (mesh) => mesh.getVerticesData("position").map((value, i) => value + INTO_VIEW[i % 3]);

const CHANGES = {
  moves: (mesh) => mesh.position.addInPlaceFromFloats(...INTO_VIEW),
  "gets new vertices": (mesh) => mesh.setVerticesData("position", shifted(mesh)),
  "gets thin instances": (mesh) =>
    mesh.thinInstanceSetBuffer("matrix", Float32Array.from(Matrix.Translation(...INTO_VIEW).m)),
  "is always active": (mesh) => (mesh.alwaysSelectAsActiveMesh = true),
  "goes to a later rendering group": (mesh) => (mesh.renderingGroupId = 1),
  "shows its bounding box": (mesh) => (mesh.showBoundingBox = true),
  "gets an x-ray material": (mesh) =>
    (mesh.material = Object.assign(new StandardMaterial("x-ray", mesh.getScene()), {
      depthFunction: Constants.GREATER,
    })),
};

test("among 10,000 meshes, every kind of change is noticed within 60 frames", () => {
  const stage = stageLevel(flat());
  const { geometry } = stage.mesh("safe");
  const changed = [];
  for (const change of Object.values(CHANGES)) {
    changed.push([place(stage, CreateBox("vase", { size: 0.2 }, stage.scene)), change]);
    for (let i = 0; i < 1420; i++) geometry.applyToMesh(new Mesh("book", stage.scene, stage.mesh("safe")));
  }
  convertStage(stage);
  stage.look(...DOWN_THE_FLAT);
  expect(changed.filter(([mesh]) => isDrawn(stage, mesh))).toEqual([]);
  for (const [mesh, change] of changed) change(mesh);
  for (let frame = 0; frame < 60; frame++) stage.scene.render();
  expect(Object.keys(CHANGES).filter((_, i) => !stage.scene.isActiveMesh(changed[i][0]))).toEqual([]);
});

describe.each(Object.entries(CHANGES))("a mesh that %s", (_, change) => {
  test.each([
    ["anywhere, with no limit on the sweep", Infinity, [3, 1.5, 3]],
    ["in the next room, however small the sweep", 1, [6.5, 1.5, 3]],
  ])("is noticed on that frame %s", (_, sweepBudget, eye) => {
    const stage = stageLevel(flat());
    const vase = place(stage, CreateBox("vase", { size: 0.2 }, stage.scene));
    convertStage(stage, { sweepBudget });
    expect(isDrawn(stage.look(eye, [9, 1.5, 3]), vase)).toBe(false);
    change(vase);
    expect(isDrawn(stage, vase)).toBe(true);
  });
});

test("a mesh that was taken out of its room stays where it is when the room moves", () => {
  const stage = stageLevel(flat());
  convertStage(stage);
  const safe = stage.mesh("safe").setParent(null);
  expect(isDrawn(stage.look(...DOWN_THE_FLAT), safe)).toBe(false);
  stage.node("level").position.addInPlaceFromFloats(11, 0, 2.5);
  expect(isDrawn(stage.look([12, 1.5, 5.5], [16, 0.5, 5.5]), safe)).toBe(true);
});

test("new meshes in a later rendering group do not make frames walk the scene", () => {
  const stage = stageLevel(flat());
  const { scene } = stage;
  for (let i = 0; i < 600; i++)
    stage.mesh("safe").geometry.applyToMesh(new Mesh("book", scene, stage.mesh("safe")));
  convertStage(stage);
  stage.look(...DOWN_THE_FLAT).drawn();
  const visit = jest.spyOn(scene.meshes.at(-1), "getTotalVertices");
  for (let frame = 0; frame < 35; frame++) {
    Object.assign(CreateBox("damage number", { size: 0.1 }, scene), { renderingGroupId: 1 });
    scene.render();
  }
  expect(visit).not.toHaveBeenCalled();
});

test.each([
  ["few", CreateBox],
  ["many", CreateSphere],
])("updatable vertices are followed though nobody updates the box: %s of them", (_, create) => {
  const stage = stageLevel(flat());

  const flag = place(stage, create("flag", { size: 0.2, diameter: 0.2, updatable: true }, stage.scene));
  convertStage(stage, { sweepBudget: 1 });
  stage.look(...DOWN_THE_FLAT).drawn();
  flag.updateVerticesData("position", shifted(flag));
  expect(isDrawn(stage, flag)).toBe(true);
});

describe("a character costs no more than in stock", () => {
  function stageWithCharacter(at) {
    const stage = stageLevel(flat());
    const mesh = place(stage, CreateBox("character", { size: 0.2 }, stage.scene), "room_hall", at);
    mesh.skeleton = new Skeleton("rig", "rig", stage.scene);
    new Bone("root", mesh.skeleton, null, Matrix.Identity());
    mesh.setVerticesData("matricesIndices", new Float32Array(24 * 4));
    mesh.setVerticesData("matricesWeights", new Float32Array(24 * 4).fill(0.25));
    convertStage(stage);
    stage.look(...DOWN_THE_FLAT).drawn();
    return { stage, mesh };
  }

  test("outside the frustum, its skeleton is not posed", () => {
    const { stage, mesh } = stageWithCharacter([0.5, 1, 3]);
    const prepare = jest.spyOn(mesh.skeleton, "prepare");
    for (let frame = 0; frame < 3; frame++) stage.scene.render();
    expect(prepare).not.toHaveBeenCalled();
  });

  test("disabled, it is not measured, and it is drawn on the frame that enables it", () => {
    const { stage, mesh } = stageWithCharacter([5, 1.5, 3]);
    mesh.setEnabled(false);
    stage.scene.render();
    const calls = [jest.spyOn(mesh.skeleton, "prepare"), jest.spyOn(mesh, "computeWorldMatrix")];
    for (let frame = 0; frame < 3; frame++) stage.scene.render();
    for (const call of calls) expect(call).not.toHaveBeenCalled();
    mesh.setEnabled(true);
    expect(isDrawn(stage, mesh)).toBe(true);
  });
});
