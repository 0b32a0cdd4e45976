import { configureNode, getMergeSource, MergeGroup } from "@babylon-portals/core";
import { ActionManager } from "@babylonjs/core/Actions/actionManager.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { MorphTargetManager } from "@babylonjs/core/Morph/morphTargetManager.js";
import { describe, expect, test } from "@jest/globals";
import { slide } from "../support/props.js";
import { drawnTriangles, unmatched } from "./drawn-triangles.js";
import { names, shelf } from "./shelf.js";

const sunOver = (scene) => new DirectionalLight("sun", Vector3.Down(), scene);
const reasons = ({ skipped }) => skipped.map(({ mesh, reason }) => `${mesh.name}: ${reason}`);

describe("only true matches merge", () => {
  test.each(
    Object.entries({
      material: (box) => (box.material = box.material.clone("other")),
      "vertex layout": (box) => box.removeVerticesData("uv"),
      "side orientation": (box) => (box.sideOrientation = 1 - box.sideOrientation),
      "shadow receiving": (box) => (box.receiveShadows = true),
      "shadow casting": (box) => new ShadowGenerator(16, sunOver(box.getScene())).addShadowCaster(box),
      "layer mask": (box) => (box.layerMask = 2),
      "rendering group": (box) => (box.renderingGroupId = 1),
      collisions: (box) => (box.checkCollisions = true),
      "portal mode": (box) => configureNode(box, { portalMode: "global" }),
      margin: (box) => configureNode(box, { extraCullMargin: 1 }),
      "light filter": (box) => sunOver(box.getScene()).excludedMeshes.push(box),
    }),
  )("one with another %s is left out", (_, change) => {
    const { node, boxes } = shelf();
    change(boxes[1]);
    const merge = new MergeGroup(node).merge();
    expect(names(merge.sources)).toEqual(["box 0", "box 2"]);
    expect(reasons(merge)).toEqual(["box 1: no-match"]);
  });

  test("the result takes what its sources share", () => {
    const { scene, node, boxes } = shelf();
    const flags = { receiveShadows: true, layerMask: 6, renderingGroupId: 1, checkCollisions: true };
    for (const box of boxes) Object.assign(box, flags);
    const sun = Object.assign(sunOver(scene), { includedOnlyMeshes: [...boxes] });
    const merge = new MergeGroup(node).merge();
    expect(merge.meshes).toMatchObject([flags]);
    expect(merge.meshes[0].lightSources).toEqual([sun]);
    expect(boxes.filter((box) => box.checkCollisions || box.isPickable)).toEqual([]);
    merge.undo();
    expect(names(sun.includedOnlyMeshes)).toEqual(names(boxes));
    expect(boxes).toMatchObject(boxes.map(() => ({ ...flags, isVisible: true, isPickable: true })));
  });

  test.each(
    Object.entries({
      animated: (box) => slide([box], "y", 1),
      skinned: (box) => (box.skeleton = new Skeleton("bones", "bones", box.getScene())),
      morphed: (box) => (box.morphTargetManager = new MorphTargetManager(box.getScene())),
      blended: (box) => (box.material = Object.assign(box.material.clone("glass"), { alpha: 0.5 })),
      lod: (box) => box.addLODLevel(10, null),
      billboard: (box) => (box.billboardMode = 7),
      actions: (box) => (box.actionManager = new ActionManager(box.getScene())),
      physics: (box) => (box.physicsBody = { getMotionType: () => 0, dispose() {} }),
      hidden: (box) => box.setEnabled(false),
      geometry: (box) => box.markVerticesDataAsUpdatable("position"),
      "merging-off": (box) => configureNode(box, { mergingMode: "off" }),
    }),
  )("a mesh is left alone as %s, and the report says so", (reason, change) => {
    const { node, boxes } = shelf();
    change(boxes[1]);
    const merge = new MergeGroup(node).merge();
    expect(reasons(merge)).toEqual([`box 1: ${reason}`]);
    expect(merge.skipped[0].message).toMatch(/^"box 1" is not merged: .+\.$/);
    expect(boxes[1].isVisible).toBe(true);
  });

  test("the merging mode passes down, and can be switched on again below", () => {
    const { scene, node, boxes } = shelf(4);
    const drawer = Object.assign(new TransformNode("drawer", scene), { parent: node });
    boxes[2].parent = boxes[3].parent = drawer;
    configureNode(drawer, { mergingMode: "off" });
    configureNode(boxes[3], { mergingMode: "on" });
    expect(reasons(new MergeGroup(node).merge())).toEqual(["box 2: merging-off"]);
  });
});

describe("locality", () => {
  const widths = ({ meshes }) => meshes.map((mesh) => 2 * mesh.getBoundingInfo().boundingBox.extendSize.x);

  test("a group size joins the nearest, whatever their order", () => {
    const { node, boxes } = shelf(8);
    boxes.forEach((box, i) => (box.position.x = 2 * ((i * 3) % 8)));
    expect(widths(new MergeGroup(node, { groupSize: 2 }).merge())).toEqual([3, 3, 3, 3]);
  });

  test("splits cut only results with enough triangles", () => {
    const { node, boxes } = shelf(4);
    for (const box of boxes) box.position.z = box.position.x;
    const group = new MergeGroup(node, { splitsHorizontal: 2, minSplitTriangles: 48 });
    expect(widths(group.merge())).toEqual([3, 3]);
    group.configure({ minSplitTriangles: 49 });
    expect(widths(group.merge())).toEqual([7]);
  });

  test("cleaning drops triangles with no area, and only when asked", () => {
    const { node, boxes } = shelf(2);
    boxes[0].setIndices([...boxes[0].getIndices(), 0, 1, 1]);
    expect(new MergeGroup(node).merge().meshes[0].getTotalIndices()).toBe(75);
    expect(new MergeGroup(node, { cleanMeshes: true }).merge().meshes[0].getTotalIndices()).toBe(72);
  });

  test("indices are 32-bit only where they must be", () => {
    const { scene, node } = shelf(2);
    expect(new MergeGroup(node).merge().meshes[0].getIndices()).toBeInstanceOf(Uint16Array);
    const field = new TransformNode("field", scene);
    for (const name of ["east", "west"]) CreateGround(name, { subdivisions: 200 }, scene).parent = field;
    const indices = new MergeGroup(field).merge().meshes[0].getIndices();
    expect(indices.reduce((most, index) => Math.max(most, index))).toBe(2 * 201 * 201 - 1);
  });

  test("a memory budget keeps a heavily instanced mesh as instances", () => {
    const { node, boxes } = shelf();
    for (let i = 0; i < 20; i++) boxes[0].createInstance(`copy ${i}`).parent = node;
    const merge = new MergeGroup(node, { instanceBudgetMb: 0.01 }).merge();
    expect(names(merge.sources)).toEqual(["box 1", "box 2"]);
    expect(merge.skipped.map(({ reason }) => reason)).toEqual(Array(21).fill("memory"));
  });

  test("one proxy casts for several opaque materials, and no camera draws it", () => {
    const { scene, node, boxes, paint } = shelf(4);
    boxes[2].material = boxes[3].material = paint.clone("other");
    const map = Object.assign(new ShadowGenerator(16, sunOver(scene)).getShadowMap(), {
      renderList: [...boxes],
    });
    const casters = () => map.renderList.filter((mesh) => mesh.isVisible);
    const merge = new MergeGroup(node).merge();
    expect(names(casters())).toEqual(names(merge.shadowProxies));
    expect(casters()).toMatchObject([{ layerMask: 0, isPickable: false }]);
    expect(casters()[0].getTotalIndices()).toBe(4 * 36);
    const { meshes } = new MergeGroup(node, { shadowProxy: false }).merge();
    expect(names(casters())).toEqual(names(meshes));
  });
});

describe("a merge", () => {
  test("frees its sources without harming a clone, an instance or a child", () => {
    const { scene, node, boxes } = shelf(4);
    boxes[0].clone("clone").parent = null;
    boxes[1].createInstance("instance").parent = null;
    const lamp = Object.assign(CreateBox("lamp", {}, scene), { parent: boxes[2] });
    configureNode(lamp, { mergingMode: "off" });
    const before = drawnTriangles(scene);
    const merge = new MergeGroup(node).merge();
    merge.freeSources();
    expect(unmatched(before, drawnTriangles(scene))).toEqual([]);
    expect(boxes.map((box) => box.isDisposed())).toEqual([true, false, false, true]);
    expect(boxes[2].getTotalVertices()).toBe(0);
    expect(() => merge.undo()).toThrow(/have been freed/);
  });

  test.each([{}, { groupSize: 2 }, { splitsHorizontal: 3, minSplitTriangles: 0 }])(
    "traces a pick to its source, with %j",
    (options) => {
      const { scene, node, boxes } = shelf(5);
      const pick = (x) => scene.pickWithRay(new Ray(new Vector3(x, 5, 0.1), Vector3.Down()));
      for (const box of boxes) box.computeWorldMatrix(true);
      expect(getMergeSource(pick(0))).toBeNull();
      const { sources } = new MergeGroup(node, options).merge();
      expect(sources.map((box) => getMergeSource(pick(box.position.x)).mesh.name)).toEqual(names(sources));
    },
  );

  test("in slices reports progress, and changes nothing if it is cancelled", async () => {
    const { scene, node } = shelf(50);
    const group = new MergeGroup(node);
    const stop = new AbortController();
    await expect(group.mergeAsync({ signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow();
    expect(scene.meshes.filter((mesh) => mesh.isVisible)).toHaveLength(50);
    const fractions = [];
    const merge = await group.mergeAsync({ onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual([...fractions.slice(0, -1).sort(), 1]);
    expect([merge.before.draws, merge.after.draws]).toEqual([50, 1]);
  });

  test("refuses a bad option by name", () => {
    expect(() => new MergeGroup(shelf().node, { groupSize: -1 })).toThrow(/groupSize is -1/);
  });
});
