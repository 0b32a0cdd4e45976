import { findRooms, RoomManager } from "@babylon-portals/core";
import { loadCampus } from "./campus.js";
import { frameTime, freezeMatrices } from "./frame-cost.js";
import {
  drawnNames,
  largestOf,
  loadFile,
  withoutRooms,
  type LevelFile,
  type LoadedFile,
} from "./level-files.js";
import { heldBytes, mean, race } from "./measure.js";
import { judgeViews } from "./real-levels.js";
import { figure, heading, table, target } from "./report.js";

const OPTIONS = { logDiagnostics: false };

async function find({
  stage,
}: LoadedFile): Promise<{ manager: RoomManager; counts: number[]; seconds: number }> {
  const manager = new RoomManager(stage.scene, OPTIONS);
  await stage.scene.whenReadyAsync();
  const started = performance.now();
  const { rooms, portals } = await findRooms(manager);
  const counts = [rooms.length, rooms.filter(({ isClosed }) => isClosed).length, portals.length];
  return { manager, counts, seconds: (performance.now() - started) / 1000 };
}

export async function benchFoundLevels(levels: readonly LevelFile[]): Promise<void> {
  if (levels.length === 0) return;
  heading("Rooms found in the levels, with names and portals removed: mean meshes per view");
  const rows: (string | number)[][] = [];
  const lost: string[] = [];
  const ratios: [string, number][] = [];
  for (const level of levels) {
    const file = await loadFile(level, false, await withoutRooms(level));
    const { manager, counts, seconds } = await find(file);
    const [byRooms, withOccluders] = [false, true].map((occlusionCulling) => {
      manager.configure({ occlusionCulling, occlusionBackOff: false });
      return judgeViews(level, file, manager);
    });
    lost.push(...byRooms.lost, ...withOccluders.lost);
    rows.push([level.name, ...counts, seconds, level.mean.textbook, byRooms.drawn, withOccluders.drawn]);
    if (level.name.startsWith("freedoom")) ratios.push([level.name, byRooms.drawn / level.mean.textbook]);
    file.stage.drop();
  }
  table(["Level", "Rooms", "Closed", "Portals", "Seconds", "Textbook", "Drawn", "With occluders"], rows);
  for (const loss of lost) console.log(`Lost in ${loss}`);
  target("nothing visible is lost, with occluders or without", lost.length === 0);
  for (const [name, ratio] of ratios)
    target(`${name} draws ${figure(ratio)}× the textbook walk (at most 1.5×)`, ratio <= 1.5);
}

export async function benchFoundModels(models: readonly LevelFile[]): Promise<void> {
  if (models.length === 0) return;
  heading("Rooms found in the models. Frames are in milliseconds, and each is the first after a jump");
  const rows: [string, ...number[]][] = [];
  let [lostCount, worst] = [0, 0];
  for (const model of models) {
    const [file, twin] = [await loadFile(model, false), await loadFile(model, false)];
    const { manager, counts, seconds } = await find(file);
    await new RoomManager(twin.stage.scene, OPTIONS).bakeOccluders();
    for (const { stage, poses } of [file, twin]) {
      freezeMatrices(stage);
      await stage.warmUp(poses);
    }
    const [found, baked] = race(
      15,
      [file, twin].map(
        ({ stage, poses }) =>
          () =>
            frameTime(stage, poses),
      ),
    );
    const drawn = [false, true].map((occlusionCulling) => {
      manager.configure({ occlusionCulling, occlusionBackOff: false });
      return mean(
        file.poses.map((pose, i) => {
          file.stage.render(pose);
          const names = drawnNames(file.stage);
          lostCount += model.views[i].visibleParts!.filter((part) => !names.has(part)).length;
          return names.size;
        }),
      );
    });
    worst = Math.max(worst, found / baked);
    rows.push([model.name, ...counts, (1000 * seconds) / file.loadTime, ...drawn, found, baked]);
    for (const { stage } of [file, twin]) stage.drop();
  }
  table(
    [
      "Model",
      "Rooms",
      "Closed",
      "Portals",
      "Time over load",
      "Drawn",
      "With occluders",
      "Frame",
      "Baked alone",
    ],
    rows,
  );
  target("nothing visible is lost, with occluders or without", lostCount === 0);
  target(`the worst frame takes ${figure(worst)}× that of baked occluders alone (at most 1×)`, worst <= 1);
  const { name } = largestOf(models)!;
  const share = rows.find((row) => row[0] === name)![4];
  target(`${name} takes ${figure(share)}× its load (under 15×)`, share < 15);
}

export async function benchFoundCampus(models: readonly LevelFile[]): Promise<void> {
  const model = largestOf(models);
  if (!model) return;
  heading(`Rooms found in ${model.name}, once and ten times over`);
  const rows: number[][] = [];
  for (const copies of [1, 10]) {
    const file = await loadCampus(model, copies);
    const before = await heldBytes();
    let peak = before;
    const timer = setInterval(
      () => (peak = Math.max(peak, process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers)),
      200,
    );
    const { counts, seconds } = await find(file);
    clearInterval(timer);
    rows.push([copies, ...counts, seconds, (peak - before) / 1e6]);
    file.stage.drop();
  }
  table(["Copies", "Rooms", "Closed", "Portals", "Seconds", "Most megabytes added"], rows);
  const growth = rows[1][4] / rows[0][4];
  target(`ten times the size takes ${figure(growth)}× the time (at most 15×)`, growth <= 15);
}
