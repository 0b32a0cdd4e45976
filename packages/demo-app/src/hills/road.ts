import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Shape } from "../../scripts/modelling/shape.js";
import { ROAD, type Landscape } from "./landscape.js";
import { createMatte, createMesh } from "./shape-mesh.js";

const STRETCH_POINTS = 12;
/** Enough to clear the creases of the ground between its vertices. */
export const ROAD_LIFT = 0.14;
/** From one edge to the other: a verge, a rut, the crown, a rut and a verge. */
const CROSS_SECTION = [
  [-2.1, 0x9db35c],
  [-1.5, 0xd8c496],
  [-0.7, 0xe0cda2],
  [0, 0xbfbd7e],
  [0.7, 0xe0cda2],
  [1.5, 0xd8c496],
  [2.1, 0x9db35c],
] as const;

/** A cart track, draped over the land in short stretches. */
export function createRoad(scene: Scene, land: Landscape): Mesh[] {
  const material = createMatte("road", scene);
  const lanes = CROSS_SECTION.length;
  return Array.from({ length: ROAD.length / STRETCH_POINTS }, (_, stretch) => {
    const shape = new Shape();
    for (let step = 0; step <= STRETCH_POINTS; step++) {
      const point = stretch * STRETCH_POINTS + step;
      const [before, here, after] = [-1, 0, 1].map((by) => ROAD[(point + by + ROAD.length) % ROAD.length]);
      const heading = Math.atan2(after[0] - before[0], after[1] - before[1]);
      CROSS_SECTION.forEach(([offset, colour], lane) => {
        const [x, z] = [here[0] + offset * Math.cos(heading), here[1] - offset * Math.sin(heading)];
        const i = shape.vertex([x, land.heightAt(x, z) + ROAD_LIFT, z], [0, 1, 0], colour);
        if (step > 0 && lane > 0) shape.indices.push(i - lanes - 1, i - 1, i, i - lanes - 1, i, i - lanes);
      });
    }
    return createMesh(`road_${stretch}`, shape, material);
  });
}
