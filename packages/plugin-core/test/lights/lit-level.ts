import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import type { ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { SpotLight } from "@babylonjs/core/Lights/spotLight.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { convertStage, type ManagerOptions } from "../support/converted.js";
import type { Point } from "../support/levels/boxes.js";
import type { LevelNode } from "../support/levels/level-node.js";
import { stageLevel } from "../support/stage.js";
import { inRoom, staggeredDoors, terrace } from "./terrace.js";

/** A staged level, not yet converted, whose meshes share a material and take shadows. */
export function litLevel(level: LevelNode = terrace(staggeredDoors(5))) {
  const stage = stageLevel(level);
  const { scene } = stage;
  const material = new StandardMaterial("plaster", scene);
  const solids = scene.meshes.filter(({ name }) => !name.startsWith("portal_"));
  for (const mesh of solids.filter((each) => !each.isAnInstance))
    Object.assign(mesh, { material, receiveShadows: true });

  return {
    stage,
    scene,
    material,
    solids,
    convert: (options?: ManagerOptions) => convertStage(stage, options),
    /** Renders a frame that looks at a room's crate, away from its doors. */
    visit: (index: number) => stage.look(inRoom(index, 3, 1.5, 3), inRoom(index, 3.3, 0.5, 6)).drawn(),
    lightsOf: (meshName: string) => stage.mesh(meshName).lightSources.map(({ name }) => name),
    bulb: (name: string, at: Point, range = Number.MAX_VALUE) =>
      Object.assign(new PointLight(name, new Vector3(...at), scene), { range }),
    spot: (name: string, at: Point, direction: Point, angle = 1) =>
      new SpotLight(name, new Vector3(...at), new Vector3(...direction), angle, 1, scene),
    castAll: (light: ShadowLight) => {
      const generator = new ShadowGenerator(256, light);
      generator.getShadowMap()!.renderList = [...solids];
      return generator;
    },
  };
}

/**
 * Returns a way to ask what Babylon was handed for each of a target's passes, since it was last asked.
 * The null engine draws only the +X face of a cube.
 */
export function watchPasses(target: RenderTargetTexture): () => string[][] {
  const passes: string[][] = [];
  const { renderingManager } = target["_objectRenderer"];
  // The null engine has no need to draw, and could not for a shadow map.
  renderingManager.render = (_, meshes) => void passes.push(meshes!.map((mesh) => mesh?.name));
  return () => passes.splice(0);
}
