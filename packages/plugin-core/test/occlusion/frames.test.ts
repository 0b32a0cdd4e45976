// What occlusion costs a frame, what it says of itself, and how it leaves other passes alone.
import { renderOcclusionBuffer } from "@babylon-portals/core/debug";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { MirrorTexture } from "@babylonjs/core/Materials/Textures/mirrorTexture.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import { describe, expect, test } from "@jest/globals";
import { watchPasses } from "../lights/lit-level.js";
import { aim, createCamera } from "../support/cameras.js";
import { convertLevel } from "../support/converted.js";
import { box, type Point } from "../support/levels/boxes.js";
import { add, mesh } from "../support/levels/level-node.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { rectangle } from "../support/levels/shapes.js";
import { bakedYard, cube, cubeShape, EYE, ORIGIN, square, wall, yard } from "./yard.js";

/** A block of small cubes that a wall at the origin hides from `EYE`. */
function crowd(count: number) {
  const shape = cubeShape(0.2);
  return Array.from({ length: count }, (_, i) =>
    mesh(`c${i}`, shape, {
      position: [(i % 10) / 2 - 2.25, (Math.floor(i / 10) % 10) / 2 - 2.25, 6 + Math.floor(i / 100)],
    }),
  );
}

describe("what is not seen is not visited", () => {
  test("behind a baked wall, as occluders or as occludees", async () => {
    const { stage, manager } = await bakedYard([wall(), ...crowd(2000)]);
    expect(stage.drawn().sort()).toEqual(["post", "wall"]);
    expect(manager.stats.meshesOccluded).toBe(2001);
    expect(manager.stats.meshesTested).toBeLessThan(100);
    expect(manager.stats.occludersDrawn).toBeLessThan(5);
  });

  test("behind a placed occluder", () => {
    const { stage, manager, place } = yard(crowd(2000));
    place({ points: square(3) });
    expect(stage.drawn()).toEqual(["post"]);
    expect(manager.stats.meshesTested).toBeLessThan(100);
  });

  test("outside the frustum, with neither rooms nor occluders", () => {
    const { stage, manager } = yard(crowd(2000));
    manager.convert();
    expect(stage.look([-7, 0, 7], [-7, 0, 0]).drawn()).toEqual(["post"]);
    expect(manager.stats.meshesTested).toBeLessThan(100);
  });
});

describe("backing off", () => {
  /** The wall hides the crowd. High above it is a row of slats, which hide nothing. */
  async function open(nodes = crowd(100), occlusionBackOff = true) {
    const slats = Array.from({ length: 40 }, (_, i) => cube(`slat${i}`, [i / 2 - 10, 8, 0], 0.45));
    const made = await bakedYard([wall(), ...slats, ...nodes], { occlusionBackOff });
    /** Whether each frame used the bake. The camera sways, as a still view costs nothing. */
    const run = (frames: number, eye: Point, target: Point, sway = 1e-3) =>
      Array.from({ length: frames }, (_, frame) => {
        made.stage.look([eye[0] + (frame % 2) * sway, eye[1], eye[2]], target).drawn();
        return made.manager.stats.occludersDrawn > 0;
      });
    const lookAtSlats = (frames: number, sway?: number) => run(frames, [0, 8, -14], [0, 12, 0], sway);
    return { ...made, run, lookAtSlats };
  }

  test("pauses for most frames while nothing is hidden, and goes on when something is", async () => {
    const { stage, run, lookAtSlats } = await open();
    expect(lookAtSlats(500).slice(300).filter(Boolean).length).toBeLessThan(20);
    expect(stage.lost()).toEqual([]);
    expect(run(120, EYE, ORIGIN).slice(50)).not.toContain(false);
    expect(stage.drawn()).not.toContain("c50");
  });

  test("goes on at once when much more comes into view", async () => {
    const { run, lookAtSlats } = await open(crowd(1000));
    lookAtSlats(300);
    while (!lookAtSlats(1, 0)[0]);
    expect(run(1, [0, 8, -14.1], [0, 12, 0])).toEqual([false]);
    expect(run(2, EYE, ORIGIN)).toEqual([false, true]);
  });

  test.each([
    [1, false],
    [256, true],
  ])("weighs triangles too: eight hidden grids of %i rows keep it on: %s", async (subdivisions, isKeptOn) => {
    const { scene, manager, run } = await open([]);
    const grid = CreateGround("grid", { subdivisions }, scene);
    for (let copy = 0; copy < 8; copy++) (copy ? grid.clone() : grid).position.set(0, copy / 8, 2);
    await manager.bakeOccluders();
    expect(run(400, [0, 0, -30], ORIGIN).every(Boolean)).toBe(isKeptOn);
  });

  test("leaves placed occluders at work", async () => {
    const { place, shows, lookAtSlats, manager } = await open();
    place({ points: square(1) }, [0, 8, -2]);
    lookAtSlats(300);
    while (manager.stats.occludersDrawn > 1) lookAtSlats(1);
    expect([shows("slat10"), shows("slat20")]).toEqual([true, false]);
  });

  test("leaves a small scene to Babylon meanwhile, and misses no change", async () => {
    const { stage, manager, meshNamed, run, lookAtSlats } = await open();
    lookAtSlats(300);
    while (lookAtSlats(1)[0]);
    expect(manager.stats.meshesTested).toBe(0);
    meshNamed("c50").position.z = -3;
    for (let frame = 0; frame < 200; frame++) {
      run(1, EYE, ORIGIN);
      expect(stage.scene.getActiveMeshes().data.slice(0, stage.scene.getActiveMeshes().length)).toContain(
        meshNamed("c50"),
      );
    }
    expect(stage.drawn()).not.toContain("c51");
  });

  test("can be turned off", async () => {
    const { lookAtSlats } = await open(crowd(100), false);
    expect(lookAtSlats(400)).not.toContain(false);
  });
});

describe("other passes", () => {
  test("a hidden caster still throws its shadow on what shows", async () => {
    const ground = mesh("ground", rectangle(box([-20, -2, -20], [20, -2, 20]), 1, 1));
    const { stage, scene, manager, shows } = yard([wall(), ground]);
    stage.mesh("ground").receiveShadows = true;
    const sun = new DirectionalLight("sun", new Vector3(1, -0.25, 0), scene);
    const map = new ShadowGenerator(256, sun).getShadowMap()!;
    map.renderList = [stage.mesh("crate")];
    const passes = watchPasses(map);
    await manager.bakeOccluders();
    expect(shows()).toBe(false);
    expect(passes()).toEqual([["crate"]]);
  });

  test.each([true, false])(
    "a mirror shows what is hidden from the camera (with a list: %s)",
    async (hasList) => {
      const { stage, scene, place, shows } = await bakedYard([wall()]);
      place({ points: square(3) });
      const mirror = new MirrorTexture("mirror", 64, scene);
      mirror.mirrorPlane = new Plane(1, 0, 0, -4);
      mirror.renderList = hasList ? [...scene.meshes] : null;
      stage.camera.customRenderTargets.push(mirror);
      const passes = watchPasses(mirror);
      expect(shows()).toBe(false);
      expect(passes()[0]).toContain("crate");
    },
  );

  test("so does a mirror in a room", async () => {
    const cupboard = mesh("cupboard", cubeShape(0.9), { position: [7, 0.9, 3] });
    const { stage, manager } = convertLevel(add(flat(), "room_kitchen", cupboard));
    await manager.bakeOccluders();
    const mirror = new MirrorTexture("mirror", 64, stage.scene);
    mirror.mirrorPlane = new Plane(1, 0, 0, -11.9);
    mirror.renderList = null;
    stage.camera.customRenderTargets.push(mirror);
    const passes = watchPasses(mirror);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("table");
    expect(passes()[0]).toContain("table");
  });

  test("a target whose list leaves out the wall sees through it", async () => {
    const { stage, scene, shows } = await bakedYard([wall()]);
    const target = new RenderTargetTexture("x-ray", 64, scene);
    target.renderList = [stage.mesh("crate")];
    stage.camera.customRenderTargets.push(target);
    const passes = watchPasses(target);
    expect(shows()).toBe(false);
    expect(passes()).toEqual([["crate"]]);
  });

  test("two cameras each have their own view", async () => {
    const { stage, scene } = await bakedYard([wall()]);
    const other = createCamera(scene);
    aim(other, new Vector3(12, 0, 5), new Vector3(0, 0, 5));
    scene.activeCameras = [stage.camera, other, stage.camera];
    const seen: boolean[] = [];
    scene.onAfterActiveMeshesEvaluationObservable.add(() =>
      seen.push(scene.getActiveMeshes().contains(stage.mesh("crate"))),
    );
    scene.render();
    expect(seen).toEqual([false, true, false]);
  });

  test("a scene that is clipped or in wireframe hides nothing", async () => {
    const { scene, shows } = await bakedYard([wall()]);
    scene.forceWireframe = true;
    expect(shows()).toBe(true);
    Object.assign(scene, { forceWireframe: false, clipPlane: new Plane(0, 0, -1, 1) });
    expect(shows()).toBe(true);
  });
});

describe("explain", () => {
  test.each([0, 500])("names occlusion, among %i other meshes", async (count) => {
    const { stage, manager } = await bakedYard([wall(), ...crowd(count)]);
    const drawn = stage.drawn();
    expect(manager.explain(stage.mesh("crate"))).toMatchObject({
      drawn: false,
      reason: "occluded",
      message: expect.stringContaining("occluders"),
    });
    for (const each of stage.scene.meshes.slice(0, 20).concat(stage.mesh("post")))
      expect([each.name, manager.explain(each).drawn]).toEqual([each.name, drawn.includes(each.name)]);
    stage.look(EYE, [0, 0, -20]).drawn();
    expect(manager.explain(stage.mesh("crate")).reason).toBe("outside-frustum");
  });

  test("names occlusion for a mesh past a hidden portal", () => {
    const screen = mesh("screen-occ", cubeShape(2.4), { position: [5, 1.2, 3], scaling: [0.1, 1, 1] });
    const { stage, manager } = convertLevel(add(flat(), "room_hall", screen));
    stage.look(...DOWN_THE_FLAT).drawn();
    expect(manager.explain(stage.mesh("desk"))).toMatchObject({ drawn: false, reason: "occluded" });
    expect(manager.explain(stage.mesh("safe")).drawn).toBe(false);
  });
});

describe("renderOcclusionBuffer", () => {
  const pixel = (image: Uint8ClampedArray, x: number, y: number) => [
    ...image.subarray((y * 40 + x) * 4).slice(0, 4),
  ];

  test("draws occluders the right way up, the nearer brighter", () => {
    const { manager, place, shows } = yard();
    place({ points: square(1) }, [-4, 3, 0]);
    place({ points: square(3) }, [8, -6, 10]);
    shows();
    const image = renderOcclusionBuffer(manager, 40, 30);
    const [near, far, none] = [pixel(image, 10, 7), pixel(image, 30, 22), pixel(image, 30, 7)];
    expect(image).toHaveLength(40 * 30 * 4);
    expect(near[0]).toBeGreaterThan(far[0]);
    expect(far[0]).toBeGreaterThan(none[0]);
    expect(pixel(image, 10, 22)).toEqual(none);
  });

  test("is blank with no level, no occluders or no culling, and refuses a bad size", () => {
    const { manager, place, shows } = yard();
    const blank = renderOcclusionBuffer(manager, 4, 4);
    expect(new Set(new Uint32Array(blank.buffer)).size).toBe(1);
    const occluder = place({ points: square(3) });
    shows();
    expect(renderOcclusionBuffer(manager, 4, 4)).not.toEqual(blank);
    manager.active = false;
    expect(renderOcclusionBuffer(manager, 4, 4)).toEqual(blank);
    manager.active = true;
    occluder.node.dispose();
    expect(renderOcclusionBuffer(manager, 4, 4)).toEqual(blank);
    for (const size of [0, 1.5, NaN, 5000])
      expect(() => renderOcclusionBuffer(manager, size, 4)).toThrow(RangeError);
  });
});
