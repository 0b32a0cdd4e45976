import { findRooms, mergeRoomsAsync, splitMeshes } from "@babylon-portals/core";
import { auditLevel } from "@babylon-portals/core/audit";
import { describe, expect, test } from "@jest/globals";
import { useSteppedClock } from "../support/clock.js";
import { convertLevel } from "../support/converted.js";
import { flat } from "../support/levels/samples.js";

const TIED_TO_THE_LEVEL = {
  splitMeshes,
  findRooms,
  bakeOccluders: (manager, options) => manager.bakeOccluders(options),
  auditLevel: (manager, options) => auditLevel(manager, { viewpointsPerRoom: 1, ...options }),
};
const ABORTABLE = {
  ...TIED_TO_THE_LEVEL,
  mergeRoomsAsync,
  "pvs.buildAsync": (manager, options) => manager.pvs.buildAsync(options),
};

// A failing match would print the whole scene, to which the results refer.
const outcomeOf = (work) =>
  work.then(
    () => "resolved",
    (error) => error.message,
  );

describe.each([
  ["fits into one slice", 0],
  ["pauses after each step", 100],
])("work that %s", (_, milliseconds) => {
  useSteppedClock(milliseconds);

  test.each(Object.entries(ABORTABLE))(
    "%s rejects if it is aborted right after the call",
    async (_, start) => {
      const controller = new AbortController();
      const work = start(convertLevel(flat()).manager, { signal: controller.signal });
      controller.abort(new Error("Stopped."));
      expect(await outcomeOf(work)).toBe("Stopped.");
    },
  );

  describe.each(Object.entries(TIED_TO_THE_LEVEL))("%s", (_, start) => {
    test("rejects if the level is cleared right after the call", async () => {
      const { manager } = convertLevel(flat());
      const work = start(manager, {});
      manager.clear();
      expect(await outcomeOf(work)).toMatch(/cleared/);
    });

    test("rejects if the level is cleared when it first reports progress", async () => {
      const { manager } = convertLevel(flat());
      const work = start(manager, { onProgress: () => manager.clear() });
      expect(await outcomeOf(work)).toMatch(/cleared/);
    });
  });
});
