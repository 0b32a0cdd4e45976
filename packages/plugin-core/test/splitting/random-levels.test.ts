import { MergeGroup, mergeRooms, parseNodeName, RoomManager, splitMeshes } from "@babylon-portals/core";
import { describe, expect, test } from "@jest/globals";
import { PROJECTION_NAMES } from "../support/cameras.js";
import { type RandomLevel, randomLevel, randomPointIn } from "../support/levels/random-level.js";
import { triangleCountOf } from "../support/oracle/draw-recorder.js";
import { meshesWithLostTriangles } from "../support/oracle/lost-triangles.js";
import { poseInOpening, poseInRoom } from "../support/poses.js";
import { Random, seeds } from "../support/random.js";
import { HANDEDNESSES } from "../support/scenes.js";
import { type Stage, stageLevel } from "../support/stage.js";
import { boxBatch, joinMeshes } from "./joining.js";
import { WatchedStage } from "./watched-stage.js";

/** Set SEEDS to search further than the everyday run does. */
const SEED_COUNT = Number(process.env.SEEDS ?? 3);
const FINE = { trianglesPerPart: 4 };

/** Prepares a level, and gives the step that splits it. */
type Setup = (stage: Stage, level: RandomLevel, random: Random) => Promise<() => unknown>;

function converted({ scene }: Stage): RoomManager {
  const manager = new RoomManager(scene, { occlusionBackOff: false });
  manager.convert();
  return manager;
}

function joinCrates({ scene }: Stage): ReturnType<typeof joinMeshes> {
  return joinMeshes(
    "crates",
    scene.meshes.filter(({ name }) => /crate|plank/.test(name)),
  );
}

const SETUPS: Record<string, Setup> = {
  "small meshes and instances": async (stage) => {
    const manager = converted(stage);
    return () => splitMeshes(manager, { trianglesPerPart: 1 });
  },
  "one mesh for each room": async (stage) => {
    const manager = converted(stage);
    for (const { node } of manager.rooms) new MergeGroup(node).merge();
    return () => splitMeshes(manager, FINE);
  },
  "one mesh for the crates of all rooms": async (stage, _level, random) => {
    const crates = joinCrates(stage);
    const rooms = stage.scene.transformNodes.filter(({ name }) => parseNodeName(name)?.role === "room");
    if (random.chance(0.5)) {
      crates.metadata = { gltf: { extras: { include_in_bound: false } } };
      crates.setParent(random.pick(rooms));
    }
    const manager = converted(stage);
    return () => splitMeshes(manager, FINE);
  },
  "thin instances in all rooms": async (stage, { plan }, random) => {
    const places = Array.from({ length: 80 }, () =>
      randomPointIn(random, random.pick(plan.rooms), plan, 0.2),
    );
    const manager = converted(stage);
    boxBatch(
      "batch",
      stage.scene,
      places.map((place) => stage.toWorld(place)),
    );
    return () => splitMeshes(manager, { trianglesPerPart: 12, predicate: ({ name }) => name === "batch" });
  },
  "no rooms, joined by material and baked": async ({ scene }) => {
    for (const marker of scene.meshes.filter(({ name }) => parseNodeName(name))) marker.dispose();
    for (const material of new Set(scene.meshes.map((mesh) => mesh.material)))
      joinMeshes(
        "all",
        scene.meshes.filter((mesh) => mesh.material === material),
      );
    const manager = new RoomManager(scene, { naming: () => null, occlusionBackOff: false });
    await manager.bakeOccluders();
    return () => splitMeshes(manager, FINE);
  },
};

function watch(level: RandomLevel, seed: number): WatchedStage {
  const projection = PROJECTION_NAMES[seed % PROJECTION_NAMES.length];
  return new WatchedStage(stageLevel(level.root, { projection, handedness: HANDEDNESSES[(seed >> 1) % 2] }));
}

/** The triangles drawn from seeded poses, and what each pose lost. */
function tour(watched: WatchedStage, { plan }: RandomLevel, seed: number, isJudged: boolean) {
  const random = new Random(seed);
  const losses: string[] = [];
  let triangles = 0;
  for (let view = 0; view < 20; view++) {
    const { eye, target } = view % 4 ? poseInRoom(random, plan, 0.3) : poseInOpening(random, plan);
    const { camera } = watched.stage.look(eye, target);
    const draws = watched.draws();
    triangles += triangleCountOf(draws);
    if (isJudged)
      losses.push(...meshesWithLostTriangles(camera, draws).map((name) => `view ${view}: ${name}`));
  }
  return { triangles, losses };
}

describe.each(Object.keys(SETUPS).map((name, i) => [name, 1000 * (i + 1)] as const))("%s", (name, first) => {
  test.each(seeds(SEED_COUNT, first))("seed %i loses nothing, and draws fewer triangles", async (seed) => {
    const level = randomLevel(seed);
    const watched = watch(level, seed);
    const split = await SETUPS[name](watched.stage, level, new Random(seed));
    await watched.whenReady();
    const whole = tour(watched, level, seed, false);
    await split();
    const { triangles, losses } = tour(watched, level, seed, true);
    expect(losses).toEqual([]);
    expect(triangles).toBeLessThan(whole.triangles);
  });
});

test.each(seeds(SEED_COUNT, 9000))("merged rooms of seed %i lose nothing", async (seed) => {
  const level = randomLevel(seed);
  const watched = watch(level, seed);
  mergeRooms(converted(watched.stage));
  await watched.whenReady();
  expect(tour(watched, level, seed, true).losses).toEqual([]);
});
