import { RoomManager } from "@babylon-portals/core";
import { loadLevel } from "@babylon-portals/core/loader";
import { readFileSync } from "node:fs";
import { drawnNames, largestOf, loadFile, type LevelFile, type LoadedFile } from "./level-files.js";
import { mean, median, timeOf } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import { Stage } from "./scenes.js";

export interface Outcome {
  readonly drawn: number;
  /** Over the views that do not see past the author's portals. */
  readonly lost: string[];
}

export function judgeViews(level: LevelFile, { stage, poses }: LoadedFile, manager: RoomManager): Outcome {
  const lost: string[] = [];
  const counts = level.views.map(({ visible, leaky }, view) => {
    stage.render(poses[view]);
    const drawn = drawnNames(stage);
    for (const name of leaky ? [] : visible.filter((mesh) => !drawn.has(mesh))) {
      lost.push(`${level.name}, view ${view}: ${manager.explain(stage.scene.getMeshByName(name)!).message}`);
    }
    return drawn.size;
  });
  return { drawn: mean(counts), lost };
}

async function cullViews(level: LevelFile, rightHanded: boolean): Promise<Outcome> {
  const file = await loadFile(level, rightHanded);
  const manager = new RoomManager(file.stage.scene);
  manager.convert();
  const outcome = judgeViews(level, file, manager);
  file.stage.drop();
  return outcome;
}

export async function benchRealLevels(levels: readonly LevelFile[]): Promise<void> {
  heading("Real levels: mean meshes per view, left- / right-handed");
  if (levels.length === 0)
    return console.log("Skipped: give a folder of levels, as in `npm run bench -- FOLDER`.");
  const results = [];
  for (const level of levels)
    results.push({ level, both: [await cullViews(level, false), await cullViews(level, true)] });
  table(
    ["Level", "Visible", "Drawn", "Textbook", "Frustum", "Lost", "Sealed"],
    results.map(({ level, both }) => [
      level.name,
      level.mean.visible,
      both.map(({ drawn }) => figure(drawn)).join(" / "),
      level.mean.textbook,
      level.mean.frustum,
      both.map(({ lost }) => lost.length).join(" / "),
      level.isSealed ? "yes" : "no",
    ]),
  );
  for (const { both } of results)
    for (const loss of new Set(both.flatMap(({ lost }) => lost))) console.log(`Lost in ${loss}`);
  const sealed = results.filter(({ level }) => level.isSealed);
  const holdsOnAll = (check: (outcome: Outcome, level: LevelFile) => boolean): boolean =>
    sealed.every(({ level, both }) => both.every((outcome) => check(outcome, level)));
  target(
    "nothing visible is lost on a sealed level",
    holdsOnAll(({ lost }) => lost.length === 0),
  );
  target(
    "no more is drawn there than by the textbook walk",
    holdsOnAll(({ drawn }, level) => drawn <= level.mean.textbook),
  );
}

/** The largest level, first thing in a new process, as an app would meet it; and again once the code is compiled. */
export async function benchConversion(levels: readonly LevelFile[]): Promise<void> {
  const level = largestOf(levels);
  if (!level) return;
  heading(`Conversion of ${level.name}, in milliseconds`);
  const rows: [string, number, number, number][] = [];
  for (const run of ["First", "Second", "Third"]) {
    const { stage, loadTime } = await loadFile(level, false);
    const convertTime = timeOf(() => new RoomManager(stage.scene).convert());
    rows.push([run, loadTime, convertTime, convertTime / loadTime]);
    stage.drop();
  }
  table(["Run", "Load", "Convert", "Ratio"], rows);
  target(
    "it converts faster than it loads, in every run",
    rows.every((row) => row[3] < 1),
  );
  target(
    "it converts in at most 0.4 of its load, in every run",
    rows.every((row) => row[3] <= 0.4),
  );
}

/** How long `loadLevel` holds the page at a time while it converts the largest level. */
export async function benchSlices(levels: readonly LevelFile[]): Promise<void> {
  const level = largestOf(levels);
  if (!level) return;
  heading(`The slices in which loadLevel converts ${level.name}, in milliseconds`);
  const stage = new Stage();
  const times: number[] = [];
  await loadLevel(readFileSync(level.path), stage.scene, {
    onProgress: ({ stage: step }) => step === "convert" && times.push(performance.now()),
  });
  stage.drop();
  const [first, ...slices] = times.slice(1).map((time, i) => time - times[i]);
  table(
    ["Adding to the scene, and the first", "Others", "Median", "Longest"],
    [[first, slices.length, median(slices), Math.max(...slices)]],
  );
}
