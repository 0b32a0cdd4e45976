import { beforeAll, expect, test } from "@jest/globals";
import { describeInBrowser, useScriptPage } from "../../../../../test-support/browser.js";
import { writeLampsGlb, writePaneGlb } from "./files.js";
import type { PageApi } from "./page.js";

const ROOM_COUNT = 30;

describeInBrowser("lights, shadows and other passes on WebGL", () => testLights(false));
describeInBrowser("lights, shadows and other passes on WebGPU", () => testLights(true));

function testLights(isWebGPU: boolean): void {
  const watched = useScriptPage(new URL("page.ts", import.meta.url), async () => ({
    "lamps.glb": await writeLampsGlb(ROOM_COUNT),
    "pane.glb": await writePaneGlb(),
  }));
  if (isWebGPU) beforeAll(() => watched.page.evaluate(() => (window as unknown as PageApi).useWebGpu()));

  const NAMES: Parameters<PageApi["compare"]>[0][] = [
    "a shadow through a door from a pillar out of view",
    "a point light's cube map",
    "a closed door",
    "a roof under a sun",
    "cascades",
    "a blurred exponential filter",
    "a PCSS filter",
    "two cameras, of which only the second sees the shadow",
    "a mirror that shows a shadow and a third room",
    "a mirror in a multi-material",
    "a screen that is drawn by hand",
    "a reflection probe",
    "glTF transmission",
  ];
  const RIGHT_HANDED_NAMES: typeof NAMES = [
    "a point light's cube map",
    "cascades",
    "a mirror that shows a shadow and a third room",
  ];

  test.each([
    ...NAMES.map((name) => [name, "left"] as const),
    ...RIGHT_HANDED_NAMES.map((name) => [name, "right"] as const),
  ])("the same pixels from fewer draws: %s, %s-handed", async (name, hand) => {
    const result = await watched.page.evaluate(
      (values) => (window as unknown as PageApi).compare(...values),
      [name, hand === "right"] as Parameters<PageApi["compare"]>,
    );
    const { roomCount, changedPixels, witnessPixels, stockDraws, culledDraws } = result;
    expect(result.isWebGPU).toBe(isWebGPU);
    expect(roomCount).toBe(5);
    expect(changedPixels).toEqual(changedPixels.map(() => 0));
    witnessPixels.forEach((pixels, i) => {
      expect(pixels).toBeGreaterThan(20);
      expect(culledDraws[i]).toBeLessThan(stockDraws[i]);
    });
  });

  const [NO_FILTER, EXPONENTIAL, BLURRED, PCF, PCSS] = [0, 1, 3, 6, 7];
  test.each([
    ["spot", NO_FILTER, "left", "patched"],
    ["spot", PCF, "right", "patched"],
    ["spot", EXPONENTIAL, "left", "patched"],
    ["sun", PCSS, "left", "patched"],
    ["spot", BLURRED, "left", "redrawn"],
    ["point", NO_FILTER, "left", "redrawn"],
  ] as const)(
    "still shadows keep the pixels: %s, filter %i, %s-handed, %s",
    async (kind, filter, hand, way) => {
      const result = await watched.page.evaluate(
        (values) => (window as unknown as PageApi).compareStill(...values),
        [kind, filter, hand === "right"] as Parameters<PageApi["compareStill"]>,
      );
      const { frames } = result;
      expect(result.isWebGPU).toBe(isWebGPU);
      expect(frames.filter(({ wrongPixels }) => wrongPixels > 0)).toEqual([]);
      const drawsWhen = (when: string) => frames.find(({ name }) => name === when)!.draws;
      expect([drawsWhen("still"), drawsWhen("the camera turns")]).toEqual([0, 0]);
      expect(drawsWhen("step")).toBeGreaterThan(0);
      if (way === "patched" && !isWebGPU) expect(drawsWhen("step")).toBeLessThanOrEqual(frames[1].draws / 2);
    },
  );

  test("confined lamps light their own rooms, and a second walk compiles no shader", async () => {
    const result = await watched.page.evaluate(() => (window as unknown as PageApi).walkPastLamps());
    expect(result.isWebGPU).toBe(isWebGPU);
    expect(result.codes).toEqual([]);
    expect(result.lightCount).toBe(2 * ROOM_COUNT);
    expect(result.floorColours).toHaveLength(ROOM_COUNT);
    result.floorColours.forEach((colour, i) => {
      const own = colour[i % 3];
      expect(own).toBeGreaterThan(100);
      expect(Math.max(colour[(i + 1) % 3], colour[(i + 2) % 3])).toBeLessThan(own / 2);
    });
    expect(result.compiled[0]).toBeGreaterThan(0);
    expect(result.compiled[1]).toBe(0);
    expect(result.changedPixels).toBe(0);
    const [culledDraws, stockDraws] = result.draws;
    expect(culledDraws).toBeLessThan(stockDraws / 2);
  }, 120_000);
}
