import { beforeAll, expect, test } from "@jest/globals";
import { describeInBrowser, useScriptPage } from "../../../../../test-support/browser.js";
import { CULLED_GRAPHS, SEE_THROUGH_GRAPHS } from "./graphs.js";
import type { PageApi } from "./page.js";

describeInBrowser("frame graphs on WebGL", () => testGraphs(false));
describeInBrowser("frame graphs on WebGPU", () => testGraphs(true));

function testGraphs(isWebGPU: boolean): void {
  const watched = useScriptPage(new URL("page.ts", import.meta.url));
  if (isWebGPU) beforeAll(() => watched.page.evaluate(() => (window as unknown as PageApi).useWebGpu()));

  async function expectSamePixels(name: string) {
    const result = await watched.page.evaluate(
      (name) => (window as unknown as PageApi).compare(name),
      name as Parameters<PageApi["compare"]>[0],
    );
    expect(result.isWebGPU).toBe(isWebGPU);
    expect(result.pixelsBetweenPoses).toBeGreaterThan(500);
    expect(result.changedPixels).toEqual(result.changedPixels.map(() => 0));
    return result;
  }

  test.each(Object.keys(CULLED_GRAPHS))("the same pixels from fewer draws: %s", async (name) => {
    const { stockDraws, culledDraws } = await expectSamePixels(name);
    expect(stockDraws.length).toBeGreaterThan(0);
    stockDraws.forEach((draws, task) => expect(culledDraws[task]).toBeLessThan(0.75 * draws));
  });

  test.each(Object.keys(SEE_THROUGH_GRAPHS))("the same pixels: %s", async (name) => {
    await expectSamePixels(name);
  });
}
