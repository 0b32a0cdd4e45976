import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { describeInBrowser } from "../../../../test-support/browser.js";
import { faultyGlb } from "../sample-files.js";
import { advance, drop, openDemo, SLOW, useDemoSite } from "./driver.js";
import { compareWithoutSpecks } from "./pixels.js";

const TOUR_STOPS = 22;
/** How far open every door is put, stop by stop. Null leaves them to the camera and the robots. */
const DOOR_SETTINGS = [null, 0.5, null, 0, 1];
/** How many comparisons may be drawn a second time. */
const SPECKS_ON_TOUR = 2;

/** The figures of one row of the table: with culling on, and off. */
async function figuresOf(page, label) {
  const cells = await page.locator("#stats tr", { hasText: label }).locator("td").allTextContents();
  return cells.map((text) => Number(text.replace(",", "")));
}

function testTour(getDemo, isWebGPU) {
  test(
    "draws the same pixels along the tour with culling on and off, from far fewer meshes",
    async () => {
      const { page } = getDemo();
      expect(await page.evaluate(() => demo.engine.isWebGPU)).toBe(isWebGPU);
      const stops = [];
      // The engines stop at different places, to cover more of the tour between them.
      for (let stop = 0; stop < TOUR_STOPS; stop++) {
        const share = (stop + (isWebGPU ? 0.5 : 0)) / TOUR_STOPS;
        stops.push(await compareWithoutSpecks(page, share, DOOR_SETTINGS[stop % DOOR_SETTINGS.length]));
      }

      const total = (figure, mode) => stops.reduce((sum, stop) => sum + stop[figure][mode], 0);
      expect(stops.filter((stop) => stop.differing > 0)).toEqual([]);
      expect(stops.filter((stop) => stop.isSpeck).length).toBeLessThanOrEqual(SPECKS_ON_TOUR);
      expect(stops.filter((stop) => stop.colours < 500)).toEqual([]);
      expect(stops.filter((stop) => stop.robots > 0).length).toBeGreaterThan(TOUR_STOPS / 4);
      for (const state of ["shut", "half open", "open"])
        expect(stops.filter((stop) => stop.doors.includes(state)).length).toBeGreaterThan(2);
      expect(total("meshes", "on")).toBeLessThan(total("meshes", "off") / 8);
      expect(total("drawCalls", "on")).toBeLessThan(total("drawCalls", "off") / 4);
    },
    SLOW,
  );

  test("has made no outside request and logged no error", () => {
    expect(getDemo().outsideRequests).toEqual([]);
    expect(getDemo().errors).toEqual([]);
  });
}

describeInBrowser("the demo's manor", () => {
  useDemoSite();

  describe("on WebGPU", () => {
    let opened;
    beforeAll(async () => (opened = await openDemo("webgpu")), SLOW);
    afterAll(() => opened?.page.close());
    testTour(() => opened, true);
  });

  // Loading the manor is slow in software, so these share a page.
  describe("on WebGL2", () => {
    let opened, page;
    beforeAll(async () => ({ page } = opened = await openDemo("webgl2")), SLOW);
    testTour(() => opened, false);

    test(
      "shows the cost of a frame with culling on and off, with no key pressed",
      async () => {
        await advance(page, 7);
        const [on, off] = await figuresOf(page, "Draw calls");
        expect(on).toBeGreaterThan(0);
        expect(off).toBeGreaterThan(on);
        expect(await figuresOf(page, "Frames a second")).toEqual([4, 4]);
        expect(await page.evaluate(() => demo.stage.manager.active)).toBe(true);
      },
      SLOW,
    );

    test("gives every control a tooltip, and links to the manual", async () => {
      const bare = await page.$$eval("button, a, .switch", (all) =>
        all.filter(({ title }) => !title).map(({ outerHTML }) => outerHTML),
      );
      expect(bare).toEqual([]);
      expect(await page.getAttribute("#manual", "href")).toBe("manual/index.html");
    });

    test(
      "orbits the manor, and draws the same pixels with its upper storey hidden",
      async () => {
        const shown = () =>
          page.evaluate(() => demo.stage.scene.meshes.filter((mesh) => mesh.isVisible).length);
        const place = () => page.evaluate(() => demo.stage.camera.position.asArray());
        const [whole, inside] = [await shown(), await place()];
        await page.keyboard.press("o");
        await page.waitForFunction(() => demo.stage.manager.bakedOccluderCount > 0, null, {
          polling: 200,
          timeout: SLOW,
        });
        await advance(page, 1);
        expect(await page.locator("#storeys button").allTextContents()).toEqual(["1", "2", "All"]);
        await page.locator("#storeys button").first().click();
        expect(await shown()).toBeLessThan(0.6 * whole);
        const { differing, colours } = await compareWithoutSpecks(page, null);
        expect(differing).toBe(0);
        expect(colours).toBeGreaterThan(500);

        await page.keyboard.press("o");
        expect([await shown(), await place()]).toEqual([whole, inside]);
        expect(await page.evaluate(() => demo.stage.manager.bakedOccluderCount)).toBe(0);
        await advance(page, 1);
        expect(await page.isEnabled("#merge")).toBe(true);
      },
      SLOW,
    );

    test(
      "merges the rooms by its switch, for fewer draws, and takes that back",
      async () => {
        const draws = () => page.evaluate(() => demo.stage.render().drawCalls);
        const isMerged = () => demo.stage.scene.meshes.some(({ name }) => name.includes(" merged "));
        const before = await draws();
        await page.keyboard.press("m");
        await page.waitForFunction(isMerged, null, { polling: 200, timeout: SLOW });
        await page.evaluate(() => demo.stage.scene.whenReadyAsync());
        expect(await draws()).toBeLessThan(before * 0.75);
        await page.keyboard.press("m");
        expect([await page.evaluate(isMerged), await draws()]).toEqual([false, before]);
      },
      SLOW,
    );

    test("ends the tour when a key is pressed, and stops the walk at a wall", async () => {
      expect(await page.isChecked("#tour")).toBe(true);
      await page.keyboard.down("w");
      await advance(page, 1);
      expect(await page.isChecked("#tour")).toBe(false);

      // In the yard, facing the bare wall between two windows. Its face is at z = 15.15.
      await page.evaluate(() => {
        demo.stage.camera.position.set(-24, 1.65, 16.4);
        demo.stage.camera.rotation.set(0, Math.PI, 0);
        demo.stage.pilot.touring = false;
      });
      const [, , z] = await advance(page, 8);
      await page.keyboard.up("w");
      expect(z).toBeGreaterThan(15.35);
      expect(z).toBeLessThan(15.55);
    });

    test("explains a file that is not a level, and keeps the current one", async () => {
      await drop(page, "notes.glb", Buffer.from("These are not the bytes of a glTF file."));
      expect(await page.isVisible("#failure")).toBe(true);
      expect(await page.textContent("#failure p")).toMatch(/^Could not open notes\.glb\. \S/);
      await advance(page, 1);
      expect(await page.textContent("#rooms-visible")).toMatch(/of 96 rooms/);
      expect(await page.textContent("#robots-awake")).toMatch(/^\d+ of 25 robots awake$/);
    });

    test(
      "leaves its robots behind when another level is opened",
      async () => {
        await drop(page, "cell.glb", await faultyGlb());
        await advance(page, 1);
        expect(await page.evaluate(() => demo.stage.household)).toBeNull();
        expect(await page.isVisible("#robots-awake")).toBe(false);
      },
      SLOW,
    );
  });
});
