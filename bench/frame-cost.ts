import { RoomManager } from "@babylon-portals/core";
import "@babylonjs/core/Culling/Octrees/octreeSceneComponent.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Random } from "../packages/demo-app/scripts/modelling/random.js";
import { Floor, MESHES_PER_ROOM } from "./floor.js";
import { mean, race, timeOf } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import { Stage, type Pose } from "./scenes.js";

/** Milliseconds per frame over some poses. */
export function frameTime(
  stage: Stage,
  poses: readonly Pose[],
  beforeFrame?: (index: number) => void,
): number {
  const total = timeOf(() => {
    poses.forEach((pose, index) => {
      beforeFrame?.(index);
      stage.render(pose);
    });
  });
  return total / poses.length;
}

export function freezeMatrices({ scene }: Stage): void {
  for (const mesh of scene.meshes) mesh.freezeWorldMatrix();
}

/** The faster of frozen matrices alone and frozen matrices with an octree of depth 2, 3 or 4. */
async function stockAtItsBest(side: number): Promise<{ time: number; drawn: number }> {
  const stage = new Stage();
  const poses = new Floor(stage.scene, side, false).poses(60);
  freezeMatrices(stage);
  await stage.warmUp(poses);
  const drawn = mean(poses.map((pose) => (stage.render(pose), stage.scene.getActiveMeshes().length)));
  const times = race(3, [() => frameTime(stage, poses)]);
  for (const depth of [2, 3, 4]) {
    Object.assign(stage.scene.createOrUpdateSelectionOctree(), { maxDepth: depth });
    stage.scene.createOrUpdateSelectionOctree();
    times.push(...race(3, [() => frameTime(stage, poses)]));
  }
  stage.drop();
  return { time: Math.min(...times), drawn };
}

async function culledAndFree(side: number): Promise<{ culled: number; free: number; drawn: number }> {
  const stage = new Stage();
  const { scene } = stage;
  const poses = new Floor(scene, side).poses(300);
  freezeMatrices(stage);
  let view = 0;
  const lists: { data: AbstractMesh[]; length: number }[] = [];
  const [ofBabylon, forFree] = [scene.getActiveMeshCandidates, () => lists[view]];
  const manager = new RoomManager(scene);
  manager.convert();
  await stage.warmUp(poses);
  for (const pose of poses) {
    stage.render(pose);
    const { data, length } = scene.getActiveMeshCandidates();
    lists.push({ data: data.slice(0, length), length });
  }
  const contender = (active: boolean) => (): number => {
    manager.active = active;
    // A manager obeys the hook that it finds, and walks its list, so only the free frame may have one.
    scene.getActiveMeshCandidates = active ? ofBabylon : forFree;
    return frameTime(stage, poses, (index) => (view = index));
  };
  const [culled, free] = race(45, [contender(true), contender(false)]);
  stage.drop();
  return { culled, free, drawn: mean(lists.map((list) => list.length)) };
}

/** One hall, with all of its meshes in view. */
async function nothingToCull(count: number): Promise<number[]> {
  const stage = new Stage();
  const floor = new Floor(stage.scene, 0);
  const hall = new TransformNode("room_hall", stage.scene);
  floor.addBox(hall, [0, -1, 0], [400, 1, 400]);
  floor.addBox(hall, [0, 50, 0], [400, 1, 400]);
  const random = new Random(2);
  for (let i = 0; i < count; i++)
    floor.addBox(hall, [random.between(-40, 40), random.between(0, 40), random.between(0, 80)], [1, 1, 1]);
  freezeMatrices(stage);
  const poses = [0, 1, 2].map((x) => ({ position: new Vector3(x, 20, -100), target: new Vector3(0, 20, 0) }));
  const manager = new RoomManager(stage.scene);
  manager.convert();
  await stage.warmUp(poses);
  const times = race(
    61,
    [true, false].map((active) => () => ((manager.active = active), frameTime(stage, poses))),
  );
  stage.drop();
  return times;
}

export async function benchFrameCost(): Promise<void> {
  heading("Frame cost: milliseconds in scene.render() under NullEngine");
  const sizes = [];
  for (const side of [10, 20, 32, 64]) sizes.push({ side, ...(await culledAndFree(side)) });
  table(
    ["Floor", "Meshes", "Drawn", "Culled", "Same meshes for free", "Ratio"],
    sizes.map(({ side, culled, free, drawn }) => [
      `${side}×${side}`,
      side * side * MESHES_PER_ROOM,
      drawn,
      culled,
      free,
      culled / free,
    ]),
  );
  const stock = await stockAtItsBest(20);
  const [withManager, without] = await nothingToCull(5000);
  table(
    ["Scene", "Stock draws", "Stock at its best", "Culled"],
    [
      ["20×20 floor", stock.drawn, stock.time, sizes[1].culled],
      ["One hall, all in view", 5002, without, withManager],
    ],
  );
  const [small, medium, large] = sizes.map(({ culled, free }) => culled / free);
  const speedUp = stock.time / sizes[1].culled;
  target(`${figure(speedUp)}× faster than stock on the 20×20 floor (at least 60×)`, speedUp >= 60);
  target(`${figure(medium)}× a frame handed the same meshes (at most 1.5×)`, medium <= 1.5);
  target(
    `that ratio grows ${figure(large / small)}× from 2,500 to 25,600 meshes (under 1.5×)`,
    large / small < 1.5,
  );
  target(
    `${figure(withManager / without)}× stock where nothing can be culled (at most 1.05×)`,
    withManager / without <= 1.05,
  );
}
