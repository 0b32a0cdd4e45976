import { RoomManager } from "@babylon-portals/core";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { frameTime, freezeMatrices } from "./frame-cost.js";
import { drawnNames, loadFile, type LevelFile, type LoadedFile } from "./level-files.js";
import { mean, race, timeOf } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import type { Pose } from "./scenes.js";

type Views = LevelFile["views"];

interface Result {
  readonly name: string;
  readonly visible: number;
  readonly drawn: number;
  readonly lost: string[];
  readonly frame: number;
  readonly stock: number;
}

/** How many times as fast as stock a frame must be, and how many times the visible meshes it may draw. */
const TARGETS: Record<string, [speedUp: number, draws: number] | undefined> = {
  "bim-clinic, inside": [12, 1.5],
  "bim-clinic, outside": [4, 2],
  "game-oa-czest1dm, inside": [12, 1.25],
};
const TIMED_BAKE = "bim-clinic";
const STILL_FRAMES = 20;

/** The time of a bake, and the longest that it kept the event loop waiting. */
export async function timeBake(manager: RoomManager): Promise<{ time: number; longest: number }> {
  const started = performance.now();
  let [last, longest] = [started, 0];
  const tick = (): void => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick);
  await manager.bakeOccluders();
  tick();
  clearInterval(timer);
  return { time: last - started, longest };
}

/** Every frame is a jump to another view. */
function measure(
  name: string,
  { stage }: LoadedFile,
  manager: RoomManager,
  views: Views,
  poses: Pose[],
): Result {
  manager.active = true;
  const lost: string[] = [];
  const drawn = poses.map((pose, i) => {
    stage.render(pose);
    const names = drawnNames(stage);
    lost.push(
      ...views[i]
        .visibleParts!.filter((part) => !names.has(part))
        .map((part) => `${name}, view ${i}: ${part}`),
    );
    return names.size;
  });
  const contender = (active: boolean) => (): number => ((manager.active = active), frameTime(stage, poses));
  const [stock, frame] = race(poses.length > 20 ? 7 : 21, [contender(false), contender(true)]);
  return {
    name,
    visible: mean(views.map((view) => view.visibleParts!.length)),
    drawn: mean(drawn),
    lost,
    frame,
    stock,
  };
}

/** Frames after the first of a view, against frames that are handed the same meshes. */
function stillAgainstFree({ stage, poses }: LoadedFile, manager: RoomManager): number {
  const { scene } = stage;
  const own = scene.getActiveMeshCandidates;
  const lists: { data: AbstractMesh[]; length: number }[] = [];
  const contender = (active: boolean) => (): number =>
    mean(
      poses.map((pose, i) => {
        manager.active = active;
        scene.getActiveMeshCandidates = active ? own : () => lists[i];
        stage.render(pose);
        const { data, length } = scene.getActiveMeshes();
        lists[i] ??= { data: data.slice(0, length), length };
        return frameTime(stage, Array<Pose>(STILL_FRAMES).fill(pose));
      }),
    );
  const [still, free] = race(5, [contender(true), contender(false)]);
  return still / free;
}

export async function benchModels(models: readonly LevelFile[]): Promise<void> {
  if (models.length === 0) return;
  heading("Models with no rooms, baked. Times are in milliseconds, and each frame is the first after a jump");
  const results: Result[] = [];
  const bakes: [string, number, number, number, number, number][] = [];
  for (const model of models) {
    const file = await loadFile(model, false);
    const manager = new RoomManager(file.stage.scene, { logDiagnostics: false });
    // The loader's last checks run from timers, and would count as a slice of the bake.
    await file.stage.scene.whenReadyAsync();
    const conversion = timeOf(() => manager.convert());
    const { time, longest } = await timeBake(manager);
    freezeMatrices(file.stage);
    await file.stage.warmUp(file.poses);
    for (const where of ["inside", "outside"]) {
      const isThere = (_: unknown, i: number): boolean =>
        (model.views[i].where === "outside") === (where === "outside");
      const views = model.views.filter(isThere);
      if (views.length > 0)
        results.push(measure(`${model.name}, ${where}`, file, manager, views, file.poses.filter(isThere)));
    }
    bakes.push([model.name, file.loadTime, conversion, time, longest, stillAgainstFree(file, manager)]);
    file.stage.drop();
  }
  table(
    ["Model", "Visible", "Drawn", "Lost", "Frame", "Stock", "Speed-up"],
    results.map(({ name, visible, drawn, lost, frame, stock }) => [
      name,
      visible,
      drawn,
      lost.length,
      frame,
      stock,
      stock / frame,
    ]),
  );
  table(
    ["Model", "Load", "Conversion", "Bake", "Longest slice", "A still view, against the free frame"],
    bakes,
  );

  for (const loss of results.flatMap(({ lost }) => lost)) console.log(`Lost in ${loss}`);
  target(
    "nothing visible is lost",
    results.every(({ lost }) => lost.length === 0),
  );
  for (const { name, visible, drawn, frame, stock } of results) {
    const [speedUp, draws] = TARGETS[name] ?? [];
    if (!speedUp || !draws) continue;
    target(
      `${name} is ${figure(stock / frame)}× faster than stock (at least ${speedUp}×)`,
      stock / frame >= speedUp,
    );
    target(
      `it draws ${figure(drawn / visible)}× the visible meshes (at most ${draws}×)`,
      drawn / visible <= draws,
    );
  }
  for (const [name, load, conversion, time, longest, still] of bakes.filter(
    ([name]) => name === TIMED_BAKE,
  )) {
    target(`a still view of ${name} takes ${figure(still)}× the free frame (at most 1.5×)`, still <= 1.5);
    const share = (conversion + time) / load;
    target(`converting and baking it take ${figure(share)}× its load (at most 1.5×)`, share <= 1.5);
    target(`the longest slice takes ${figure(longest)} ms (at most 50)`, longest <= 50);
    target(
      `a conversion that the bake has to make takes ${figure(conversion)} ms more (at most 50)`,
      conversion <= 50,
    );
  }
}
