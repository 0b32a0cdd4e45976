// Does what apps do to two scenes, one with the plugin and one without, and demands the same pixels from both.
//
//   ENTRY="wall: hidden"   only the entries whose names contain this, and no sequences
//   LEVEL=found            only that level
//   SEEDS=20               more sequences on each level; with ENTRY, more sites for each entry
//   SEED=7                 the first seed. With SEEDS=1, it repeats one run
//   CULLING=off            switches the manager off: a failure is then a fault of the test itself
import { expect, test } from "@jest/globals";
import { describeInBrowser, useScriptPage } from "../../../../../test-support/browser.js";
import { seeds } from "../../support/random.js";
import { LEVELS as ALL_LEVELS } from "./building.js";
import { CHANGES } from "./changes/table.js";
import type { Outcome, PageApi } from "./differential-page.js";

const { ENTRY, LEVEL, SEEDS, SEED, CULLING } = process.env;
const LEVELS = ALL_LEVELS.filter((level) => level === (LEVEL ?? level));
const isCulling = CULLING !== "off";
const ENTRY_SEEDS = seeds(ENTRY ? Number(SEEDS ?? 1) : 1, Number(SEED ?? 1));
const SEQUENCE_SEEDS = seeds(Number(SEEDS ?? 2), Number(SEED ?? 1));
const TIMEOUT = 120_000;

/** A test stops at its first failure, since finding the lost meshes takes many frames. */
function passed(outcome: Outcome): Outcome {
  if (outcome.failure) throw new Error(outcome.failure);
  return outcome;
}

function expectCulling(outcomes: Outcome[]): void {
  expect(outcomes.some(({ culledCount }) => culledCount > 0)).toBe(isCulling);
}

describeInBrowser("a live scene has the same pixels with the plugin as without it", () => {
  const watched = useScriptPage(new URL("differential-page.ts", import.meta.url));

  test.each(
    CHANGES.filter(({ name }) => name.includes(ENTRY ?? "")).map((change) => [change.name, change] as const),
  )(
    "%s",
    async (name, { alsoBeforeConversion, mayNotShow }) => {
      const outcomes: Outcome[] = [];
      for (const seed of ENTRY_SEEDS)
        for (const level of LEVELS)
          for (const isEarly of alsoBeforeConversion ? [false, true] : [false])
            outcomes.push(
              passed(
                await watched.page.evaluate((values) => (window as unknown as PageApi).runAlone(...values), [
                  { level, seed, isCulling },
                  name,
                  isEarly,
                ] as Parameters<PageApi["runAlone"]>),
              ),
            );
      expectCulling(outcomes);
      // At the one site that a single level gives it, a change may well not show.
      if (!mayNotShow && !LEVEL) expect(outcomes.map(({ didShow }) => didShow)).toContain(true);
    },
    TIMEOUT * ENTRY_SEEDS.length,
  );

  if (ENTRY) return;
  test.each(LEVELS)("the level %s with no changes", async (level) => {
    const run = { level, seed: SEQUENCE_SEEDS[0], isCulling };
    expectCulling([
      passed(await watched.page.evaluate((run) => (window as unknown as PageApi).runUnchanged(run), run)),
    ]);
  });

  test.each(SEQUENCE_SEEDS)(
    "random sequences of seed %i",
    async (seed) => {
      const outcomes: Outcome[] = [];
      for (const level of LEVELS)
        outcomes.push(
          passed(
            await watched.page.evaluate((run) => (window as unknown as PageApi).runSequence(run), {
              level,
              seed,
              isCulling,
            }),
          ),
        );
      expectCulling(outcomes);
      expect(outcomes.map(({ didShow }) => didShow)).toContain(true);
    },
    TIMEOUT,
  );
});
