import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { BLOSSOM, IVORY, LINEN, TERRACOTTA } from "../../scripts/modelling/palette.js";
import type { Random } from "../../scripts/modelling/random.js";
import type { Shape } from "../../scripts/modelling/shape.js";
import { distanceToRoad, HALF_WIDTH, roadAt, WATER_LEVEL, type Landscape, type Spot } from "./landscape.js";
import { ease } from "./noise.js";
import { broadleaf, bush, cottage, pine, rock } from "./props.js";
import { createMatte, createMesh } from "./shape-mesh.js";

const COUNTS = { trees: 5000, bushes: 700, rocks: 900 };
/** How far round the road each village lies. */
const VILLAGES = [0.045, 0.2, 0.37, 0.53, 0.7, 0.86];
const PLOTS_TRIED = 60;
const PLOT_RADIUS = 6.5;

/** Puts villages, woods and rocks on the land. Plants are instances; each rock and cottage is a draw of its own. */
export class Scatter {
  readonly meshes: AbstractMesh[] = [];
  private readonly plots: Spot[] = [];

  constructor(
    private readonly scene: Scene,
    private readonly land: Landscape,
    private readonly random: Random,
  ) {
    this.buildVillages();
    this.plantWoods();
    this.lineRoad();
  }

  private buildVillages(): void {
    const { land, random } = this;
    const models = this.models("cottage", [
      cottage(IVORY, TERRACOTTA, 7),
      cottage(LINEN, 0x5f6b7d, 8),
      cottage(0xf0d08c, 0x9c4a36, 6),
      cottage(0xe9b7a2, 0xb99655, 7),
    ]);
    for (const village of VILLAGES) {
      for (let tried = 0; tried < PLOTS_TRIED; tried++) {
        const share = village + random.between(-0.028, 0.028);
        const [x, z] = roadAt(share, random.between(-36, 36));
        if (!this.isFree(x, z, 2 * PLOT_RADIUS) || distanceToRoad(x, z) < 8 || land.slopeAt(x, z) > 0.4)
          continue;
        const [roadX, roadZ] = roadAt(share);
        this.put(random.pick(models).clone(), [x, z], 1, Math.atan2(roadX - x, roadZ - z));
        this.plots.push([x, z]);
      }
    }
  }

  private plantWoods(): void {
    const { land, random } = this;
    const pines = this.models("pine", [0x2f6b47, 0x3c7a4a, 0x2c5f4a].map(pine));
    const leaves = [0x679b4b, 0x84ad48, 0x4d8443, 0x74a441, 0xd9a441, 0xc9763a];
    const broadleaves = this.models(
      "tree",
      leaves.map((colour) => broadleaf(colour, random)),
    );
    const chance = (x: number, z: number): number =>
      (0.08 + land.woodiness(x, z)) * ease(80, 15, land.heightAt(x, z));
    for (const spot of this.spots(COUNTS.trees, 6, chance)) {
      const isHigh = land.heightAt(...spot) > random.between(0, 38);
      const model = random.pick(isHigh ? pines : broadleaves);
      this.put(model.createInstance(model.name), spot, random.between(0.75, 1.35));
    }
  }

  private lineRoad(): void {
    const { random } = this;
    const within = (reach: number) => (x: number, z: number) => ease(reach, 0, distanceToRoad(x, z));
    const bushes = this.models("bush", [BLOSSOM[1], 0xf5d05a, IVORY].map(bush));
    for (const spot of this.spots(COUNTS.bushes, 3.5, within(30))) {
      const model = random.pick(bushes);
      this.put(model.createInstance(model.name), spot, random.between(0.7, 1.4));
    }
    const rocks = this.models("rock", [rock(random), rock(random), rock(random)]);
    for (const spot of this.spots(COUNTS.rocks, 5, within(240)))
      this.put(random.pick(rocks).clone(), spot, 0.5 + 1.8 * random.next() ** 3);
  }

  /**
   * Babylon sorts draws by material. With one for each model, the order of two batches does not hang on which
   * instance comes into view first, and so neither does a pixel where they meet at the same depth.
   */
  private models(kind: string, shapes: readonly Shape[]): Mesh[] {
    return shapes.map((shape, i) => {
      const model = createMesh(`${kind}_${i}`, shape, createMatte(`${kind}_${i}`, this.scene));
      model.isVisible = false;
      return model;
    });
  }

  private spots(count: number, verge: number, chance: (x: number, z: number) => number): Spot[] {
    const spots: Spot[] = [];
    while (spots.length < count) {
      const [x, z] = [0, 1].map(() => this.random.between(-HALF_WIDTH, HALF_WIDTH));
      if (this.random.next() < chance(x, z) && this.isFree(x, z, PLOT_RADIUS) && distanceToRoad(x, z) > verge)
        spots.push([x, z]);
    }
    return spots;
  }

  private isFree(x: number, z: number, clearance: number): boolean {
    const isDry = this.land.heightAt(x, z) > WATER_LEVEL + 1;
    return isDry && this.plots.every(([a, b]) => (x - a) ** 2 + (z - b) ** 2 > clearance ** 2);
  }

  private put(
    mesh: AbstractMesh,
    [x, z]: Spot,
    size: number,
    yaw = this.random.between(0, 2 * Math.PI),
  ): void {
    mesh.id = mesh.name = `${mesh.material?.name}_${this.meshes.length}`;
    mesh.isVisible = true;
    mesh.position.set(x, this.land.heightAt(x, z), z);
    mesh.rotation.y = yaw;
    mesh.scaling.setAll(size);
    this.meshes.push(mesh);
  }
}
