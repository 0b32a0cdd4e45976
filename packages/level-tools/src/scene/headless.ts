import { RoomManager } from "@babylon-portals/core";
import "@babylon-portals/core/loader";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { AppendSceneAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { DracoDecoder } from "@babylonjs/core/Meshes/Compression/dracoDecoder.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";
import draco from "draco3dgltf";

/** Converts a .glb that needs no other file, in a scene that has glTF's own axes and draws nothing. */
export async function convertHeadless(glb: Uint8Array): Promise<RoomManager> {
  // Babylon enables Draco only if a URL is set, but with a module and no workers it loads nothing from it.
  DracoDecoder.DefaultConfiguration = {
    fallbackUrl: "unused",
    numWorkers: 0,
    jsModule: () => draco.createDecoderModule(),
  };
  Logger.LogLevels = Logger.NoneLogLevel;
  const engine = new NullEngine();
  engine.getCaps().instancedArrays = true;
  const scene = new Scene(engine);
  scene.useRightHandedSystem = true;
  try {
    await AppendSceneAsync(glb, scene, {
      pluginExtension: ".glb",
      pluginOptions: { gltf: { animationStartMode: 0 } },
    });
  } catch (cause) {
    engine.dispose();
    const { message } = (cause as { innerError?: Error }).innerError ?? (cause as Error);
    throw new Error(`The level could not be loaded: ${message ?? String(cause)}`, { cause });
  }
  const manager = new RoomManager(scene, { logDiagnostics: false });
  manager.convert();
  return manager;
}
