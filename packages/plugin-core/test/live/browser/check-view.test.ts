import { expect, test } from "@jest/globals";
import { describeInBrowser, useScriptPage } from "../../../../../test-support/browser.js";
import type { PageApi } from "./check-view-page.js";

describeInBrowser("checkView", () => {
  const watched = useScriptPage(new URL("check-view-page.ts", import.meta.url));

  async function check(name: Parameters<PageApi["check"]>[0]) {
    const result = await watched.page.evaluate((name) => (window as unknown as PageApi).check(name), name);
    const { expectedPixels } = result;
    expect(result).toMatchObject({
      differingPixels: expectedPixels,
      maskedPixels: expectedPixels,
      unstablePixels: 0,
    });
    return { ...result, names: result.lost.map((lost) => lost.name) };
  }

  test("a sealed level loses nothing", async () => {
    expect(await check("sealed")).toMatchObject({ differingPixels: 0, lost: [], unattributedPixels: 0 });
  });

  test.each(["closed portal", "hole with no portal"] as const)(
    "a %s loses what shows through it",
    async (name) => {
      const { lost, names, unattributedPixels } = await check(name);
      expect(lost.find((each) => each.name === "table")?.reason).toBe("room-not-seen");
      expect(names).toContain("desk");
      expect(names).not.toContain("stove");
      expect(names).not.toContain("safe");
      expect(unattributedPixels).toBe(0);
      const counts = lost.map(({ pixelCount }) => pixelCount);
      expect(counts).toEqual([...counts].sort((a, b) => b - a));
    },
  );

  test("a placed occluder loses the mesh behind it, at the right place", async () => {
    const { lost, differingPixels, width, height } = await check("placed occluder");
    expect(lost).toMatchObject([{ name: "table", reason: "occluded", pixelCount: differingPixels }]);
    // The table is straight ahead, and below the eye.
    const { bounds } = lost[0];
    expect(Math.abs(bounds.x + bounds.width / 2 - width / 2)).toBeLessThanOrEqual(1);
    expect(bounds.y).toBeGreaterThan(height / 2);
    expect(bounds.width * bounds.height).toBeGreaterThanOrEqual(differingPixels);
    expect(bounds.width * bounds.height).toBeLessThan(1.5 * differingPixels);
  });

  test("both a pane of glass and the mesh behind it are named", async () => {
    expect((await check("behind lost glass")).names).toEqual(expect.arrayContaining(["pane", "table"]));
  });

  test("a mesh that shows only by its glow is named", async () => {
    expect((await check("only a glow")).names).toContain("table");
  });

  test("a lost shadow is reported with no mesh", async () => {
    const { lost, differingPixels, unattributedPixels } = await check("only a shadow");
    expect(differingPixels).toBeGreaterThan(0);
    expect([lost, unattributedPixels]).toEqual([[], differingPixels]);
  });

  test("in a render loop, nothing advances during the check, and all goes on after it", async () => {
    const result = await watched.page.evaluate(() => (window as unknown as PageApi).checkWhileRunning());
    expect(result).toMatchObject({ differingPixels: 0, unstablePixels: 0, after: result.before });
    result.later.forEach((value, i) => expect(value).not.toBe(result.after[i]));
  });

  test.each([
    [true, false],
    [false, false],
    [true, true],
    [false, true],
  ])(
    "the manager, the scene and the canvas are restored (active: %s, throws: %s)",
    async (active, throws) => {
      const result = await watched.page.evaluate(
        ([active, throws]) => (window as unknown as PageApi).checkAndRestore(active, throws),
        [active, throws],
      );
      const outcome = throws ? "The app failed." : "found a loss";
      expect(result).toEqual({ outcome, active, changedPixels: 0, hasProvider: true, callbacks: 1 });
    },
  );

  test("it says why it cannot check", async () => {
    expect(await watched.page.evaluate(() => (window as unknown as PageApi).errors())).toEqual([
      expect.stringContaining("NullEngine"),
      expect.stringContaining("needs a camera"),
      expect.stringContaining("not ready"),
    ]);
  });
});
