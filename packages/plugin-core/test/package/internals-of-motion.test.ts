import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { GeometryBufferRenderer } from "@babylonjs/core/Rendering/geometryBufferRenderer.js";
import "@babylonjs/core/Rendering/geometryBufferRendererSceneComponent.js";
import { expect, jest, test } from "@jest/globals";
import { setPreviousDraw, setPreviousInstanceMatrix } from "../../src/babylon/babylon-internals.js";
import { aim, createCamera } from "../support/cameras.js";
import { createScene } from "../support/scenes.js";

function boxInView() {
  const scene = createScene();
  scene.getEngine().getCaps().instancedArrays = true;
  scene.needsPreviousWorldMatrices = true;
  aim(createCamera(scene), new Vector3(0, 0, -10), Vector3.Zero());
  const material = new StandardMaterial("paint", scene);
  return { scene, material, box: Object.assign(CreateBox("box", {}, scene), { material }) };
}

test("setPreviousInstanceMatrix sets what Babylon puts in a batch's buffer", async () => {
  const { scene, box } = boxInView();
  const copy = box.createInstance("copy");
  await scene.whenReadyAsync();
  scene.render();
  setPreviousInstanceMatrix(box, Matrix.Translation(3, 0, 0));
  setPreviousInstanceMatrix(copy, Matrix.Translation(4, 0, 0));
  let previous: number[];
  box.onAfterRenderObservable.add(
    () => (previous = [12, 28].map((at) => box.previousWorldMatrixInstancedBuffer[at])),
  );
  scene.render();
  expect(previous).toEqual([3, 4]);
});

test("setPreviousDraw sets what the prepass binds", () => {
  const { scene, material, box } = boxInView();
  scene.render();
  setPreviousDraw(box, Matrix.Translation(3, 0, 0), Matrix.Translation(4, 0, 0));
  const prePassRenderer = { enabled: true, currentRTisSceneRT: true, getIndex: () => 1 };
  const bound = {};
  material.prePassConfiguration.bindForSubMesh(
    { setMatrix: (name: string, { m }: Matrix) => (bound[name] = m[12]) } as never,
    Object.create(scene, { prePassRenderer: { value: prePassRenderer } }),
    box,
    box.getWorldMatrix(),
    false,
  );
  expect(bound).toEqual({ previousWorld: 3, previousViewProjection: 4 });
});

test("setPreviousDraw writes to tables that the geometry buffer has", () => {
  const { scene, box } = boxInView();
  // NullEngine cannot make its render targets.
  jest
    .spyOn(GeometryBufferRenderer.prototype as never, "_createRenderTargets")
    .mockReturnValue(undefined as never);
  const buffer = new GeometryBufferRenderer(scene);
  Object.defineProperty(scene, "geometryBufferRenderer", { value: buffer });
  setPreviousDraw(box, Matrix.Translation(3, 0, 0), Matrix.Identity());
  expect(buffer._previousTransformationMatrices[box.uniqueId].world.m[12]).toBe(3);
  expect(buffer._previousBonesTransformationMatrices).toEqual({});
  buffer.dispose = () => {};
});

test("setPreviousDraw gives thin instances their present matrices", async () => {
  const { scene, box } = boxInView();
  const matrices = Float32Array.from(Matrix.Identity().m);
  box.thinInstanceSetBuffer("matrix", matrices, 16, false);
  await scene.whenReadyAsync();
  scene.render();
  const update = jest.spyOn(box._thinInstanceDataStorage.previousMatrixBuffer, "updateDirectly");
  setPreviousDraw(box, Matrix.Identity(), Matrix.Identity());
  expect(update.mock.calls.map(([data]) => data === matrices)).toEqual([true]);
});
