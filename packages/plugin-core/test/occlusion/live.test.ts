import { configureNode, type OccluderOptions } from "@babylon-portals/core";
import { GlowLayer } from "@babylonjs/core/Layers/glowLayer.js";
import "@babylonjs/core/Layers/effectLayerSceneComponent.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { describe, expect, jest, test } from "@jest/globals";
import { group } from "../support/levels/level-node.js";
import { bakedYard, wall, yard, type Yard } from "./yard.js";

const KINDS: [string, (prepare?: (made: Yard) => void) => Promise<Yard>][] = [
  [
    "baked",
    async (prepare) => {
      const made = yard([wall()]);
      prepare?.(made);
      await made.manager.bakeOccluders();
      return made;
    },
  ],
  [
    "placed and drawn",
    async (prepare) => {
      const made = yard([wall()]);
      prepare?.(made);
      made.manager.convert();
      made.manager.createOccluder(made.meshNamed("wall"));
      return made;
    },
  ],
];

describe.each(KINDS)("an occluder that is %s", (_, make) => {
  test("hides nothing on the frames in which a glow layer leaves its mesh out", async () => {
    const { scene, shows, meshNamed } = await make();
    const glow = new GlowLayer("glow", scene);
    // Its shaders are loaded on first use, which would outlast the test.
    jest.spyOn(glow, "shouldRender").mockReturnValue(false);
    expect(shows()).toBe(false);
    glow.addExcludedMesh(meshNamed("wall"));
    expect(shows()).toBe(true);
    glow.removeExcludedMesh(meshNamed("wall"));
    expect(shows()).toBe(false);
  });

  test.each([false, true])("trusts an unknown shader only by assumeOpaque: %s", async (assumeOpaque) => {
    const { shows } = await make(({ paint, meshNamed }) => {
      paint("wall", { customShaderNameResolve: (name) => name });
      configureNode(meshNamed("wall"), { assumeOpaque });
    });
    expect(shows()).toBe(!assumeOpaque);
  });

  test("hides nothing if its indices can be updated", async () => {
    const { shows } = await make(({ meshNamed }) =>
      meshNamed("wall").setIndices(meshNamed("wall").getIndices(), null, true),
    );
    expect(shows()).toBe(true);
  });

  test.each([false, true])("outlives the cached vertex data; shared geometry: %s", async (isShared) => {
    const { scene, manager, shows, meshNamed } = await make(({ meshNamed }) => {
      if (isShared) meshNamed("wall").createInstance("copy").position.x = 50;
    });
    const index = meshNamed("wall").getIndices().slice(0, 3);
    shows();
    scene.clearCachedVertexData();
    expect([shows(), shows(), shows()]).toEqual([false, false, false]);
    manager.convert();
    if (manager.occluders.length === 0) expect(shows()).toBe(false);
    meshNamed("wall").setIndices(index);
    expect(shows()).toBe(true);
  });
});

test("baked data that is read after the vertex data was dropped is reported", async () => {
  const { scene, manager, codes } = await bakedYard([wall()]);
  manager.clear();
  scene.clearCachedVertexData();
  manager.convert();
  expect(codes()).toContain("baked-data-ignored");
});

test("a drawn occluder does not hide from where one of its primitives was", () => {
  const { manager, shows, meshNamed } = yard([group("fence-occ", [wall("fence-occ_primitive0")])]);
  manager.convert();
  expect(shows()).toBe(false);
  meshNamed("fence-occ_primitive0").position.x = 5;
  expect([shows(), shows()]).toEqual([true, true]);
});

describe("among 3,000 placed occluders", () => {
  const QUAD: OccluderOptions = { shape: "quad", size: new Vector3(3, 3, 0) };

  function crowd() {
    const made = yard([], { sweepBudget: 50 });
    const first = made.place(QUAD);
    const others = Array.from({ length: 3000 }, (_, i) =>
      made.place(QUAD, [((i % 60) - 30) * 4, 5, 10 + 4 * Math.floor(i / 60)]),
    );
    made.shows();
    return { ...made, first, others };
  }

  test("a frame reads the nodes of only a few", () => {
    const { shows, others } = crowd();
    const reads = others.map(({ node }) => jest.spyOn(node, "computeWorldMatrix"));
    expect(shows()).toBe(false);
    expect(reads.filter(({ mock }) => mock.calls.length > 0).length).toBeLessThan(150);
  });

  test("one that leaves hides nothing from that frame on, and one that comes is found by the sweep", () => {
    const { shows, first, others } = crowd();
    first.node.position.y = -500;
    expect(shows()).toBe(true);
    const { position } = others[0].node;
    position.setAll(0);
    for (let frame = 0; frame < 61; frame++) shows();
    expect(shows()).toBe(false);
    // Long enough for it to go back into the tree.
    for (let frame = 0; frame < 250; frame++) expect(shows()).toBe(false);
    position.x = 5;
    expect(shows()).toBe(true);
    position.x = 0;
    expect(shows()).toBe(false);
  });
});
