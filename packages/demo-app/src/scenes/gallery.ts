import { applyLightmap } from "@babylon-portals/core";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Level, OnProgress } from "../stage/level.js";
import { loadGltfLevel } from "./gltf-level.js";

/** Three rooms that are lit by nothing but one baked image. */
export async function loadGallery(scene: Scene, onProgress: OnProgress): Promise<Level> {
  scene.clearColor = new Color4(0.13, 0.16, 0.22, 1);
  const level = await loadGltfLevel(
    new URL("../../public/gallery.glb", import.meta.url).href,
    scene,
    onProgress,
  );
  await applyLightmap(scene, new URL("../../public/gallery.png", import.meta.url).href).loaded;
  return level;
}
