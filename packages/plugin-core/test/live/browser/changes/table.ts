import type { Change } from "./change.js";
import { EFFECT_CHANGES } from "./effects.js";
import { PROP_CHANGES } from "./props.js";
import { SCENE_CHANGES } from "./scene.js";
import { STAND_IN_CHANGES } from "./stand-ins.js";
import { WALL_MATERIAL_CHANGES } from "./wall-materials.js";
import { WALL_MESH_CHANGES } from "./wall-meshes.js";

export const CHANGES: readonly Change[] = [
  ...WALL_MESH_CHANGES,
  ...WALL_MATERIAL_CHANGES,
  ...PROP_CHANGES,
  ...EFFECT_CHANGES,
  ...STAND_IN_CHANGES,
  ...SCENE_CHANGES,
];
