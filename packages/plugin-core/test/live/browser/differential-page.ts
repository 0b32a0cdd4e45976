import { Random } from "../../support/random.js";
import { type LevelName, LEVELS, PARTITIONS } from "./building.js";
import type { Change, Undo } from "./changes/change.js";
import { CHANGES } from "./changes/table.js";
import { countDifferences } from "./screen.js";
import { randomPose, randomSite, type Site } from "./sites.js";
import { Mismatch, Twins } from "./twins.js";

export interface Run {
  readonly level: LevelName;
  readonly seed: number;
  /** False switches the manager off, to show that the test itself makes no differences. */
  readonly isCulling: boolean;
}

export interface Outcome {
  /** The seed, the steps and the lost meshes; null if all pictures were the same. */
  readonly failure: string | null;
  readonly culledCount: number;
  /** Whether a change altered the picture. */
  readonly didShow: boolean;
}

const UNCHANGED_POSES = 100;
const SEQUENCE_STEPS = 14;
const MOST_CHANGES_AT_ONCE = 4;

/** `script` says whether a change altered the picture. */
async function run({ level, seed }: Run, script: (twins: Twins) => Promise<boolean>): Promise<Outcome> {
  const twins = new Twins(level);
  try {
    const didShow = await script(twins);
    return { failure: null, culledCount: twins.culledCount, didShow };
  } catch (error) {
    const what = error instanceof Mismatch ? error.message : (error as Error).stack;
    const failure = [`Level "${level}", seed ${seed}:`, ...twins.steps, what].join("\n  ");
    return { failure, culledCount: twins.culledCount, didShow: false };
  } finally {
    twins.dispose();
  }
}

/** Makes one change and undoes it. */
function runAlone(options: Run, name: string, isBeforeConversion: boolean): Promise<Outcome> {
  const { level, seed, isCulling } = options;
  const change = CHANGES.find((each) => each.name === name)!;
  // Each change gets a site of its own, which stays the same when the table grows.
  const random = new Random(
    [...`${name} ${level}`].reduce((hash, c) => (hash * 31 + c.charCodeAt(0)) | 0, seed),
  );
  const site = randomSite(level, random.pick(PARTITIONS), random);
  return run(options, async (twins) => {
    const undoEarly = isBeforeConversion ? twins.apply(change, site) : null;
    await twins.convert(isCulling);
    const before = await twins.compare(site.pose);
    const undo = undoEarly ?? twins.apply(change, site);
    const during = await twins.compare(site.pose);
    await twins.compare(randomPose(level, random, site.pose.target));
    undo();
    await twins.compare(site.pose);
    return countDifferences(before, during) > 0;
  });
}

/** Makes and undoes random changes. Those in force at one time have no wall and no prop in common. */
function runSequence(options: Run): Promise<Outcome> {
  const { level, seed, isCulling } = options;
  const random = new Random(seed * LEVELS.length + LEVELS.indexOf(level));
  const inForce: { change: Change; site: Site; undo: Undo }[] = [];
  const freeSite = (): Site => {
    const site = randomSite(level, random.pick(PARTITIONS), random);
    const isTaken = inForce.some(
      (each) => each.site.partition === site.partition || each.site.prop === site.prop,
    );
    return isTaken ? freeSite() : site;
  };
  return run(options, async (twins) => {
    await twins.convert(isCulling);
    let didShow = false;
    for (let step = 0; step < SEQUENCE_STEPS; step++) {
      // Changes are undone in reverse order, so that each puts back the state that it found.
      const ending = random.chance(inForce.length / MOST_CHANGES_AT_ONCE) ? inForce.pop() : undefined;
      const site = ending?.site ?? freeSite();
      const before = await twins.compare(random.chance(0.7) ? site.pose : randomPose(level, random));
      if (ending) {
        ending.undo();
      } else {
        const change = random.pick(
          CHANGES.filter((each) => !each.onlyAlone && !inForce.some((other) => other.change === each)),
        );
        inForce.push({ change, site, undo: twins.apply(change, site) });
      }
      const after = await twins.compare(site.pose);
      didShow ||= countDifferences(before, after) > 0;
      await twins.compare(randomPose(level, random, random.chance(0.5) ? site.pose.target : undefined));
    }
    return didShow;
  });
}

/** Changes nothing. If this fails, the level leaks, and the failures of other runs mean little. */
function runUnchanged(options: Run): Promise<Outcome> {
  const { level, seed, isCulling } = options;
  const random = new Random(seed);
  return run(options, async (twins) => {
    await twins.convert(isCulling);
    for (let i = 0; i < UNCHANGED_POSES; i++) await twins.compare(randomPose(level, random));
    return false;
  });
}

const api = { runUnchanged, runAlone, runSequence };
Object.assign(window, api);

export type PageApi = typeof api;
