import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { expect, test } from "@jest/globals";
import { litLevel, watchPasses } from "./lit-level.js";

class AppTarget extends RenderTargetTexture {}

const CHANGES: Record<string, (target: RenderTargetTexture) => unknown> = {
  "no camera": (target) => (target.activeCamera = null),
  "an observer before it renders": (target) => target.onBeforeRenderObservable.add(() => undefined),
  "a render function": (target) => (target.customRenderFunction = () => undefined),
  "a material for its pass": (target) =>
    target.setMaterialForRendering(
      target.renderList!.at(-1)!,
      new StandardMaterial("unwrap", target.getScene()!),
    ),
};

function givenTo(
  change: (target: RenderTargetTexture) => unknown,
  Target = RenderTargetTexture,
  generateDepthBuffer = true,
) {
  const { scene, stage, solids, convert, visit } = litLevel();
  const target = new Target("target", 16, scene, { generateDepthBuffer });
  target.activeCamera = stage.camera;
  target.renderList = [...solids];
  stage.camera.customRenderTargets.push(target);
  change(target);
  const passes = watchPasses(target);
  convert();
  visit(0);
  return passes()[0].length === solids.length ? "whole" : "culled";
}

test("a plain target with a camera is culled", () => {
  expect(givenTo(() => undefined)).toBe("culled");
});

test.each(Object.keys(CHANGES))("one with %s is left whole", (name) => {
  expect(givenTo(CHANGES[name])).toBe("whole");
});

test("so is one of the app's own class, and one with no depth buffer", () => {
  expect(givenTo(() => undefined, AppTarget)).toBe("whole");
  expect(givenTo(() => undefined, RenderTargetTexture, false)).toBe("whole");
});
