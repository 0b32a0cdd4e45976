import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { benchAudit } from "./audit.js";
import { benchCampus } from "./campus.js";
import { benchChromium } from "./chromium.js";
import { benchEditing } from "./editing.js";
import { benchEvening } from "./evening.js";
import { benchFoundManor, benchFoundSpaces } from "./finding-truth.js";
import { benchFoundCampus, benchFoundLevels, benchFoundModels } from "./finding.js";
import { benchFrameCost } from "./frame-cost.js";
import { listLevels } from "./level-files.js";
import { benchMergedTour } from "./merging.js";
import { benchMemory } from "./memory.js";
import { benchBakedAlone, benchBakedWithRooms, benchKernel, benchOpenScene } from "./occlusion.js";
import { benchModels } from "./models.js";
import { benchPvs } from "./pvs.js";
import { benchConversion, benchRealLevels, benchSlices } from "./real-levels.js";
import { missedTargets } from "./report.js";
import { benchDisabledCharacters, benchRoamers } from "./roamers.js";
import { benchShadows } from "./shadows.js";
import { benchSplitting } from "./splitting.js";
import { benchStreaming } from "./streaming.js";
import { benchThreads } from "./threads.js";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { only: { type: "string" } } });
const folder = positionals.at(0);
const files = folder ? listLevels(resolve(process.env.INIT_CWD ?? "", folder)) : [];
const models = files.filter(({ views }) => views.every((view) => view.where !== undefined));
const levels = files.filter((file) => !models.includes(file));

const SECTIONS: Record<string, () => Promise<void>> = {
  levels: () => benchRealLevels(levels),
  conversion: () => benchConversion(levels),
  models: () => benchModels(models),
  chromium: () => benchChromium(models),
  campus: () => benchCampus(models),
  slices: () => benchSlices(levels),
  "found-levels": () => benchFoundLevels(levels),
  "found-models": () => benchFoundModels(models),
  "found-spaces": () => benchFoundSpaces(models),
  "found-manor": benchFoundManor,
  "found-campus": () => benchFoundCampus(models),
  frames: benchFrameCost,
  memory: benchMemory,
  roamers: benchRoamers,
  characters: benchDisabledCharacters,
  streaming: benchStreaming,
  shadows: benchShadows,
  evening: benchEvening,
  editing: () => benchEditing(levels),
  pvs: () => benchPvs(levels),
  baked: () => benchBakedAlone(levels),
  "baked-rooms": () => benchBakedWithRooms(levels),
  open: benchOpenScene,
  tour: benchMergedTour,
  split: () => benchSplitting(models),
  kernel: () => benchKernel(levels),
  audit: () => benchAudit(levels),
  threads: () => benchThreads(levels),
};

if (values.only === undefined) {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
  // Each section gets a process of its own, so that none runs on another's heap or compiled code.
  for (const section of Object.keys(SECTIONS)) {
    try {
      execFileSync(process.execPath, [...process.execArgv, ...process.argv.slice(1), "--only", section], {
        stdio: "inherit",
      });
    } catch {
      process.exitCode = 1;
    }
  }
} else if (Object.hasOwn(SECTIONS, values.only)) {
  await SECTIONS[values.only]();
  process.exitCode = missedTargets() > 0 ? 1 : 0;
} else {
  console.error(`There is no section "${values.only}". Choose from: ${Object.keys(SECTIONS).join(", ")}.`);
  process.exitCode = 2;
}
