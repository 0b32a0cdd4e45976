import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { MirrorTexture } from "@babylonjs/core/Materials/Textures/mirrorTexture.js";
import { RefractionTexture } from "@babylonjs/core/Materials/Textures/refractionTexture.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { expect, test } from "@jest/globals";
import { aim, createCamera } from "../support/cameras.js";
import { litLevel, watchPasses } from "./lit-level.js";
import { inRoom } from "./terrace.js";

/** A monitor that shows the last room's crate. */
function levelWithMonitor() {
  const lit = litLevel();
  const target = new RenderTargetTexture("monitor", 64, lit.scene);
  const spy = createCamera(lit.scene);
  aim(spy, new Vector3(...inRoom(4)), new Vector3(...inRoom(4, 3.3, 0.5, 6)));
  target.activeCamera = spy;
  target.renderList = [...lit.solids];
  lit.stage.camera.customRenderTargets.push(target);
  return { ...lit, target, passes: watchPasses(target) };
}

const cratesOf = (passes: string[][]) => passes.flat().filter((name) => name?.startsWith("crate"));

test("a target with its own camera gets what that camera sees, until the manager is disposed", () => {
  const { convert, visit, passes, target } = levelWithMonitor();
  const { manager } = convert();
  expect(visit(0)).not.toContain("crate 4");
  expect(cratesOf(passes())).toEqual(["crate 4"]);
  manager.dispose();
  expect(target.getCustomRenderList).toBeFalsy();
});

test("with no list of its own, it is not left with the main camera's meshes", () => {
  const { convert, visit, passes, target } = levelWithMonitor();
  target.renderList = null;
  convert();
  visit(0);
  expect(cratesOf(passes())).toEqual(["crate 4"]);
});

test("a user's hook on a target is chained", () => {
  const { convert, visit, passes, target, solids } = levelWithMonitor();
  target.getCustomRenderList = () => solids.filter(({ name }) => name !== "crate 4");
  convert();
  visit(0);
  const [meshes] = passes();
  expect(meshes).toContain("r4 north");
  expect(cratesOf([meshes])).toEqual([]);
});

test.each(["list", "hook"])("a target whose %s leaves out the walls sees through them", (way) => {
  const { convert, visit, passes, target, solids } = levelWithMonitor();
  aim(
    target.activeCamera as TargetCamera,
    new Vector3(...inRoom(4, 5.5, 1, 5)),
    new Vector3(...inRoom(0, 4, 0.3, 5.3)),
  );
  const crates = solids.filter(({ name }) => name.startsWith("crate"));
  if (way === "list") target.renderList = crates;
  else target.getCustomRenderList = () => crates;
  convert();
  visit(0);
  expect(cratesOf(passes())).toHaveLength(5);
});

test.each(["culled", "whole"])("what only a %s target shows keeps its shadows and gets its lamps", (way) => {
  const { stage, convert, visit, spot, castAll, lightsOf, target } = levelWithMonitor();
  if (way === "whole") target.renderList = [stage.mesh("crate 4")];
  const [unseen, seen] = [2, 4].map((index) =>
    watchPasses(castAll(spot(`lamp ${index}`, inRoom(index, 4, 2.8, 5), [0, -1, 0.01])).getShadowMap()!),
  );
  const { manager } = convert({ confineLights: true, cullShadows: false });
  visit(0);
  expect(lightsOf("crate 4")).toEqual(["lamp 4"]);
  unseen();
  seen();
  manager.configure({ cullShadows: true });
  visit(0);
  expect(seen().flat()).toContain("crate 4");
  expect(unseen()).toEqual([]);
});

test("a target with an aspect ratio of its own is left whole", () => {
  const { scene, stage, convert, visit, solids } = litLevel();
  const banner = new RenderTargetTexture("banner", { width: 512, height: 16 }, scene, false, false);
  banner.renderList = [...solids];
  stage.camera.customRenderTargets.push(banner);
  const passes = watchPasses(banner);
  convert();
  visit(0);
  expect(passes()[0]).toContain("r0 west");
});

test("a target drawn before the shadow maps keeps them whole", () => {
  const { scene, stage, convert, visit, bulb, castAll, target, solids } = levelWithMonitor();
  scene.customRenderTargets.push(stage.camera.customRenderTargets.pop()!);
  const passes = watchPasses(castAll(bulb("lamp", inRoom(2), 2)).getShadowMap()!);
  convert();
  visit(0);
  expect(passes()[0]).toHaveLength(solids.length);
  target.dispose();
  visit(0);
  expect(passes()).toEqual([]);
});

test("a refracting wall shows the room behind it, though no portal leads there", () => {
  const { scene, stage, convert, solids } = litLevel();
  const refraction = new RefractionTexture("refraction", 64, scene);
  refraction.refractionPlane = new Plane(-1, 0, 0, 6);
  refraction.renderList = solids.filter(({ name }) => name !== "r0 east");
  stage.mesh("r0 east").material = Object.assign(new StandardMaterial("glass", scene), {
    refractionTexture: refraction,
  });
  const passes = watchPasses(refraction);
  convert();
  stage.look(inRoom(0, 5, 1, 5.3), inRoom(1, 4, 0.5, 5.3)).drawn();
  const [meshes] = passes();
  expect(meshes).toContain("crate 1");
  expect(meshes).not.toContain("r0 west");
});

test("a mirror with no list, seen from outside every room, still shows what is behind the camera", () => {
  const { scene, stage, convert } = litLevel();
  const mirror = new MirrorTexture("mirror", 64, scene);
  mirror.mirrorPlane = new Plane(-1, 0, 0, -10);
  mirror.renderList = null;
  stage.camera.customRenderTargets.push(mirror);
  const passes = watchPasses(mirror);
  convert();
  expect(stage.look([-5, 1, 3], [-10, 1, 3]).drawn()).toEqual([]);
  expect(passes()[0]).toContain("r0 west");
});
