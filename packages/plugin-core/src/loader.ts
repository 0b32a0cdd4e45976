// An entry of its own, so that only apps that use it carry the glTF loader.
import "@babylonjs/loaders/glTF/2.0/index.js";

export {
  loadLevel,
  type LevelSource,
  type LoadedLevel,
  type LoadLevelOptions,
  type LoadProgress,
} from "./tools/load-level.js";
