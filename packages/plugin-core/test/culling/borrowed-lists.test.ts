import { RoomManager } from "@babylon-portals/core";
import { passesFeature, RoomCuller } from "@babylon-portals/core/lean";
import "@babylonjs/core/Layers/effectLayerSceneComponent.js";
import { GlowLayer } from "@babylonjs/core/Layers/glowLayer.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Rendering/depthRendererSceneComponent.js";
import { describe, expect, test } from "@jest/globals";
import { watchPasses } from "../lights/lit-level.js";
import { aim, createCamera } from "../support/cameras.js";
import { eastFrom, middleOf, zigzag } from "../support/levels/corridor.js";
import { stageLevel } from "../support/stage.js";

describe.each([
  ["RoomCuller", (scene) => new RoomCuller(scene, { features: [passesFeature] })],
  ["RoomManager", (scene) => new RoomManager(scene)],
])("a depth map, which has no list, under a %s", (_, createManager) => {
  function depthMap(isOfOtherCamera: boolean) {
    const stage = stageLevel(zigzag(5)).look(...eastFrom(0));
    const { scene } = stage;
    const other = createCamera(scene);
    aim(other, new Vector3(...middleOf(3)), new Vector3(...middleOf(4)));
    scene.activeCamera = stage.camera;
    const manager = createManager(scene);
    manager.convert();
    const map = scene.enableDepthRenderer(isOfOtherCamera ? other : stage.camera).getDepthMap();
    const passes = watchPasses(map);
    const given = () => {
      scene.render();
      return passes()[0].filter((name) => name && !name.startsWith("portal_"));
    };
    return { manager, map, given };
  }

  test("gets what Babylon would give it, if it is another camera's", () => {
    const { manager, map, given } = depthMap(true);
    const culled = given();
    manager.dispose();
    expect(culled).toContain("crate 4");
    expect(culled).toEqual(given());
    expect(map.getCustomRenderList).toBeFalsy();
  });

  test("gets the culled meshes, if it is the rendering camera's", () => {
    expect(depthMap(false).given()).not.toContain("crate 4");
  });

  test("shows the app's hook what Babylon would", () => {
    const { map, given } = depthMap(false);
    map.getCustomRenderList = (_face, list, length) =>
      list!.slice(0, length).filter(({ name }) => name === "crate 4");
    expect(given()).toEqual(["crate 4"]);
  });
});

test("a glow layer keeps the culled meshes", async () => {
  const { scene } = stageLevel(zigzag(5)).look(...eastFrom(0));
  const { mainTexture } = new GlowLayer("glow", scene);
  const passes = watchPasses(mainTexture);
  new RoomManager(scene).convert();
  // Its shaders are imported on demand, which must end before the test does.
  await scene.whenReadyAsync();
  scene.render();
  mainTexture.render();
  const names = passes().flat();
  expect(names).toContain("r0 east");
  expect(names).not.toContain("crate 4");
});

test("without passesFeature, a target with no list loses nothing, and stops culling", () => {
  const stage = stageLevel(zigzag(5)).look(...eastFrom(0));
  const manager = new RoomCuller(stage.scene, { logDiagnostics: false });
  manager.convert();
  expect(stage.drawn()).not.toContain("crate 4");
  const target = new RenderTargetTexture("target", 16, stage.scene);
  target.renderList = null;
  const passes = watchPasses(target);
  target.render();
  expect(passes().flat()).toContain("crate 4");
  expect(stage.drawn()).toContain("crate 4");
  expect(manager.diagnostics.map(({ code }) => code)).toEqual(["feature-missing"]);
  manager.dispose();
  expect(target.getCustomRenderList).toBeFalsy();
});
