import { RoomManager } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Floor } from "./floor.js";
import { frameTime, freezeMatrices } from "./frame-cost.js";
import { largestOf, loadFile, withoutRooms, type LevelFile, type LoadedFile } from "./level-files.js";
import { mean, race } from "./measure.js";
import { judgeViews, type Outcome } from "./real-levels.js";
import { figure, heading, table, target } from "./report.js";
import { Stage, type Pose } from "./scenes.js";

/** Smaller levels have too few needless draws for a share of them to mean much. */
const LEAST_NEEDLESS_DRAWS = 100;

interface Baked extends Outcome {
  readonly level: LevelFile;
  readonly bakeTime: number;
  readonly faceCount: number;
  readonly cullTime: number;
  readonly frame: number;
  readonly unculled: number;
}

function raceWithStock(stage: Stage, manager: RoomManager, poses: readonly Pose[], rounds: number): number[] {
  const contender = (active: boolean) => (): number => ((manager.active = active), frameTime(stage, poses));
  const [stock, culled] = race(rounds, [contender(false), contender(true)]);
  return [culled, stock];
}

function cullTimeOf(stage: Stage, { stats }: RoomManager, poses: readonly Pose[]): number {
  // The clock runs only while it is being read.
  void stats.cullTimeMs;
  return mean(poses.map((pose) => (stage.render(pose), stats.cullTimeMs)));
}

async function bakeAndJudge(level: LevelFile, file: LoadedFile): Promise<Baked & { manager: RoomManager }> {
  const { stage, poses } = file;
  const manager = new RoomManager(stage.scene, { logDiagnostics: false });
  manager.convert();
  const started = performance.now();
  const { faceCount } = await manager.bakeOccluders();
  const bakeTime = performance.now() - started;
  const outcome = judgeViews(level, file, manager);
  freezeMatrices(stage);
  await stage.warmUp(poses);
  const [frame, unculled] = raceWithStock(stage, manager, poses, 3);
  const cullTime = cullTimeOf(stage, manager, poses);
  stage.drop();
  return { level, ...outcome, bakeTime, faceCount, cullTime, frame, unculled, manager };
}

function printBaked(results: readonly Baked[]): void {
  table(
    [
      "Level",
      "Visible",
      "Drawn",
      "Frustum",
      "Lost",
      "Faces",
      "Bake, ms",
      "Cull, ms",
      "Frame, ms",
      "Stock, ms",
    ],
    results.map(({ level: { name, mean }, drawn, lost, faceCount, bakeTime, cullTime, frame, unculled }) => {
      return [
        name,
        mean.visible,
        drawn,
        mean.frustum,
        lost.length,
        faceCount,
        bakeTime,
        cullTime,
        frame,
        unculled,
      ];
    }),
  );
  for (const loss of results.flatMap(({ lost }) => lost)) console.log(`Lost in ${loss}`);
  target(
    "nothing visible is lost",
    results.every(({ lost }) => lost.length === 0),
  );
}

export async function benchBakedAlone(levels: readonly LevelFile[]): Promise<void> {
  if (levels.length === 0) return;
  heading("Baked occluders alone: the levels with portals removed and room names stripped");
  const results: Baked[] = [];
  const largest = largestOf(levels.filter(({ isSealed }) => isSealed));
  for (const level of levels)
    results.push(await bakeAndJudge(level, await loadFile(level, false, await withoutRooms(level))));
  printBaked(results);
  for (const { level, drawn, frame, unculled } of results) {
    const needless = level.mean.frustum - level.mean.visible;
    const removed = (level.mean.frustum - drawn) / needless;
    if (level.isSealed && needless >= LEAST_NEEDLESS_DRAWS)
      target(
        `${figure(removed * 100)}% of the needless draws of ${level.name} are removed (at least 85%)`,
        removed >= 0.85,
      );
    if (level !== largest) continue;
    target(
      `its frame is ${figure(unculled / frame)}× faster than stock (at least 3×)`,
      unculled / frame >= 3,
    );
  }
}

export async function benchBakedWithRooms(levels: readonly LevelFile[]): Promise<void> {
  if (levels.length === 0) return;
  heading("Rooms and baked occluders together, on the sealed levels");
  const results: Baked[] = [];
  for (const level of levels.filter(({ isSealed }) => isSealed))
    results.push(await bakeAndJudge(level, await loadFile(level, false)));
  printBaked(results);
  const ratio =
    mean(results.map(({ drawn }) => drawn)) / mean(results.map(({ level }) => level.mean.visible));
  target(`draws are ${figure(ratio)}× the visible meshes in total (at most 1.4×)`, ratio <= 1.4);
}

/** Crates on a plain, seen from above, so that none is behind another. */
export async function benchOpenScene(): Promise<void> {
  heading("An open scene, baked, where nothing can be hidden: milliseconds per frame");
  const rows: [number, number, number, number][] = [];
  for (const side of [20, 70]) {
    const stage = new Stage();
    const floor = new Floor(stage.scene, 0);
    const plain = new TransformNode("plain", stage.scene);
    floor.addBox(plain, [0, -1, 0], [400, 1, 400]);
    for (let i = 0; i < side * side; i++)
      floor.addBox(plain, [((i % side) - side / 2) * 3, 0, (Math.floor(i / side) - side / 2) * 3], [1, 1, 1]);
    freezeMatrices(stage);
    const poses = Array.from({ length: 98 }, (_, i) => ({
      position: new Vector3(i / 10, side * 3, -side),
      target: Vector3.Zero(),
    }));
    const manager = new RoomManager(stage.scene);
    await manager.bakeOccluders();
    await stage.warmUp(poses);
    const [culled, stock] = raceWithStock(stage, manager, poses, side > 50 ? 3 : 21);
    rows.push([stage.scene.getActiveMeshes().length, stock, culled, culled / stock]);
    stage.drop();
  }
  table(["Meshes in view", "Stock", "Baked", "Ratio"], rows);
  const worst = Math.max(...rows.map((row) => row[3]));
  target(`${figure(worst)}× stock (at most 1.1×)`, worst <= 1.1);
}

/** The whole of culling, with no rooms, by each kind of depth buffer. */
export async function benchKernel(levels: readonly LevelFile[]): Promise<void> {
  const large = levels.filter(({ mean }) => mean.frustum - mean.visible >= LEAST_NEEDLESS_DRAWS / 4);
  if (large.length === 0) return;
  heading("The WebAssembly kernel beside its fallback: milliseconds of culling per view");
  const rows: [string, number, number, number][] = [];
  for (const level of large) {
    const contenders = [];
    for (const useWebAssembly of [false, true]) {
      const { stage, poses } = await loadFile(level, false, await withoutRooms(level));
      const manager = new RoomManager(stage.scene, { useWebAssembly, occlusionBackOff: false });
      await manager.bakeOccluders();
      contenders.push(() => cullTimeOf(stage, manager, poses));
      stage.drop();
    }
    const [script, kernel] = race(9, contenders);
    rows.push([level.name, script, kernel, script / kernel]);
  }
  table(["Level", "TypeScript", "WebAssembly", "Ratio"], rows);
  const ratio = mean(rows.map((row) => row[1])) / mean(rows.map((row) => row[2]));
  target(`the kernel makes the whole stage ${figure(ratio)}× faster in total (at least 1.5×)`, ratio >= 1.5);
}
