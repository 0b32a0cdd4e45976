import { MergeGroup, mergeRooms, splitThinInstancesByRoom } from "@babylon-portals/core";
import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import "@babylonjs/core/Layers/effectLayerSceneComponent.js";
import { GlowLayer } from "@babylonjs/core/Layers/glowLayer.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { SceneSerializer } from "@babylonjs/core/Misc/sceneSerializer.js";
import { VolumetricLightScatteringPostProcess } from "@babylonjs/core/PostProcesses/volumetricLightScatteringPostProcess.js";
import { describe, expect, test } from "@jest/globals";
import { createCamera } from "../support/cameras.js";
import { convertLevel } from "../support/converted.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { names, shelf } from "./shelf.js";

describe("a mesh with state of its own", () => {
  const glow = (mesh: Mesh) => new GlowLayer("glow", mesh.getScene());

  test.each<[string, string, (mesh: Mesh) => unknown]>([
    ["own-state", "a flag", (mesh) => (mesh.isNearPickable = true)],
    ["own-state", "a flag behind an accessor", (mesh) => (mesh.collisionResponse = false)],
    ["own-state", "a property of the app's", (mesh) => Object.assign(mesh, { health: 3 })],
    ["own-state", "a method of the app's", (mesh) => (mesh.isInFrustum = () => true)],
    ["own-state", "an observer", (mesh) => mesh.onAfterWorldMatrixUpdateObservable.add(() => {})],
    ["own-state", "a render hook", (mesh) => mesh.onBeforeBindObservable.add(() => {})],
    ["own-state", "a hook after rendering", (mesh) => mesh.onAfterRenderObservable.add(() => {})],
    ["own-state", "a material for one pass", (mesh) => mesh.setMaterialForRenderPass(5, mesh.material)],
    ["effects", "its own material in a glow", (mesh) => glow(mesh).referenceMeshToUseItsOwnMaterial(mesh)],
    ["effects", "a glow intensity", (mesh) => glow(mesh).setEffectIntensity(mesh, 3)],
    [
      "effects",
      "a glow colour by name",
      (mesh) =>
        (glow(mesh).customEmissiveColorSelector = ({ name }, _subMesh, _material, color) =>
          void color.set(name === mesh.name ? 1 : 0, 0, 0, 1)),
    ],
    [
      "effects",
      "a place on the list of god rays",
      (mesh) => {
        const camera = createCamera(mesh.getScene());
        new VolumetricLightScatteringPostProcess("rays", 1, camera).excludedMeshes.push(mesh);
      },
    ],
  ])("is skipped as %s for %s", (reason, _, change) => {
    const { node, boxes } = shelf();
    change(boxes[1]);
    const merge = new MergeGroup(node).merge();
    expect(merge.skipped.map((each) => [each.mesh.name, each.reason])).toEqual([["box 1", reason]]);
    expect(names(merge.sources)).toEqual(["box 0", "box 2"]);
  });

  test("has the property named in the report", () => {
    const { node, boxes } = shelf();
    boxes[0].enablePointerMoveEvents = true;
    expect(new MergeGroup(node).preview().skipped[0].message).toContain("(enablePointerMoveEvents)");
  });
});

test("a serialised shadow map lists the meshes that a proxy casts for, until the merge is undone", () => {
  const { scene, node, boxes, paint } = shelf(4);
  const generator = new ShadowGenerator(16, new PointLight("lamp", Vector3.Up(), scene));
  boxes[0].material = boxes[1].material = paint.clone("other");
  for (const box of boxes) generator.addShadowCaster(box);
  const merge = new MergeGroup(node).merge();
  expect(merge.shadowProxies).toHaveLength(1);
  const { meshes, shadowGenerators } = SceneSerializer.Serialize(scene);
  const casters = meshes.filter(
    ({ id, isVisible }) => isVisible && shadowGenerators[0].renderList.includes(id),
  );
  expect(names(casters)).toEqual(names(merge.meshes));
  merge.undo();
  expect(Object.hasOwn(generator, "serialize")).toBe(false);
});

describe("merged rooms", () => {
  /** In the hall, facing the wall beside the door. */
  const AT_THE_WALL = [
    [5, 1.5, 0.8],
    [9, 1.5, 0.8],
  ] as const;

  function mergedFlat() {
    const { stage, manager } = convertLevel(flat());
    const { scene } = stage;
    const container = new AssetContainer(scene);
    container.meshes.push(...scene.meshes);
    container.transformNodes.push(...scene.transformNodes);
    const unmerged = stage.look(...AT_THE_WALL).drawn();
    const rooms = () => (stage.drawn(), names(manager.getVisibleRooms().map(({ node }) => node)));
    expect(rooms()).toEqual(["room_hall"]);
    return { stage, scene, manager, container, unmerged, rooms, merge: mergeRooms(manager) };
  }

  test("are closed by their merged walls, open while those are hidden, and closed after an undo", () => {
    const { stage, rooms, merge, unmerged } = mergedFlat();
    expect(rooms()).toEqual(["room_hall"]);
    merge.meshes[0].isVisible = false;
    expect(stage.lost()).toEqual([]);
    merge.meshes[0].isVisible = true;
    expect(rooms()).toEqual(["room_hall"]);
    merge.undo();
    expect(stage.drawn()).toEqual(unmerged);
    expect(rooms()).toEqual(["room_hall"]);
  });

  test.each([false, true])("leave and come back with their container; sources freed: %s", (isFreed) => {
    const { stage, scene, container, merge, rooms } = mergedFlat();
    if (isFreed) merge.freeSources();
    container.meshes = container.meshes.filter((mesh) => !mesh.isDisposed());
    const drawn = stage.look(...DOWN_THE_FLAT).drawn();
    for (let round = 0; round < 2; round++) {
      container.removeAllFromScene();
      expect(names(scene.meshes)).toEqual([]);
      if (round === 0) expect(stage.drawn()).toEqual([]);
      container.addAllToScene();
      expect(stage.look(...DOWN_THE_FLAT).drawn()).toEqual(drawn);
      expect(new Set(scene.meshes).size).toBe(scene.meshes.length);
      stage.look(...AT_THE_WALL);
      expect(rooms()).toEqual(["room_hall"]);
    }
    container.dispose();
    expect(stage.drawn()).toEqual([]);
    expect(merge.meshes.every((mesh) => mesh.isDisposed())).toBe(true);
  });

  test.each(["removed", "disposed"])("lose nothing when any one source is %s", (how) => {
    const count = mergedFlat().merge.sources.filter(({ parent }) => parent.name === "room_hall").length;
    for (let i = 0; i < count; i++) {
      const { stage, scene, merge, rooms, unmerged } = mergedFlat();
      const source = merge.sources.filter(({ parent }) => parent.name === "room_hall")[i];
      if (how === "removed") scene.removeMesh(source);
      else source.dispose();
      expect([source.name, stage.lost()]).toEqual([source.name, []]);
      expect(stage.drawn()).toEqual(expect.arrayContaining(unmerged.filter((name) => name !== source.name)));
      expect(stage.drawn()).not.toContain(merge.meshes[0].name);
      if (how === "disposed") continue;
      scene.addMesh(source);
      expect(stage.drawn()).toEqual([merge.meshes[0].name]);
      expect(rooms()).toEqual(["room_hall"]);
    }
  });
});

test("the parts of split thin instances leave the scene and come back with their mesh", () => {
  const { stage, manager } = convertLevel(flat());
  const coat = stage.mesh("coat") as Mesh;
  stage.scene.getEngine().getCaps().instancedArrays = true;
  coat.thinInstanceAdd([Matrix.Identity(), Matrix.Translation(6, 0, 0)]);
  const { meshes } = splitThinInstancesByRoom(manager, coat);
  const inScene = () => (stage.drawn(), meshes.filter((part) => stage.scene.meshes.includes(part)).length);
  stage.scene.removeMesh(coat);
  expect(inScene()).toBe(0);
  stage.scene.addMesh(coat);
  expect(inScene()).toBe(2);
  coat.dispose();
  expect(inScene()).toBe(0);
});
