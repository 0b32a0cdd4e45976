import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { WATER } from "../../scripts/modelling/palette.js";
import { Shape } from "../../scripts/modelling/shape.js";
import { LAKE_RADIUS, LAKES, WATER_LEVEL } from "./landscape.js";
import { createMatte, createMesh } from "./shape-mesh.js";

/** Discs whose rims lie under the shore. */
export function createLakes(scene: Scene): Mesh[] {
  const material = createMatte("water", scene);
  return LAKES.map(([x, z], lake) => {
    const shape = new Shape().lathe(
      [x, WATER_LEVEL, z],
      [
        [LAKE_RADIUS, 0],
        [0, 0],
      ],
      WATER,
      16,
    );
    return createMesh(`lake_${lake}`, shape, material);
  });
}
