import { readFileSync } from "node:fs";
import { Camera } from "@babylonjs/core/Cameras/camera.js";
import "@babylonjs/core/Engines/AbstractEngine/abstractEngine.query.js";
import "@babylonjs/core/Engines/Extensions/engine.multiview.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { expect, jest, test } from "@jest/globals";
import { parseGltfFile } from "../../src/format/gltf-file.js";
import * as internals from "../../src/babylon/babylon-internals.js";
import { createCamera } from "../support/cameras.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";

test("every function of the adapter has a test", () => {
  const files = [
    "babylon-internals",
    "internals-of-merging",
    "internals-of-motion",
    "internals-of-splitting",
  ];
  const tests = files.map((file) => readFileSync(new URL(`${file}.test.ts`, import.meta.url), "utf8")).join();
  expect(
    Object.keys(internals).filter((name) => !tests.includes(`${name}(`) && !tests.includes(`"${name} `)),
  ).toEqual([]);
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

test("defaultMaterialOf gives the default material without making it", () => {
  const scene = createScene();
  expect(internals.defaultMaterialOf(scene)).toBeNull();
  const { defaultMaterial } = scene;
  expect(internals.defaultMaterialOf(scene)).toBe(defaultMaterial);
});

test.each(["vertex", "fragment"])("hasPluginCode tells a plugin with %s code from Babylon's own", (stage) => {
  class Plugin extends MaterialPluginBase {
    override getCustomCode(shaderType: string) {
      return shaderType === stage ? { CUSTOM_DEFINITIONS: "" } : null;
    }
  }
  const scene = createScene();
  for (const material of [scene.defaultMaterial, new PBRMaterial("metal", scene)]) {
    expect(internals.hasPluginCode(material)).toBe(false);
    new Plugin(material, "plugin", 200);
    expect(internals.hasPluginCode(material)).toBe(true);
  }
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
  expect(internals.gltfIndexOf(scene.getMaterialByName("one-sided")!, "materials")).toBe(0);
});

test("thinMatricesOf gives matrices that have only just been added", () => {
  const scene = createScene();
  scene.getEngine().getCaps().instancedArrays = true;
  const box = CreateBox("box", {}, scene);
  for (const x of [1, 2]) box.thinInstanceAdd(Matrix.Translation(x, 0, 0));
  expect([12, 28].map((at) => internals.thinMatricesOf(box)[at])).toEqual([1, 2]);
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

test("gateRendering holds a target back, keeps its refresh rate, and can be undone", () => {
  const scene = createScene();
  createCamera(scene);
  const target = new RenderTargetTexture("target", 4, scene);
  target.refreshRate = 2;
  scene.customRenderTargets.push(target);
  const render = jest.spyOn(target, "render");
  const rendersInFourFrames = () => {
    render.mockClear();
    for (let frame = 0; frame < 4; frame++) scene.render();
    return render.mock.calls.length;
  };
  let isWanted = true;
  const undo = internals.gateRendering(target, () => isWanted);
  expect(rendersInFourFrames()).toBe(2);
  isWanted = false;
  expect(rendersInFourFrames()).toBe(0);
  undo();
  expect(rendersInFourFrames()).toBe(2);
});

test("isRenderingTargets tells a target that the scene draws from one that the app draws", () => {
  const scene = createScene();
  const target = new RenderTargetTexture("target", 8, scene);
  createCamera(scene).customRenderTargets.push(target);
  const answers: boolean[] = [];
  target.onBeforeBindObservable.add(() => answers.push(internals.isRenderingTargets(scene)));
  scene.render();
  target.render();
  expect(answers).toEqual([true, false]);
});

test("renderForCamera draws a target as a camera's pass would, and puts the scene back", () => {
  const scene = createScene();
  const [other, active] = [createCamera(scene), createCamera(scene)];
  scene.activeCamera = active;
  const target = new RenderTargetTexture("target", 8, scene);
  const state = () => [scene.activeCamera === other, internals.isRenderingTargets(scene)];
  let during: boolean[] = [];
  target.onBeforeRenderObservable.add(() => (during = state()));
  internals.renderForCamera(target, other);
  expect(during).toEqual([true, true]);
  expect(state()).toEqual([false, false]);
});

function boxUnderTwoLamps() {
  const scene = createScene();
  createCamera(scene).position.z = -5;
  const lamps = ["first", "second"].map((name) => new PointLight(name, Vector3.Up(), scene));
  const mesh = CreateBox("box", {}, scene);
  const lightsInShader = async () => {
    await scene.whenReadyAsync();
    scene.render();
    return mesh.subMeshes[0].materialDefines!.toString().match(/#define LIGHT\d\n/g)?.length;
  };
  return { lamps, mesh, lightsInShader };
}

test("setLights changes the lights of a mesh, its instances and its shader", async () => {
  const { lamps, mesh, lightsInShader } = boxUnderTwoLamps();
  const instance = mesh.createInstance("instance");
  expect(await lightsInShader()).toBe(2);
  internals.setLights(mesh, [lamps[1]]);
  expect(instance.lightSources.map(({ name }) => name)).toEqual(["second"]);
  expect(await lightsInShader()).toBe(1);
});

test("restoreLights gives a mesh and its shader the scene's lights again", async () => {
  const { lamps, mesh, lightsInShader } = boxUnderTwoLamps();
  internals.setLights(mesh, [lamps[1]]);
  expect(await lightsInShader()).toBe(1);
  internals.restoreLights(mesh);
  expect(mesh.lightSources.map(({ name }) => name)).toEqual(["first", "second"]);
  expect(await lightsInShader()).toBe(2);
});

test("isTransformDirty is true from a change until the matrix is computed", () => {
  const mesh = CreateBox("box", {}, createScene());
  const changes = [
    () => (mesh.position.x += 1),
    () => (mesh.rotation.y += 1),
    () => mesh.scaling.setAll(2),
    () => (mesh.position = Vector3.One()),
    () => mesh.rotate(Vector3.Up(), 1),
    () => mesh.setPivotPoint(Vector3.One()),
  ];
  for (const change of changes) {
    mesh.computeWorldMatrix(true);
    expect(internals.isTransformDirty(mesh)).toBe(false);
    change();
    expect(internals.isTransformDirty(mesh)).toBe(true);
  }
});

test.each([
  "onBeforeRenderObservable",
  "onBeforeBindObservable",
  "onBeforeDrawObservable",
  "onBetweenPassObservable",
])("hasRenderHooks sees an observer of %s", (name) => {
  const mesh = CreateBox("box", {}, createScene());
  expect(internals.hasRenderHooks(mesh)).toBe(false);
  mesh[name].add(() => {});
  expect(internals.hasRenderHooks(mesh)).toBe(true);
});

test("hasBindHooks sees an observer of a material", () => {
  const material = new PBRMaterial("paint", createScene());
  expect(internals.hasBindHooks(material)).toBe(false);
  material.onBindObservable.add(() => {});
  expect(internals.hasBindHooks(material)).toBe(true);
});

test("hasOcclusionQuery follows occlusionType", () => {
  const mesh = CreateBox("box", {}, createScene());
  expect(internals.hasOcclusionQuery(mesh)).toBe(false);
  mesh.occlusionType = Mesh.OCCLUSION_TYPE_STRICT;
  expect(internals.hasOcclusionQuery(mesh)).toBe(true);
});

test.each([true, false])("thinMatrixBufferOf gives the buffer of thin instances; static: %s", (isStatic) => {
  const mesh = CreateBox("box", {}, createScene());
  expect(internals.thinMatrixBufferOf(mesh)).toBeNull();
  mesh.thinInstanceSetBuffer("matrix", Float32Array.from(Matrix.Identity().m), 16, isStatic);
  expect(internals.thinMatrixBufferOf(mesh).isUpdatable()).toBe(!isStatic);
});

test("areIndicesUpdatable follows setIndices", () => {
  const mesh = CreateBox("box", {}, createScene());
  expect(internals.areIndicesUpdatable(mesh.geometry)).toBe(false);
  mesh.setIndices(mesh.getIndices(), null, true);
  expect(internals.areIndicesUpdatable(mesh.geometry)).toBe(true);
});

test("prefetch reads only fields that meshes and instances have", () => {
  const mesh = CreateBox("box", {}, createScene());
  expect(internals.prefetch([mesh, mesh.createInstance("copy")], 2, true)).toBeGreaterThan(0);
});

test("passMaterialsOf gives the materials of single render passes", () => {
  const scene = createScene();
  const mesh = CreateBox("box", {}, scene);
  expect(internals.passMaterialsOf(mesh)?.some(Boolean) ?? false).toBe(false);
  mesh.setMaterialForRenderPass(3, scene.defaultMaterial);
  expect(internals.passMaterialsOf(mesh)![3]).toBe(scene.defaultMaterial);
});
