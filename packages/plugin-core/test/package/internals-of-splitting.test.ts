import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { expect, jest, test } from "@jest/globals";
import * as internals from "../../src/babylon/babylon-internals.js";
import { aim, createCamera } from "../support/cameras.js";
import { createScene } from "../support/scenes.js";

async function drawnBox() {
  const scene = createScene();
  aim(createCamera(scene), new Vector3(0, 0, -5), Vector3.Zero());
  const mesh = CreateBox("box", {}, scene);
  mesh.material = new StandardMaterial("paint", scene);
  await scene.whenReadyAsync();
  scene.render();
  return { scene, mesh, engine: scene.getEngine(), effect: mesh.subMeshes[0].effect! };
}

test("interceptDrawing stands in for both steps until it is undone, and hasOwnDrawing tells so", async () => {
  const { scene, mesh, engine } = await drawnBox();
  const drawElements = jest.spyOn(engine, "drawElementsType");
  const steps = { bind: jest.fn(() => false), draw: jest.fn(() => true) };
  const undo = internals.interceptDrawing(mesh, steps);
  scene.render();
  expect([steps.bind, steps.draw, drawElements].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 0]);
  const clone = mesh.clone();
  expect([mesh, clone].map(internals.hasOwnDrawing)).toEqual([true, false]);
  clone.dispose();
  undo();
  scene.render();
  expect([steps.draw, drawElements].map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
  expect(internals.hasOwnDrawing(mesh)).toBe(false);
});

test("bindWithIndices binds the mesh's vertices and the given indices", async () => {
  const { mesh, engine, effect } = await drawnBox();
  const bindBuffers = jest.spyOn(engine, "bindBuffers");
  const indices = engine.createIndexBuffer([0, 1, 2]);
  internals.bindWithIndices(mesh, effect, indices, false);
  expect(bindBuffers.mock.calls[0][0].position).toBe(mesh.getVertexBuffer("position"));
  expect(bindBuffers.mock.calls[0][1]).toBe(indices);
});

test("bindWithVertices binds the mesh's indices and the given buffers", async () => {
  const { mesh, engine, effect } = await drawnBox();
  const bindBuffers = jest.spyOn(engine, "bindBuffers");
  const others = { world0: new VertexBuffer(engine, [1, 0, 0, 0], "world0", { stride: 4 }) };
  internals.bindWithVertices(mesh, effect, others);
  expect(bindBuffers.mock.calls[0][1]).toBe(mesh.geometry!.getIndexBuffer());
  expect(bindBuffers.mock.calls[0][3]).toBe(others);
});

test("releaseIndexBuffer gives up the buffer's reference", () => {
  const scene = createScene();
  const buffer = scene.getEngine().createIndexBuffer([0, 1, 2]);
  internals.releaseIndexBuffer(scene, buffer);
  expect(buffer.references).toBe(0);
});
