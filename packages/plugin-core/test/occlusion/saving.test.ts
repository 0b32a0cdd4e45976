import { saveLevel } from "@babylon-portals/core";
import { applyEdits, exportEdits, getSettings, setSettings } from "@babylon-portals/core/edit";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, test } from "@jest/globals";
import {
  readBakedOccluders,
  writeBakedOccluders,
  type BakedShape,
} from "../../src/format/baked-occluders.js";
import { runToEnd } from "../../src/util/slices.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { mesh } from "../support/levels/level-node.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { Random } from "../support/random.js";
import { createScene, HANDEDNESSES, type Handedness } from "../support/scenes.js";
import { Stage } from "../support/stage.js";
import { bakedYard, manage, panel, square, wall, yard, yardLevel, type Yard } from "./yard.js";

async function open(bytes: Uint8Array, handedness?: Handedness): Promise<Yard> {
  const scene = createScene(handedness);
  await appendGlb(bytes, scene);
  const made = manage(new Stage(scene.getTransformNodeByName("level")!));
  made.manager.convert();
  return made;
}

type Carry = (from: Yard, original: Uint8Array, handedness?: Handedness) => Promise<Yard>;

async function withEdits(edits: string, bytes: Uint8Array, handedness?: Handedness): Promise<Yard> {
  const made = await open(bytes, handedness);
  expect(applyEdits(made.manager, edits).unmatched).toEqual([]);
  return made;
}

describe.each<[string, Carry]>([
  ["saveLevel", ({ manager }, original, handedness) => open(saveLevel(manager, original), handedness)],
  [
    "an edit file",
    ({ manager }, original, handedness) => withEdits(exportEdits(manager), original, handedness),
  ],
])("%s", (_, carry) => {
  test.each(HANDEDNESSES)("keeps a bake, for a %s scene", async (handedness) => {
    const original = await writeGlb(yardLevel(wall(), wall("wall", { position: [0, 9, 0] })));
    const first = await open(original);
    await first.manager.bakeOccluders();
    const { manager, shows, codes } = await carry(first, original, handedness);
    expect([shows(), shows("post"), manager.bakedOccluderCount, codes()]).toEqual([false, true, 4, []]);
  });

  test("keeps that a bake was cleared", async () => {
    const original = await writeGlb(yardLevel(wall()));
    const first = await open(original);
    await first.manager.bakeOccluders();
    const baked = saveLevel(first.manager, original);
    const second = await open(baked);
    second.manager.clearBakedOccluders();
    expect((await carry(second, baked)).shows()).toBe(true);
  });

  test("keeps new and changed occluders", async () => {
    const original = await writeGlb(yardLevel(wall("occluder_wall")));
    const first = await open(original);
    first.manager.occluders[0].active = false;
    first.place({ points: square(2), holePoints: square(0.5) });
    first.place({ spheres: [{ center: new Vector3(0, 0, 1), radius: 1 }] }, [-6, 0, 2]);
    const { manager, shows } = await carry(first, original);
    expect(manager.occluders).toMatchObject([
      { shape: "mesh", active: false },
      { shape: "polygon", points: square(2), holePoints: square(0.5) },
      { shape: "spheres" },
    ]);
    expect([shows(), shows("post")]).toEqual([true, false]);
  });
});

test("a baked file that is loaded later occludes at once", async () => {
  const original = await writeGlb({ name: "house", children: [wall()] });
  const author = yard();
  await appendGlb(original, author.scene);
  await author.manager.bakeOccluders();
  const { scene, manager, shows } = yard();
  manager.convert();
  await appendGlb(saveLevel(author.manager, original), scene);
  expect(shows()).toBe(false);
});

test("a mesh that has changed since the bake is reported, and the rest go on", async () => {
  const fence = wall("fence", { position: [-7, 0, 1] });
  const first = await open(await writeGlb(yardLevel(wall(), fence)));
  await first.manager.bakeOccluders();
  const changed = await writeGlb(yardLevel(mesh("wall", panel(1, -3, 3, 3)), fence));
  const { manager, shows, codes } = await withEdits(exportEdits(first.manager), changed);
  expect([shows(), shows("post"), codes()]).toEqual([true, false, ["baked-data-ignored"]]);
  expect(manager.diagnostics[0].message).toContain('"wall"');
  await manager.bakeOccluders();
  expect(codes()).toEqual([]);
});

describe("damaged baked data is reported, and loses nothing", () => {
  async function bakedText() {
    const made = await bakedYard([wall()]);
    const { stage, manager, codes } = made;
    const load = (occluders: string) => {
      setSettings(manager, stage.root, "baked", { occluders });
      manager.convert();
      expect(stage.lost()).toEqual([]);
      return codes();
    };
    return { ...made, load, text: getSettings(stage.root, "baked").occluders! };
  }

  test("when its text is cut, spliced or overwritten", async () => {
    const { text, load, shows } = await bakedText();
    const random = new Random(1);
    const bytes = atob(text);
    for (let i = 0; i < 150; i++) {
      const at = Math.floor(random.between(0, bytes.length));
      const noise = String.fromCharCode(bytes.charCodeAt(at) ^ Math.floor(random.between(1, 16)));
      const damaged = random.pick([
        btoa(bytes.slice(0, at + 1).slice(0, -1) + noise),
        btoa(bytes.slice(0, at) + noise + bytes.slice(at + 1)),
        btoa(bytes.slice(0, at) + "\xff".repeat(40) + bytes.slice(at)),
        `${text.slice(0, at)}é${text.slice(at)}`,
      ]);
      expect([damaged, load(damaged)]).toEqual([damaged, expect.arrayContaining(["baked-data-ignored"])]);
    }
    expect([load(text), shows()]).toEqual([[], false]);
  });

  test.each<[string, Partial<BakedShape>]>([
    ["a vertex that is not there", { faces: [[0, 1, 2 ** 31]] }],
    ["a box that is too far away", { rest: [1e30, 0, 0, 1e30, 1, 1] }],
    ["a box that is inside out", { rest: [1, 1, 1, 0, 0, 0] }],
    ["a face with two corners", { faces: [[0, 1]] }],
    ["no faces", { faces: [] }],
  ])("when its checksum is right, but it has %s", async (_, change) => {
    const { text, load, manager } = await bakedText();
    const shapes = [...runToEnd(readBakedOccluders(text))].map(
      ([key, shape]) => [key, { ...shape, ...change }] as const,
    );
    expect(load(runToEnd(writeBakedOccluders(new Map(shapes))))).toContain("baked-data-ignored");
    expect(manager.bakedOccluderCount).toBe(0);
  });

  test.each([[true], [{ faces: 1 }], [[1, 2]], [7]])("when it is %j", (data) => {
    const { stage, manager, shows, codes } = yard([wall()]);
    stage.root.metadata = { gltf: { extras: { baked_occluders: data } } };
    manager.convert();
    expect(codes()).toContain("baked-data-ignored");
    expect(shows()).toBe(true);
  });
});
