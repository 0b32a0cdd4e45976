import { mergeRooms, RoomManager, splitMeshes } from "@babylon-portals/core";
import { loadLevel } from "@babylon-portals/core/loader";
import { runCommand } from "@babylon-portals/tools";
import "@babylonjs/core/Culling/ray.js";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Tour } from "../packages/demo-app/src/movement/tour.js";
import { DrawRecorder, triangleCountOf } from "../packages/plugin-core/test/support/oracle/draw-recorder.js";
import { meshesWithLostTriangles } from "../packages/plugin-core/test/support/oracle/lost-triangles.js";
import { frameTime } from "./frame-cost.js";
import { loadFile, type LevelFile } from "./level-files.js";
import { mean, race, timeOf } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import { Stage, type Pose } from "./scenes.js";

/** Levels whose meshes have fewer triangles than this on average are not what splitting is for. */
const LEAST_TRIANGLES_PER_MESH = 150;

/** The distance between two views of the tour. */
const TOUR_STEP = 12;

interface Frames {
  readonly triangles: number;
  readonly calls: number;
  readonly time: number;
  readonly lost: readonly string[];
}

/** Each pose gets one frame. With `isJudged`, a z-buffer looks for triangles that are visible and were not drawn. */
async function measure(stage: Stage, poses: readonly Pose[], isJudged = false): Promise<Frames> {
  const { scene, camera } = stage;
  const recorder = new DrawRecorder(scene);
  // A material draws nothing until its shader has loaded, which starts when it is first in view.
  for (let round = 0; round < 2; round++) {
    for (const pose of poses) stage.render(pose);
    await stage.warmUp(poses.slice(0, 1));
  }
  await scene.whenReadyAsync();
  const lost: string[] = [];
  const counts = poses.map((pose, view) => {
    stage.look(pose);
    const draws = recorder.frame().filter(({ renderPassId }) => renderPassId === camera.renderPassId);
    const names = isJudged ? meshesWithLostTriangles(camera, draws, 640, 360) : [];
    lost.push(...names.map((name) => `view ${view}: ${name}`));
    // The null engine draws instances one by one, and a real one draws those of a mesh together.
    const calls = draws.filter(({ mesh }, i) => !mesh.hasInstances || draws[i - 1]?.mesh !== mesh).length;
    return { triangles: triangleCountOf(draws), calls };
  });
  recorder.dispose();
  const [time] = race(3, [() => frameTime(stage, poses)]);
  return {
    triangles: mean(counts.map(({ triangles }) => triangles)),
    calls: mean(counts.map(({ calls }) => calls)),
    time,
    lost,
  };
}

export async function benchSplitting(levels: readonly LevelFile[]): Promise<void> {
  await benchLevels(levels);
  await benchTour();
}

/** The level as `bake --split` writes it, in an app that only converts it. */
async function measureCut(level: LevelFile): Promise<Frames> {
  const folder = mkdtempSync(join(tmpdir(), "bench-split-"));
  try {
    const path = join(folder, "cut.glb");
    const output = { stdout: { write: () => {} }, stderr: process.stderr };
    if ((await runCommand(["bake", level.path, "--split", "--out", path], output)) !== 0)
      throw new Error(`${level.name} could not be baked.`);
    const { stage, poses } = await loadFile({ ...level, path }, false);
    new RoomManager(stage.scene, { logDiagnostics: false }).convert();
    const frames = await measure(stage, poses, true);
    stage.drop();
    return frames;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function benchLevels(levels: readonly LevelFile[]): Promise<void> {
  const results = [];
  for (const level of levels) {
    const { stage, poses } = await loadFile(level, false);
    const { meshes } = stage.scene;
    if (mean(meshes.map((mesh) => mesh.getTotalIndices() / 3)) >= LEAST_TRIANGLES_PER_MESH) {
      const stock = await measure(stage, poses);
      const manager = new RoomManager(stage.scene, { logDiagnostics: false });
      await manager.bakeOccluders();
      const baked = await measure(stage, poses);
      const started = performance.now();
      await splitMeshes(manager);
      const splitTime = performance.now() - started;
      const split = await measure(stage, poses, true);
      results.push({ level, stock, baked, splitTime, split, cut: await measureCut(level) });
    }
    stage.drop();
  }
  if (results.length === 0) return;
  heading(
    "Levels with large meshes, on the first frame after a jump: stock / baked / splitMeshes / bake --split",
  );
  table(
    ["Level", "Triangles", "Draw calls", "Frame, ms", "Lost", "Splitting, ms"],
    results.map(({ level, stock, baked, split, cut, splitTime }) => [
      level.name,
      ...(["triangles", "calls", "time"] as const).map((key) =>
        [stock, baked, split, cut].map((each) => figure(each[key])).join(" / "),
      ),
      `${split.lost.length} / ${cut.lost.length}`,
      splitTime,
    ]),
  );
  for (const { level, stock, split, cut } of results) {
    judge(`${level.name} with splitMeshes`, stock, split);
    judge(`${level.name} with bake --split`, stock, cut);
  }
}

function judge(name: string, stock: Frames, { triangles, calls, lost }: Frames): void {
  const [fewer, more] = [stock.triangles / triangles, calls / stock.calls];
  for (const loss of lost) console.log(`Lost in ${name}, ${loss}`);
  target(
    `${name}: ${figure(fewer)}× fewer triangles (at least 3×) in ${figure(more)}× the draw calls (at most 1.5×), with none lost`,
    fewer >= 3 && more <= 1.5 && lost.length === 0,
  );
}

async function benchTour(): Promise<void> {
  heading("The demo's tour, culled: merged rooms are drawn by part");
  const stage = new Stage();
  const { scene, camera } = stage;
  const { manager, container } = await loadLevel(readFileSync("packages/demo-app/public/manor.glb"), scene);
  const tour = Tour.find(container.transformNodes)!;
  const poses = Array.from({ length: Math.floor(tour.length / TOUR_STEP) }, (_, i) => {
    tour.pose(camera, i * TOUR_STEP);
    return {
      position: camera.position.clone(),
      target: camera.getForwardRay().direction.add(camera.position),
    };
  });
  const unmerged = await measure(stage, poses);
  const mergeTime = timeOf(() => mergeRooms(manager));
  const merged = await measure(stage, poses, true);
  table(
    ["Per frame", "Triangles", "Draw calls", "Milliseconds"],
    [
      ["Not merged", unmerged.triangles, unmerged.calls, unmerged.time],
      [`Merged, in ${figure(mergeTime)} ms`, merged.triangles, merged.calls, merged.time],
    ],
  );
  for (const loss of merged.lost) console.log(`Lost in ${loss}`);
  const ratio = merged.triangles / unmerged.triangles;
  target(
    `merged rooms draw ${figure(ratio)}× the triangles (at most 1.5×), with none lost`,
    ratio <= 1.5 && merged.lost.length === 0,
  );
}
