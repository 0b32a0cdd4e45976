// What decides whether a shadow map can be kept, and how far it reaches.
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { seesThroughWalls } from "../../babylon/culling-availability.js";
import { isDirectional } from "../../features/lights/light-facts.js";
import type { RenderListHook } from "../../render/render-list-hook.js";

const planes = new Float64Array(24);

/** False if a map can change with no sign in its light or its casters. */
export function canKeep(generator: ShadowGenerator, map: RenderTargetTexture, list: RenderListHook): boolean {
  const light = generator.getLight();
  const scene = light.getScene();
  // Cascades follow the camera, and a sun's own extents follow every caster.
  if (generator.getClassName() !== "ShadowGenerator") return false;
  const sun = isDirectional(light) ? (light as DirectionalLight) : null;
  if (sun?.autoUpdateExtends && !(sun.shadowFrustumSize > 0)) return false;
  // The app's hook, or another manager, may choose other casters for each pass.
  if (!map.renderList || map.forceLayerMaskCheck || list.isListedLate || list.slot.clients.length > 1)
    return false;
  return !scene.floatingOriginMode && !seesThroughWalls(scene) && !runsAppCode(generator, map);
}

function runsAppCode(generator: Partial<ShadowGenerator>, map: RenderTargetTexture): boolean {
  return (
    Boolean(generator.customShaderOptions ?? generator.customAllowRendering) ||
    generator.onBeforeShadowMapRenderObservable!.hasObservers() ||
    generator.onBeforeShadowMapRenderMeshObservable!.hasObservers() ||
    // The generator has one observer on each.
    map.onBeforeBindObservable.observers.length > 1 ||
    map.onBeforeRenderObservable.observers.length > 1
  );
}

/** Whether a part of a map can be drawn again. A cube's faces may share a depth buffer, and a blur may overwrite the map. */
export function canPatch(generator: ShadowGenerator, map: RenderTargetTexture): boolean {
  const isBlurred = generator.useBlurExponentialShadowMap || generator.useBlurCloseExponentialShadowMap;
  return !map.isCube && !isBlurred;
}

/** Only WebGL is patched. The null engine may have the scissor's methods, and they throw there. */
export function hasWebGlScissor(
  engine: AbstractEngine & Partial<Pick<Engine, "enableScissor" | "getGlInfo">>,
): boolean {
  return typeof engine.enableScissor === "function" && Boolean(engine.getGlInfo?.().version);
}

/** Six planes around all that a map can show, in an array that is reused. `pose` starts with the light's position. */
export function reachOf(generator: ShadowGenerator, pose: Float64Array): Float64Array {
  const light = generator.getLight();
  const isUnlimited = isDirectional(light) || typeof light.customProjectionMatrixBuilder === "function";
  // A far plane at 0 is at infinity.
  const far = isUnlimited || !light.shadowMaxZ ? 1e30 : Math.max(light.shadowMaxZ, light.shadowMinZ ?? 0);
  const { m } = generator.getTransformMatrix();
  for (let p = 0; p < 6; p++) {
    const axis = p >> 1;
    const sign = p & 1 ? 1 : -1;
    let size = 0;
    for (let k = 0; k < 4; k++) {
      const limit = k < 3 ? 0 : far;
      if (light.needCube()) planes[p * 4 + k] = limit + sign * (k < 3 ? +(k === axis) : -pose[axis]);
      else planes[p * 4 + k] = p < 4 ? m[k * 4 + 3] + sign * m[k * 4 + axis] : limit - m[k * 4 + 3];
      if (k < 3) size += Math.abs(planes[p * 4 + k]);
    }
    planes[p * 4 + 3] += size * Math.abs(generator.normalBias);
  }
  return planes;
}
