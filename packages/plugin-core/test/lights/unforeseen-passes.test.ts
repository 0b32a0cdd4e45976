import { MirrorTexture } from "@babylonjs/core/Materials/Textures/mirrorTexture.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { ReflectionProbe } from "@babylonjs/core/Probes/reflectionProbe.js";
import { expect, test } from "@jest/globals";
import { aim, createCamera } from "../support/cameras.js";
import { litLevel, watchPasses } from "./lit-level.js";
import { inRoom } from "./terrace.js";

/** The camera is in the first room, so the map of the last room's lamp is skipped. */
function skippedMap(managerCount = 1) {
  const lit = litLevel();
  const { scene, stage, solids } = lit;
  const lamp = lit.spot("lamp", inRoom(4, 4, 2.8, 5), [0, -1, 0.01]);
  const passes = watchPasses(lit.castAll(lamp).getShadowMap()!);
  const spy = createCamera(scene);
  scene.activeCamera = stage.camera;
  const aimSpy = (room: number) =>
    aim(spy, new Vector3(...inRoom(room)), new Vector3(...inRoom(room, 3.3, 0.5, 6)));
  aimSpy(4);
  for (let i = 0; i < managerCount; i++) lit.convert();
  lit.visit(0);
  expect(passes()).toEqual([]);

  /** Gives a target every mesh, and notes what the map holds whenever the target is drawn. */
  const reader = (
    target = Object.assign(new RenderTargetTexture("reader", 16, scene), {
      activeCamera: spy,
    }) as RenderTargetTexture,
  ) => {
    const read: string[][] = [];
    target.renderList = [...solids];
    target.onClearObservable.add(() => read.push(passes().at(-1) ?? read.at(-1) ?? []));
    return { target, read };
  };
  return { ...lit, passes, spy, aimSpy, reader };
}

test.each([1, 2])("a target drawn by hand between frames reads a whole map, with %i managers", (count) => {
  const { reader, solids } = skippedMap(count);
  const { target, read } = reader();
  target.render();
  expect(read[0]).toHaveLength(solids.length);
});

test.each([
  "onBeforeRenderObservable",
  "onAfterRenderTargetsRenderObservable",
  "onAfterRenderObservable",
] as const)("so does one that is made and drawn in %s", (name) => {
  const { scene, reader, visit } = skippedMap();
  let casters: string[] = [];
  scene[name].addOnce(() => {
    const { target, read } = reader();
    target.render();
    [casters] = read;
  });
  visit(0);
  expect(casters).toContain("crate 4");
});

test("a probe that is drawn once, ahead of the maps, reads a whole map", () => {
  const { scene, reader, visit } = skippedMap();
  const { target, read } = reader(new ReflectionProbe("probe", 16, scene).cubeTexture);
  target.refreshRate = 0;
  scene.customRenderTargets.push(target);
  visit(0);
  expect(read[0]).toContain("crate 4");
});

test("a target that sets its own view reads a whole map from its first frame", () => {
  const { scene, stage, reader, visit, spy } = skippedMap();
  const { target, read } = reader(new RenderTargetTexture("water", 16, scene));
  target.onBeforeRenderObservable.add(() =>
    scene.setTransformMatrix(spy.getViewMatrix(), spy.getProjectionMatrix()),
  );
  stage.camera.customRenderTargets.push(target);
  visit(0);
  expect(read[0]).toContain("crate 4");
});

test("a target whose camera is moved after the maps were drawn reads a whole map", () => {
  const { stage, reader, visit, aimSpy } = skippedMap();
  const { target, read } = reader();
  stage.camera.customRenderTargets.push(target);
  aimSpy(1);
  visit(0);
  target.onBeforeBindObservable.add(() => aimSpy(4));
  visit(0);
  expect(read.map((casters) => casters.includes("crate 4"))).toEqual([false, true]);
});

test("the waiting pass keeps its clip plane, and the map is drawn without it", () => {
  const { scene, reader } = skippedMap();
  const { target } = reader();
  const plane = (scene.clipPlane = new Plane(0, 1, 0, -1));
  const planes: (Plane | null)[] = [];
  for (const each of [scene.lights[0].getShadowGenerator()!.getShadowMap()!, target])
    each.onAfterRenderObservable.add(() => planes.push(scene.clipPlane));
  target.render();
  expect(planes).toEqual([null, plane]);
});

test("maps are skipped again some time after the last such pass", () => {
  const { reader, visit, passes } = skippedMap();
  reader().target.render();
  for (let i = 0; i < 40; i++) visit(0);
  passes();
  visit(0);
  expect(passes()).toEqual([]);
});

test("a mirror that was foreseen leaves the map skipped", () => {
  const { scene, stage, reader, visit } = skippedMap();
  const mirror = Object.assign(new MirrorTexture("mirror", 16, scene), {
    mirrorPlane: new Plane(0, 0, 1, -5.9),
  });
  const { read } = reader(mirror);
  stage.camera.customRenderTargets.push(mirror);
  visit(0);
  expect(read).toEqual([[]]);
});
