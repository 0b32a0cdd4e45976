import type { LevelBuilder } from "../stage/level.js";
import { addLighting } from "../stage/lighting.js";
import { loadGltfLevel } from "./gltf-level.js";

export function builderOf(file: File): LevelBuilder {
  return (scene, onProgress) => {
    addLighting(scene, false);
    return loadGltfLevel(file, scene, onProgress);
  };
}
