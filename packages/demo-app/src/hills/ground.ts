import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { blend, type Colour } from "../../scripts/modelling/palette.js";
import type { Random } from "../../scripts/modelling/random.js";
import { Shape } from "../../scripts/modelling/shape.js";
import { normalise, type Vec3 } from "../../scripts/modelling/space.js";
import { CELL_SIZE, CELLS, HALF_WIDTH, WATER_LEVEL, type Landscape } from "./landscape.js";
import { createNoise, ease } from "./noise.js";
import { createMatte, createMesh } from "./shape-mesh.js";

const TILE_CELLS = 5;
const COLOURS = { meadow: 0x8fbb55, hay: 0xcfc768, wood: 0x55883f, moor: 0x9a9a70, sand: 0xd9cb9a };

/** The land in square tiles, so that one hill can hide another. */
export function createGround(scene: Scene, land: Landscape, random: Random): Mesh[] {
  const material = createMatte("ground", scene);
  const dryness = createNoise(random, 34);
  const colourAt = ([x, y, z]: Vec3): Colour => {
    const open = blend(COLOURS.meadow, COLOURS.hay, ease(0.45, 0.9, dryness(x, z)));
    const low = blend(open, COLOURS.wood, land.woodiness(x, z));
    return blend(blend(low, COLOURS.moor, ease(55, 95, y)), COLOURS.sand, ease(1.2, 0.2, y - WATER_LEVEL));
  };
  const tiles = CELLS / TILE_CELLS;
  return Array.from({ length: tiles ** 2 }, (_, tile) => {
    const shape = tileShape(
      land,
      (tile % tiles) * TILE_CELLS,
      Math.floor(tile / tiles) * TILE_CELLS,
      colourAt,
    );
    return createMesh(`ground_${tile}`, shape, material);
  });
}

function tileShape(land: Landscape, column: number, row: number, colourAt: (point: Vec3) => Colour): Shape {
  const shape = new Shape();
  const side = TILE_CELLS + 1;
  for (let i = 0; i < side ** 2; i++) {
    const [right, ahead] = [i % side, Math.floor(i / side)];
    const [x, z] = [column + right, row + ahead].map((n) => n * CELL_SIZE - HALF_WIDTH);
    const fall = (dx: number, dz: number): number =>
      land.heightAt(x - dx, z - dz) - land.heightAt(x + dx, z + dz);
    const point: Vec3 = [x, land.heightAt(x, z), z];
    shape.vertex(point, normalise([fall(CELL_SIZE, 0), 2 * CELL_SIZE, fall(0, CELL_SIZE)]), colourAt(point));
    if (right > 0 && ahead > 0) shape.indices.push(i - side - 1, i - 1, i, i - side - 1, i, i - side);
  }
  return shape;
}
