import { expect, test } from "@jest/globals";
import { describeInBrowser, useScriptPage } from "../../../../../test-support/browser.js";

describeInBrowser("a lightmap in a browser", () => {
  const opened = useScriptPage(new URL("lightmap-page.ts", import.meta.url));

  test.each(["standard", "pbr"])(
    "lights a %s material once, adds to other lights, merges and is taken back",
    async (kind) => {
      const { before, baked, withTorch, merged, mergedCount, after } = await opened.page.evaluate(
        (given) => window.lightTiles(given),
        kind,
      );
      // With a range of 4, sRGB 136 is a light of 1, which shows a colour as it is.
      expect(Math.abs(baked[0] - 128)).toBeLessThanOrEqual(3);
      expect(Math.abs(baked[2] - 64)).toBeLessThanOrEqual(3);
      expect([baked[1], baked[3]]).toEqual([baked[0], before[3]]);
      withTorch.forEach((red, i) => expect(red).toBeGreaterThan(baked[i] + 5));
      expect([mergedCount, merged]).toEqual([2, baked]);
      expect(after).toEqual(before);
    },
  );

  test("says what is missing", async () => {
    expect(await opened.page.evaluate(() => window.failures())).toEqual([
      expect.stringMatching(/^No mesh has lightmap UVs/),
      expect.stringMatching(/^"tile" is on page 0/),
      expect.stringMatching(/could not be loaded/),
    ]);
    opened.errors.length = 0;
  });
});
