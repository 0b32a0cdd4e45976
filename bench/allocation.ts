// `npm run check:allocation`: fails if the built core allocates in a steady frame.
import { findRooms, MergeGroup, RoomManager, splitMeshes } from "@babylon-portals/core";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/core/Meshes/thinInstanceMesh.js";
import { spawnSync } from "node:child_process";
import { Session } from "node:inspector/promises";
import type { HeapProfiler } from "node:inspector";
import { Floor } from "./floor.js";
import { freezeMatrices } from "./frame-cost.js";
import { figure, heading, missedTargets, target } from "./report.js";
import { Stage } from "./scenes.js";

const WITH_ROOMS = "rooms and portals";
const WITH_OCCLUDERS = "baked occluders and no rooms";
const WITH_FOUND_ROOMS = "found rooms";
const WITH_PARTS = "split rooms and thin instances";
/**
 * Code that V8 has not yet optimised allocates its numbers. With no background threads, V8 optimises a function
 * at the same frame however busy the machine is.
 */
const V8_FLAGS = ["--single-threaded"];
const SIDE = 10;
const WARM_UP_FRAMES = 6000;
const FRAMES = 1000;
/** The least counts. What frames allocate shows in every run; what V8 allocates to compile a function shows in one. */
const RUNS = 8;

type ProfileNode = HeapProfiler.SamplingHeapProfileNode;

/** Bytes that core's functions, and the built-ins that they call, allocate during some work; by function. */
async function allocatedByCore(work: () => void): Promise<Map<string, number>> {
  const session = new Session();
  session.connect();
  const options = {
    samplingInterval: 8,
    includeObjectsCollectedByMinorGC: true,
    includeObjectsCollectedByMajorGC: true,
  };
  await session.post("HeapProfiler.startSampling", options);
  work();
  const { profile } = await session.post("HeapProfiler.stopSampling");
  session.disconnect();

  const bytes = new Map<string, number>();
  const visit = ({ callFrame, selfSize, children }: ProfileNode, caller: string | null): void => {
    const isBuiltIn = callFrame.url === "" || callFrame.url.startsWith("node:");
    const owner = callFrame.url.includes("plugin-core") ? callFrame.functionName : isBuiltIn ? caller : null;
    if (owner !== null && selfSize > 0) bytes.set(owner, (bytes.get(owner) ?? 0) + selfSize);
    for (const child of children) visit(child, owner);
  };
  visit(profile.head, null);
  return bytes;
}

/** Merges each room, adds one batch of thin instances for the whole floor, and splits them all. */
async function splitFloor(manager: RoomManager, floor: Floor): Promise<void> {
  for (const { node } of manager.rooms) new MergeGroup(node).merge();
  const batch = floor.addBox(null, [0, 0, 0], [1, 1, 1]).makeGeometryUnique();
  const matrices = floor
    .poses(400)
    .flatMap(({ position }) => [...Matrix.Translation(position.x, 0.5, position.z).m]);
  batch.thinInstanceSetBuffer("matrix", Float32Array.from(matrices), 16, true);
  batch.getEngine().getCaps().instancedArrays = true;
  await manager.bakeOccluders();
  const { meshes } = await splitMeshes(manager, { trianglesPerPart: 12 });
  if (!meshes.includes(batch) || meshes.length < 2) throw new Error("The floor was not split.");
  await batch.getScene().whenReadyAsync();
}

async function check(name: string, withRooms: boolean): Promise<void> {
  const stage = new Stage();
  const isNamed = withRooms && name !== WITH_FOUND_ROOMS;
  const floor = new Floor(stage.scene, SIDE, isNamed);
  const poses = floor.poses(20);
  freezeMatrices(stage);
  await stage.warmUp(poses);
  const manager = new RoomManager(stage.scene, isNamed ? {} : { naming: () => null, logDiagnostics: false });
  manager.convert();
  if (!withRooms) await manager.bakeOccluders();
  if (name === WITH_FOUND_ROOMS) await findRooms(manager, { bakeOccluders: false });
  if (name === WITH_PARTS) await splitFloor(manager, floor);
  const run = (frames: number): void => {
    for (let frame = 0; frame < frames; frame++) stage.render(poses[frame % poses.length]);
  };
  run(WARM_UP_FRAMES);
  const runs = [];
  for (let i = 0; i < RUNS; i++) {
    // Stopping the profiler collects garbage, which empties V8's cache of property lookups. The next frame fills it again.
    run(1);
    const allocated = await allocatedByCore(() => run(FRAMES));
    runs.push({
      allocated,
      perFrame: [...allocated.values()].reduce((sum, bytes) => sum + bytes, 0) / FRAMES,
    });
  }
  const [{ allocated, perFrame }] = runs.sort((a, b) => a.perFrame - b.perFrame);
  // The smallest thing that V8 allocates is 12 bytes, so less than one a frame is the profiler's own noise.
  target(`${figure(perFrame)} bytes with ${name} (under 1)`, perFrame < 1);
  if (perFrame >= 1) console.log(allocated);

  // Without these two, the check would pass if nothing were culled, or if core's files were not recognised.
  const { portalsTested, meshesOccluded } = manager.stats;
  if ((withRooms ? portalsTested : meshesOccluded) === 0) throw new Error(`Nothing was culled with ${name}.`);
  if ((await allocatedByCore(() => void manager.traceFrame())).size === 0)
    throw new Error("The profiler found no allocation in traceFrame, which does allocate.");
}

const scene = process.argv.at(2);
if (scene === undefined) {
  heading(`What core allocates in a steady frame, on the ${SIDE}×${SIDE} floor`);
  // One process for each, because V8 drops optimised code when it collects the objects of an earlier scene.
  for (const name of [WITH_ROOMS, WITH_OCCLUDERS, WITH_FOUND_ROOMS, WITH_PARTS]) {
    const { status } = spawnSync(process.execPath, [...V8_FLAGS, process.argv[1], name], {
      stdio: "inherit",
    });
    if (status !== 0) process.exitCode = 1;
  }
} else {
  await check(scene, scene !== WITH_OCCLUDERS);
  process.exitCode = missedTargets() > 0 ? 1 : 0;
}
