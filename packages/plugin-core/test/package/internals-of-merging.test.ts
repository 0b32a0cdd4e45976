import "@babylonjs/core/Layers/effectLayerSceneComponent.js";
import { GlowLayer } from "@babylonjs/core/Layers/glowLayer.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import "@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_variants.js";
import { expect, test } from "@jest/globals";
import {
  createUnlisted,
  hasPassState,
  isItselfVisible,
  layerUsesMaterialOf,
  meshesWithVariants,
  watchNewChildren,
} from "../../src/babylon/babylon-internals.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";

test("createUnlisted keeps only its own mesh out of the scene", () => {
  const scene = createScene();
  createUnlisted(scene, () => new Mesh("unlisted", scene));
  new Mesh("listed", scene);
  expect([...scene.meshes, ...scene.rootNodes].map(({ name }) => name)).toEqual(["listed", "listed"]);
});

test("hasPassState sees a material for one pass, and an observer after rendering", () => {
  const scene = createScene();
  const meshes = ["plain", "painted", "observed"].map((name) => CreateBox(name, {}, scene));
  meshes[1].setMaterialForRenderPass(3, new StandardMaterial("paint", scene));
  meshes[2].onAfterRenderObservable.add(() => {});
  expect(meshes.map(hasPassState)).toEqual([false, true, true]);
});

test("layerUsesMaterialOf follows referenceMeshToUseItsOwnMaterial", () => {
  const scene = createScene();
  const [glow, mesh] = [new GlowLayer("glow", scene), CreateBox("box", {}, scene)];
  expect(layerUsesMaterialOf(glow, mesh)).toBe(false);
  glow.referenceMeshToUseItsOwnMaterial(mesh);
  expect(layerUsesMaterialOf(glow, mesh)).toBe(true);
});

test("isItselfVisible does not ask the parent", () => {
  const scene = createScene();
  const [parent, child] = ["parent", "child"].map((name) => CreateBox(name, {}, scene));
  Object.assign(child, { parent, inheritVisibility: true });
  parent.isVisible = false;
  expect([child.isVisible, isItselfVisible(child), isItselfVisible(parent)]).toEqual([false, true, false]);
});

test("watchNewChildren tells of each new child, until it is ended", () => {
  const scene = createScene();
  const [parent, first, second, third] = ["parent", "first", "second", "third"].map((name) =>
    CreateBox(name, {}, scene),
  );
  const told = [];
  watchNewChildren(parent, (child) => told.push(child.name));
  first.parent = parent;
  parent.addChild(second);
  watchNewChildren(parent, null);
  third.setParent(parent);
  expect(told).toEqual(["first", "second"]);
  expect(parent.getChildren().map(({ name }) => name)).toEqual(["first", "second", "third"]);
});

test("meshesWithVariants lists, for the root of a file, the meshes that have mappings", async () => {
  const file = parseGltfFile(await writeGlb(flat()));
  const { json } = file;
  json.extensionsUsed = ["KHR_materials_variants"];
  json.extensions = { KHR_materials_variants: { variants: [{ name: "red" }] } };
  json.meshes[json.nodes.find(({ name }) => name === "table").mesh].primitives[0].extensions = {
    KHR_materials_variants: { mappings: [{ material: 1, variants: [0] }] },
  };
  const scene = createScene();
  await appendGlb(writeGltfFile(file), scene);
  expect(
    scene
      .getNodes()
      .flatMap(meshesWithVariants)
      .map(({ name }) => name),
  ).toEqual(["table"]);
});
