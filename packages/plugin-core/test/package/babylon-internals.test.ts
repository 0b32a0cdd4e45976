import { Camera } from "@babylonjs/core/Cameras/camera.js";
import "@babylonjs/core/Engines/Extensions/engine.multiview.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { expect, jest, test } from "@jest/globals";
import { parseGltfFile } from "../../src/level/gltf-file.js";
import * as internals from "../../src/scene/babylon-internals.js";
import { createCamera } from "../support/cameras.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";

test("every function of the adapter has a test here", () => {
  expect(Object.keys(internals).sort()).toEqual([
    "areActiveMeshesFrozen",
    "gltfIndexOf",
    "isRenderingMultiview",
    "isTakenOut",
    "localBoxOf",
    "releaseInstanceLists",
  ]);
});

test("localBoxOf gives the local box without updating the world box", () => {
  const scene = createScene();
  const mesh = CreateBox("box", { width: 2, height: 4, depth: 6 }, scene);
  mesh.position.x = 10;
  mesh.computeWorldMatrix(true);
  const getBoundingInfo = jest.spyOn(mesh, "getBoundingInfo");
  expect(internals.localBoxOf(mesh).maximum.asArray()).toEqual([1, 2, 3]);
  expect(getBoundingInfo).not.toHaveBeenCalled();
  expect(internals.localBoxOf(new Mesh("empty", scene)).maximum.asArray()).toEqual([0, 0, 0]);
});

test("releaseInstanceLists forgets the instances that a source was to draw", () => {
  const scene = createScene();
  const source = CreateBox("source", {}, scene);
  const instance = source.createInstance("instance");
  scene.incrementRenderId();
  source._registerInstanceForRenderId(instance, scene.getRenderId());
  const listed = () => source._getInstancesRenderList(0).visibleInstances[0]?.length ?? 0;
  expect(listed()).toBe(1);
  internals.releaseInstanceLists(source);
  expect(listed()).toBe(0);
});

test("areActiveMeshesFrozen follows freezeActiveMeshes", async () => {
  const scene = createScene();
  createCamera(scene);
  expect(internals.areActiveMeshesFrozen(scene)).toBe(false);
  await new Promise<void>((resolve, reject) => scene.freezeActiveMeshes(false, resolve, reject));
  expect(internals.areActiveMeshesFrozen(scene)).toBe(true);
  scene.unfreezeActiveMeshes();
  expect(internals.areActiveMeshesFrozen(scene)).toBe(false);
});

test("isRenderingMultiview holds just when Babylon draws both eyes in one pass", () => {
  const scene = createScene();
  const camera = createCamera(scene);
  camera.setCameraRigMode(Camera.RIG_MODE_CUSTOM, { interaxialDistance: 0.06 });
  const passes: boolean[] = [];
  scene.onBeforeActiveMeshesEvaluationObservable.add(() =>
    passes.push(internals.isRenderingMultiview(scene)),
  );
  scene.render();
  expect(passes.splice(0)).toEqual([false, false]);
  // Only a headset's session sets this.
  camera._renderingMultiview = true;
  scene.render();
  expect(passes).toEqual([true]);
});

test("gltfIndexOf gives a loaded node's place in its file", async () => {
  const scene = createScene();
  const bytes = await writeGlb(flat());
  await appendGlb(bytes, scene);
  const names = parseGltfFile(bytes).json.nodes!.map(({ name }) => name);
  for (const name of ["room_kitchen", "stove"]) {
    expect(internals.gltfIndexOf(scene.getNodeByName(name)!)).toBe(names.indexOf(name));
  }
  expect(internals.gltfIndexOf(scene.getNodeByName("__root__")!)).toBeNull();
});

test("isTakenOut follows a transform node out of its scene and back", () => {
  const scene = createScene();
  const node = new TransformNode("node", scene);
  expect(internals.isTakenOut(node)).toBe(false);
  scene.removeTransformNode(node);
  expect(internals.isTakenOut(node)).toBe(true);
  scene.addTransformNode(node);
  expect(internals.isTakenOut(node)).toBe(false);
});
