import { setPortalMode } from "@babylon-portals/core";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { expect, test } from "@jest/globals";
import { wall, yard } from "../occlusion/yard.js";

/** The crate is behind a wall. NullEngine has no geometry buffer, so an object with its two tables stands in for one. */
function blurredYard() {
  const made = yard([wall("wall-occ")]);
  const buffer = { _previousTransformationMatrices: {}, _previousBonesTransformationMatrices: {} };
  Object.defineProperty(made.scene, "geometryBufferRenderer", { value: buffer });
  made.scene.needsPreviousWorldMatrices = true;
  const crate = made.meshNamed("crate");
  const { prePassConfiguration } = (crate.material = new StandardMaterial("paint", made.scene));
  const run = (name = "crate") => {
    made.manager.convert();
    expect([1, 2, 3].map(() => made.shows(name))).toEqual([false, false, false]);
  };
  return { ...made, buffer, crate, prePassConfiguration, run };
}

test("a roamer that comes out from behind a wall has its matrix of the frame before", () => {
  const { crate, run, shows, buffer, prePassConfiguration } = blurredYard();
  setPortalMode(crate, "roaming");
  run();
  crate.position.x = 3;
  expect(shows()).toBe(false);
  crate.position.x = 6;
  expect(shows()).toBe(true);
  expect(buffer._previousTransformationMatrices[crate.uniqueId].world.m[12]).toBe(3);
  expect(prePassConfiguration.previousWorldMatrices[crate.uniqueId].m[12]).toBe(3);
});

test("a static mesh that the camera uncovers has the view of the frame before, and is then left to Babylon", () => {
  const { stage, scene, crate, run, shows, buffer, prePassConfiguration } = blurredYard();
  run();
  const before = scene.getTransformMatrix().clone();
  stage.look([12, 0, -4], [0, 0, 5]);
  expect(shows()).toBe(true);
  const record = buffer._previousTransformationMatrices[crate.uniqueId];
  expect(record.viewProjection.equals(before)).toBe(true);
  expect(record.world.equals(crate.getWorldMatrix())).toBe(true);
  expect(prePassConfiguration.currentViewProjection.equals(before)).toBe(true);
  shows();
  expect(buffer._previousTransformationMatrices[crate.uniqueId]).toBe(record);
});

test("an instance gets its own matrix, and its hidden source gets the view", () => {
  const { scene, crate, run, shows, buffer } = blurredYard();
  const copy = crate.createInstance("copy");
  setPortalMode(copy, "roaming");
  run("copy");
  let previous: number;
  scene.onAfterActiveMeshesEvaluationObservable.add(() => (previous = copy._previousWorldMatrix.m[12]));
  copy._previousWorldMatrix = Matrix.Translation(-40, 0, 0);
  copy.position.x = 6;
  expect(shows("copy")).toBe(true);
  expect(previous).toBe(0);
  expect(buffer._previousTransformationMatrices[crate.uniqueId]).toBeDefined();
});

test("a skinned mesh does not keep the pose in which it was last drawn", () => {
  const { scene, crate, run, shows, buffer, prePassConfiguration } = blurredYard();
  crate.skeleton = new Skeleton("bones", "bones", scene);
  new Bone("root", crate.skeleton);
  run();
  const stale = new Float32Array(32).fill(9);
  buffer._previousBonesTransformationMatrices[crate.uniqueId] = stale;
  prePassConfiguration.previousBones[crate.uniqueId] = stale;
  crate.position.x = 6;
  expect(shows()).toBe(true);
  expect(buffer._previousBonesTransformationMatrices[crate.uniqueId]).toEqual(
    crate.skeleton.getTransformMatrices(crate),
  );
  expect(prePassConfiguration.previousBones[crate.uniqueId]).not.toBe(stale);
});

test("a scene with no motion vectors is left alone", () => {
  const { scene, crate, run, shows, buffer } = blurredYard();
  scene.needsPreviousWorldMatrices = false;
  run();
  crate.position.x = 6;
  expect(shows()).toBe(true);
  expect(buffer._previousTransformationMatrices).toEqual({});
});
