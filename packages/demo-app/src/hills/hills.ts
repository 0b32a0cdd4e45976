// Loaded on demand, and built from a seed, so that it costs neither the first page nor the repository anything.
import { RoomManager } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { Random } from "../../scripts/modelling/random.js";
import { Tour } from "../movement/tour.js";
import type { Level, OnProgress } from "../stage/level.js";
import { Airship } from "./airship.js";
import { createGround } from "./ground.js";
import { createLakes } from "./lakes.js";
import { Landscape, ROAD } from "./landscape.js";
import { createRoad, ROAD_LIFT } from "./road.js";
import { Scatter } from "./scatter.js";
import { addSky } from "./sky.js";

const SEED = 7;
const PACE = 3;
const NEAR_PLANE = 0.18;

/** Open country with no rooms. The ground is baked into occluders, and an airship carries a placed one. */
export async function buildHills(scene: Scene, onProgress: OnProgress): Promise<Level> {
  onProgress("parse", 0.2);
  // Building holds the thread, so the progress bar gets a turn to be painted first.
  await new Promise((resolve) => setTimeout(resolve));
  const random = new Random(SEED);
  const land = new Landscape(random);
  const ground = new Set<AbstractMesh>(createGround(scene, land, random));
  const solids = [
    ...ground,
    ...createRoad(scene, land),
    ...createLakes(scene),
    ...new Scatter(scene, land, random).meshes,
  ];
  for (const mesh of solids) mesh.freezeWorldMatrix();
  addSky(scene, random);

  const manager = new RoomManager(scene);
  const airship = new Airship(manager, land);
  await manager.bakeOccluders({
    predicate: (mesh) => ground.has(mesh),
    onProgress: (fraction) => onProgress("bake", 0.6 + 0.4 * fraction),
  });
  const tour = new Tour(ROAD.map(([x, z]) => new Vector3(x, land.heightAt(x, z) + ROAD_LIFT, z)));
  return {
    manager,
    solids,
    tour,
    pace: PACE,
    nearPlane: NEAR_PLANE,
    animate: (seconds) => airship.fly(seconds),
  };
}
