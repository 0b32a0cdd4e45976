import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { expect, jest, test } from "@jest/globals";
import {
  bindWithIndices,
  bindWithVertices,
  hasOwnDrawing,
  interceptDrawing,
  releaseIndexBuffer,
} from "../../src/babylon/babylon-internals.js";
import { aim, createCamera } from "../support/cameras.js";
import { createScene } from "../support/scenes.js";

async function boxInView() {
  const scene = createScene();
  aim(createCamera(scene), new Vector3(0, 0, -10), Vector3.Zero());
  const box = Object.assign(CreateBox("box", {}, scene), { material: new StandardMaterial("paint", scene) });
  await scene.whenReadyAsync();
  scene.render();
  return { scene, box, engine: scene.getEngine(), effect: box.material.getEffect() };
}

test("interceptDrawing stands in for Babylon's binding and drawing until it is undone", async () => {
  const { scene, box, engine } = await boxInView();
  const draw = jest.spyOn(engine, "drawElementsType");
  const steps: string[] = [];
  const undo = interceptDrawing(box, {
    bind: () => steps.push("bind") > 0,
    draw: () => steps.push("draw") > 0,
  });
  scene.render();
  expect([steps, draw.mock.calls.length, hasOwnDrawing(box)]).toEqual([["bind", "draw"], 0, true]);
  undo();
  scene.render();
  expect([steps.length, draw.mock.calls.length, hasOwnDrawing(box)]).toEqual([2, 1, false]);
});

test("bindWithIndices and bindWithVertices hand the other buffers to the engine", async () => {
  const { box, engine, effect } = await boxInView();
  const bind = jest.spyOn(engine, "bindBuffers");
  const indices = engine.createIndexBuffer([0, 1, 2]);
  const others = { color: new VertexBuffer(engine, [1, 1, 1, 1], "color") };
  bindWithIndices(box, effect, indices, true);
  bindWithVertices(box, effect, others);
  expect([bind.mock.calls[0][1] === indices, bind.mock.calls[1][3] === others]).toEqual([true, true]);
});

test("releaseIndexBuffer drops the buffer's reference", async () => {
  const { scene, engine } = await boxInView();
  const buffer = engine.createIndexBuffer([0, 1, 2]);
  releaseIndexBuffer(scene, buffer);
  expect(buffer.references).toBe(0);
});
