import { RoomManager, setPortalMode } from "@babylon-portals/core";
import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Random } from "../packages/demo-app/scripts/modelling/random.js";
import { Floor, ROOM_SIZE } from "./floor.js";
import { frameTime, freezeMatrices } from "./frame-cost.js";
import { race } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import { Stage } from "./scenes.js";

const SIDE = 20;
const COUNT = 1000;
const CHARACTERS = 200;
/** A brisk walk, at 60 frames a second. */
const STEP = 0.03;

export async function benchRoamers(): Promise<void> {
  heading(`${figure(COUNT)} roamers on the ${SIDE}×${SIDE} floor, in milliseconds per frame`);
  const stage = new Stage();
  const floor = new Floor(stage.scene, SIDE);
  const poses = floor.poses(60);
  freezeMatrices(stage);
  const random = new Random(3);
  const place = (): number => random.between(0.5, SIDE - 0.5) * ROOM_SIZE;
  const walkers = Array.from({ length: COUNT }, () => ({
    x: place(),
    z: place(),
    phase: random.between(0, 7),
  }));
  const meshes = walkers.map(({ x, z }): Mesh => floor.addBox(null, [x, 0.9, z], [0.5, 1.8, 0.5]));
  const setMode = (mode: "roaming" | "static"): void => meshes.forEach((mesh) => setPortalMode(mesh, mode));
  setMode("roaming");
  const manager = new RoomManager(stage.scene);
  manager.convert();
  await stage.warmUp(poses);

  // Each goes round a circle 6 m across, so most keep crossing from room to room.
  const move = (): void => {
    walkers.forEach((walker, i) => {
      walker.phase += STEP / 3;
      meshes[i].position.set(
        walker.x + 3 * Math.cos(walker.phase),
        0.9,
        walker.z + 3 * Math.sin(walker.phase),
      );
    });
  };
  const [moving, idle] = race(21, [() => frameTime(stage, poses, move), () => frameTime(stage, poses)]);
  manager.active = false;
  const [stock] = race(3, [() => frameTime(stage, poses, move)]);
  manager.active = true;
  setMode("static");
  const [none] = race(21, [() => frameTime(stage, poses)]);
  stage.drop();

  const each = (time: number): number => ((time - none) / COUNT) * 1000;
  table(
    ["Roamers", "Frame", "Each, µs"],
    [
      ["All moving, stock", stock, ""],
      ["All moving", moving, each(moving)],
      ["All idle", idle, each(idle)],
      ["Made static", none, ""],
    ],
  );
  target(`${figure(stock / moving)}× faster than stock with all moving (at least 10×)`, stock / moving >= 10);
}

/** The frame times of one room with some disabled characters: culled, and in stock. */
async function roomWithCharacters(count: number): Promise<(() => number)[]> {
  const stage = new Stage();
  const floor = new Floor(stage.scene, 1);
  const poses = floor.poses(300);
  for (let i = 0; i < count; i++) {
    const mesh = floor.addBox(null, [4, 0.9, 4], [0.5, 1.8, 0.5]).makeGeometryUnique();
    const skeleton = (mesh.skeleton = new Skeleton("rig", "rig", stage.scene));
    for (let bone = 0; bone < 30; bone++) new Bone("bone", skeleton, skeleton.bones.at(-1));
    mesh.setVerticesData("matricesIndices", new Float32Array(mesh.getTotalVertices() * 4));
    mesh.setVerticesData("matricesWeights", new Float32Array(mesh.getTotalVertices() * 4).fill(0.25));
    mesh.setEnabled(false);
  }
  const manager = new RoomManager(stage.scene);
  manager.convert();
  await stage.warmUp(poses);
  return [true, false].map((active) => () => ((manager.active = active), frameTime(stage, poses)));
}

export async function benchDisabledCharacters(): Promise<void> {
  heading(`What ${CHARACTERS} disabled characters add to a frame, in microseconds`);
  const contenders = [...(await roomWithCharacters(CHARACTERS)), ...(await roomWithCharacters(0))];
  const [culled, stock, culledAlone, stockAlone] = race(61, contenders).map((time) => time * 1000);
  const [added, addedInStock] = [culled - culledAlone, stock - stockAlone];
  table(["Stock", "Culled"], [[addedInStock, added]]);
  target(`${figure(added / addedInStock)}× what they add in stock (at most 1×)`, added <= addedInStock);
}
