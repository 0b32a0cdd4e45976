import { setPortalMode } from "@babylon-portals/core";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { MorphTargetManager } from "@babylonjs/core/Morph/morphTargetManager.js";
import { describe, expect, test } from "@jest/globals";
import { useSteppedClock } from "../support/clock.js";
import { convertLevel } from "../support/converted.js";
import { add, group, mesh } from "../support/levels/level-node.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { join } from "../support/levels/shapes.js";
import { slide } from "../support/props.js";
import { bakedYard, cube, cubeShape, EYE, ORIGIN, panel, wall, yard, type Yard } from "./yard.js";

type Change = [string, (made: Yard) => unknown];

const onlyWalls = { predicate: ({ name }: { name: string }) => name.startsWith("wall") };
const setOnWall =
  (settings: object) =>
  ({ meshNamed }: Yard) =>
    Object.assign(meshNamed("wall"), settings);

class Dissolve extends MaterialPluginBase {
  override getCustomCode(shaderType: string) {
    return shaderType === "fragment" ? { CUSTOM_FRAGMENT_MAIN_BEGIN: "discard;" } : null;
  }
}

/** What lets the crate show through the wall, or might. */
const SEE_THROUGH: Change[] = [
  ["is invisible", setOnWall({ isVisible: false })],
  ["is disabled", ({ stage }) => stage.mesh("wall").setEnabled(false)],
  ["fades", setOnWall({ visibility: 0.99 })],
  ["has vertex alpha", setOnWall({ hasVertexAlpha: true })],
  ["is blended", ({ paint }) => paint("wall", { alpha: 0.5 })],
  [
    "is alpha-tested",
    ({ paint, scene }) => {
      const diffuseTexture = RawTexture.CreateRGBATexture(new Uint8Array(4), 1, 1, scene);
      diffuseTexture.hasAlpha = true;
      paint("wall", { diffuseTexture });
    },
  ],
  [
    "is masked, as in glTF",
    ({ stage, scene }) =>
      (stage.mesh("wall").material = Object.assign(new PBRMaterial("leaves", scene), {
        transparencyMode: 1,
      })),
  ],
  ["is a wireframe", ({ paint }) => paint("wall", { wireframe: true })],
  ["writes no depth", ({ paint }) => paint("wall", { disableDepthWrite: true })],
  ["is clipped", ({ paint }) => paint("wall", { clipPlane: new Plane(1, 0, 0, 0) })],
  [
    "has a shader material",
    ({ stage, scene }) =>
      (stage.mesh("wall").material = new ShaderMaterial("s", scene, {
        vertexSource: "void main() {}",
        fragmentSource: "void main() {}",
      })),
  ],
  ["has a material plugin", ({ paint }) => new Dissolve(paint("wall"), "Dissolve", 200, {}, true, true)],
  [
    "has a custom material",
    ({ paint }) => paint("wall", { customShaderNameResolve: (name: string) => name }),
  ],
  [
    "has an empty slot for a material",
    ({ stage, scene }) =>
      (stage.mesh("wall").material = Object.assign(new MultiMaterial("m", scene), { subMaterials: [null] })),
  ],
  ["takes a default material that is blended", ({ scene }) => (scene.defaultMaterial.alpha = 0.5)],
  ["is skinned", ({ stage, scene }) => (stage.mesh("wall").skeleton = new Skeleton("s", "s", scene))],
  [
    "morphs",
    ({ meshNamed, scene }) => (meshNamed("wall").morphTargetManager = new MorphTargetManager(scene)),
  ],
  ["has levels of detail", ({ meshNamed }) => meshNamed("wall").addLODLevel(5, null)],
  [
    "has thin instances",
    ({ meshNamed, scene }) => {
      scene.getEngine().getCaps().instancedArrays = true;
      meshNamed("wall").thinInstanceAdd(Matrix.Translation(0, 9, 0));
    },
  ],
  [
    "has vertices that can be updated",
    ({ meshNamed }) => meshNamed("wall").markVerticesDataAsUpdatable("position"),
  ],
  ["draws only some of its triangles", ({ meshNamed }) => (meshNamed("wall").subMeshes[0].indexCount = 3)],
];

describe("a bake", () => {
  test("converts, reports what it made, and hides what is behind a wall", async () => {
    const { stage, manager, codes } = yard([wall()]);
    expect(await manager.bakeOccluders()).toEqual({ meshCount: 3, triangleCount: 26, faceCount: 13 });
    expect([manager.bakedOccluderCount, manager.occluders, codes()]).toEqual([3, [], []]);
    expect(stage.drawn().sort()).toEqual(["post", "wall"]);
  });

  test.each<Change>([
    ...SEE_THROUGH,
    ["is animated", ({ stage }) => slide([stage.node("wall")], "x", 9)],
    ["roams", ({ stage }) => setPortalMode(stage.node("wall"), "roaming")],
    ["is a billboard", setOnWall({ billboardMode: 7 })],
  ])("leaves out a mesh that %s, though the predicate wants it", async (_, change) => {
    const made = yard([wall()]);
    change(made);
    expect((await made.manager.bakeOccluders(onlyWalls)).meshCount).toBe(0);
    expect(made.shows()).toBe(true);
  });

  test("takes a PBR material", async () => {
    const { stage, scene, manager, shows } = yard([wall()]);
    stage.mesh("wall").material = new PBRMaterial("stone", scene);
    await manager.bakeOccluders();
    expect(shows()).toBe(false);
  });

  test("chooses by layer, predicate and size, in place of the bake before", async () => {
    const { stage, manager, shows } = yard([wall()]);
    stage.mesh("wall").layerMask = 2;
    for (const [options, isShown] of [
      [{ layerMask: 2 }, false],
      [{ layerMask: 1 }, true],
      [onlyWalls, false],
      [{ predicate: () => false }, true],
      [{ minFaceSize: 8 }, false],
      [{ minFaceSize: 9 }, true],
    ] as const) {
      await manager.bakeOccluders(options);
      expect([options, shows()]).toEqual([options, isShown]);
    }
    await expect(manager.bakeOccluders({ minFaceSize: -1 })).rejects.toThrow(RangeError);
  });

  test.each([
    ["the front", {}, [false, true]],
    ["the back", { cullBackFaces: false }, [true, false]],
    ["both", { backFaceCulling: false }, [false, false]],
  ])("honours a material that draws %s", async (_, settings, expected) => {
    const { stage, manager, paint, shows } = yard([wall(), cube("before", [0, 0, -4])]);
    paint("wall", settings);
    await manager.bakeOccluders(onlyWalls);
    expect([shows(), stage.look([0, 0, 20], ORIGIN).drawn().includes("before")]).toEqual(expected);
  });

  test("keeps the back of a mesh that the scene's default material draws", async () => {
    const { stage, scene, manager } = yard([wall()]);
    scene.defaultMaterial.backFaceCulling = false;
    await manager.bakeOccluders();
    expect(stage.look([0, 0, 20], ORIGIN).drawn()).toContain("wall");
  });

  test("takes in a mesh that came after conversion", async () => {
    const { stage, manager, shows } = yard();
    manager.convert();
    stage.add("level", wall());
    expect(shows()).toBe(true);
    await manager.bakeOccluders();
    expect(shows()).toBe(false);
  });

  test("leaves markers out, and adds to what portals cull", async () => {
    const cupboard = mesh("cupboard", cubeShape(0.9), { position: [7, 0.9, 3] });
    const { stage, manager } = convertLevel(add(flat(), "room_kitchen", cupboard));
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("table");
    await manager.bakeOccluders();
    expect(stage.drawn()).not.toContain("table");
    expect(stage.drawn()).toContain("desk");
  });
});

describe("a source stops occluding in the same frame when it", () => {
  test.each<Change>([
    ...SEE_THROUGH,
    ["moves", ({ stage }) => (stage.mesh("wall").position.x = 4)],
    ["is moved by its parent", ({ stage }) => (stage.node("house").position.x = 4)],
    ["turns its back", ({ stage }) => (stage.mesh("wall").rotation.y = Math.PI)],
    ["shrinks", ({ stage }) => stage.mesh("wall").scaling.setAll(0.01)],
    ["has its parent disabled", ({ stage }) => stage.node("house").setEnabled(false)],
    ["leaves the camera's layers", setOnWall({ layerMask: 0x10000000 })],
    ["comes to draw only its back", ({ paint }) => paint("wall", { cullBackFaces: false })],
    ["is disposed", ({ stage }) => stage.mesh("wall").dispose()],
    ["is taken out of the scene", ({ stage, scene }) => scene.removeMesh(stage.mesh("wall"))],
    [
      "is given other vertices",
      ({ meshNamed }) => meshNamed("wall").setVerticesData("position", panel(2, 2, 3, 3).positions),
    ],
    ["is given other indices", ({ meshNamed }) => meshNamed("wall").setIndices([0, 1, 2])],
    [
      "has its indices turned round in place",
      ({ meshNamed }) => meshNamed("wall").setIndices(meshNamed("wall").getIndices()!.reverse()),
    ],
  ])("%s", async (_, change) => {
    // So many that the sweep for moved meshes cannot be what notices.
    const pebbles = Array.from({ length: 80 }, (_, i) => cube(`pebble ${i}`, [i / 10, -4, 0], 0.1));
    const made = await bakedYard([group("house", [wall()]), ...pebbles]);
    expect(made.shows()).toBe(false);
    change(made);
    expect([made.shows(), made.shows()]).toEqual([true, true]);
  });

  test("is an instance of a mesh that takes vertex alpha", async () => {
    const original = wall("original", { position: [0, 30, 0] });
    const { stage, shows } = await bakedYard([original, { ...original, name: "wall", position: ORIGIN }]);
    expect(shows()).toBe(false);
    stage.mesh("original").hasVertexAlpha = true;
    expect(shows()).toBe(true);
  });
});

describe("a source occludes again", () => {
  test("as soon as it is shown or opaque again", async () => {
    const { stage, paint, shows } = await bakedYard([wall()]);
    const material = paint("wall", { alpha: 0.5 });
    expect(shows()).toBe(true);
    material.alpha = 1;
    expect(shows()).toBe(false);
    stage.mesh("wall").isVisible = false;
    expect(shows()).toBe(true);
    stage.mesh("wall").isVisible = true;
    expect(shows()).toBe(false);
  });

  test("a frame after it comes to draw other sides", async () => {
    const { paint, shows } = await bakedYard([wall()]);
    paint("wall", { backFaceCulling: false });
    shows();
    expect(shows()).toBe(false);
  });

  test("after it has moved, once the level is converted again", async () => {
    const { stage, manager, shows } = await bakedYard([wall()]);
    stage.mesh("wall").position.x = -5;
    expect([shows(), shows("post")]).toEqual([true, true]);
    manager.convert();
    expect([shows(), shows("post")]).toEqual([true, false]);
  });

  test("after its room has moved, once it is baked again", async () => {
    const cupboard = mesh("cupboard", cubeShape(0.9), { position: [7, 0.9, 3] });
    const { stage, manager } = convertLevel(add(flat(), "room_kitchen", cupboard), {
      occlusionBackOff: false,
    });
    await manager.bakeOccluders();
    stage.look(...DOWN_THE_FLAT).drawn();
    stage.root.position.x = 50;
    stage.scene.incrementRenderId();
    expect(stage.look(...DOWN_THE_FLAT).lost()).toEqual([]);
    await manager.bakeOccluders();
    expect(stage.drawn()).not.toContain("table");
  });

  test("after the engine has rebuilt its buffers", async () => {
    const { meshNamed, shows } = await bakedYard([wall()]);
    meshNamed("wall").geometry!._rebuild();
    shows();
    expect(shows()).toBe(false);
  });
});

test("each camera has the sources of its own layers", async () => {
  const { stage, manager, shows } = await bakedYard([wall()]);
  stage.mesh("wall").layerMask = 1;
  const xRay = stage.camera.clone("x-ray");
  xRay.layerMask = 2;
  expect(shows()).toBe(false);
  expect(manager.explain(stage.mesh("crate"), xRay).drawn).toBe(true);
  expect(manager.explain(stage.mesh("crate")).drawn).toBe(false);
});

test("a roaming mesh is hidden and shown as it passes behind a wall", async () => {
  const { stage, shows } = await bakedYard([wall()]);
  setPortalMode(stage.node("crate"), "roaming");
  for (const x of [0, 4, 4.3, 6, 1]) {
    stage.mesh("crate").position.x = x;
    expect([x, shows()]).toEqual([x, x > 4.2]);
  }
});

describe("a long bake", () => {
  const tiles = Array.from({ length: 3600 }, (_, i) => {
    const [x, y] = [(i % 60) / 8 - 3, Math.floor(i / 60) / 8 - 3];
    return panel(x, y, x + 1 / 8, y + 1 / 8);
  });
  const mosaic = () => yard([mesh("wall", join(tiles))]);

  useSteppedClock(100);

  test("shows progress, lets frames be drawn, and joins a grid into a few faces", async () => {
    const { manager, shows } = mosaic();
    const fractions: number[] = [];
    const onProgress = (fraction: number) => void (shows() && fractions.push(fraction));
    const { faceCount } = await manager.bakeOccluders({ ...onlyWalls, onProgress });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    expect(fractions.some((fraction) => fraction > 0 && fraction < 1)).toBe(true);
    expect(faceCount).toBeLessThan(100);
    expect(shows()).toBe(false);
  });

  test("can be cancelled, which leaves the bake before", async () => {
    const { manager, shows } = mosaic();
    await manager.bakeOccluders({ predicate: ({ name }) => name === "post" });
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    for (let i = 0; i < 2; i++)
      await expect(manager.bakeOccluders(options)).rejects.toMatchObject({ name: "AbortError" });
    expect([manager.bakedOccluderCount, shows()]).toEqual([1, true]);
  });

  test("rejects if the level is cleared meanwhile", async () => {
    const { manager } = mosaic();
    const baking = manager.bakeOccluders();
    manager.clear();
    await expect(baking).rejects.toThrow("cleared");
  });

  test("passes over a mesh that is disposed meanwhile", async () => {
    const { stage, manager, shows, codes } = mosaic();
    const baking = manager.bakeOccluders();
    stage.mesh("wall").dispose();
    await baking;
    expect([shows(), codes()]).toEqual([true, []]);
  });
});

describe("clearing", () => {
  test("the bake takes it out of the extras too", async () => {
    const { stage, manager, shows } = await bakedYard([wall()]);
    manager.clearBakedOccluders();
    expect([shows(), manager.bakedOccluderCount]).toEqual([true, 0]);
    expect(JSON.stringify(stage.root.metadata)).not.toContain("baked");
  });

  test.each<Change>([
    ["clearing", ({ manager }) => manager.clearBakedOccluders()],
    ["a narrower bake", ({ manager }) => manager.bakeOccluders({ predicate: ({ name }) => name === "post" })],
  ])("by %s works after the node that held the data is disposed", async (_, clear) => {
    const made = await bakedYard([wall()]);
    made.stage.root.dispose(true);
    expect(made.shows()).toBe(false);
    await clear(made);
    expect(made.shows()).toBe(true);
  });

  test("the manager stops occlusion, and converting brings the bake back", async () => {
    const { stage, manager, shows } = await bakedYard([wall()]);
    manager.clear();
    expect([shows(), manager.bakedOccluderCount]).toEqual([true, 0]);
    expect(manager.convert().diagnostics).toEqual([]);
    expect(shows()).toBe(false);
    manager.dispose();
    expect(stage.look(EYE, ORIGIN).drawn()).toHaveLength(3);
    await expect(manager.bakeOccluders()).rejects.toThrow("disposed");
  });
});
