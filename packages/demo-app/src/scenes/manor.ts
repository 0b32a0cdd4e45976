import { keepStillShadows } from "@babylon-portals/core";
import type { Scene } from "@babylonjs/core/scene.js";
import { lightForEvening } from "../evening/evening.js";
import { Household } from "../household/household.js";
import type { Level, OnProgress } from "../stage/level.js";
import { addLighting } from "../stage/lighting.js";
import { loadGltfLevel } from "./gltf-level.js";

export async function loadManor(scene: Scene, onProgress: OnProgress, isEvening: boolean): Promise<Level> {
  if (!isEvening) addLighting(scene, true);
  const url = new URL("../../public/manor.glb", import.meta.url).href;
  const level = await loadGltfLevel(url, scene, onProgress, { confineLights: isEvening });
  const household = new Household(level.manager, [...scene.transformNodes, ...scene.meshes]);
  if (isEvening) {
    lightForEvening(level.manager);
    keepStillShadows(level.manager);
  }
  // Readying the whole scene would prepare every mesh for every shadow map, though few pairs ever meet.
  return { ...level, household, compilesOnDemand: isEvening };
}
