import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import type { Scene } from "@babylonjs/core/scene.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/ExtrasAsMetadata.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/KHR_mesh_quantization.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";

/** Loads with Babylon alone. It has a file of its own because importing it registers the glTF loader. */
export async function appendGlb(bytes: Uint8Array, scene: Scene): Promise<void> {
  await AppendSceneAsync(bytes, scene, { pluginExtension: ".glb" });
}
