import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { describeInBrowser } from "../../../../test-support/browser.js";
import { advance, openDemo, SLOW, useDemoSite } from "./driver.js";
import { compareAt, compareWithoutSpecks } from "./pixels.js";

const HILL_STOPS = 8;
/** How many comparisons of one test may be drawn a second time. */
const SPECKS_IN_HILLS = 1;

describeInBrowser("the demo's small scenes", () => {
  useDemoSite();

  describe("the hills, which have no rooms", () => {
    let opened, page;
    beforeAll(async () => ({ page } = opened = await openDemo("webgl2", "hills")), SLOW);
    afterAll(() => opened?.page.close());
    const compare = (share) => compareWithoutSpecks(page, share);

    test(
      "draws the same pixels in the hills with culling on and off, from far fewer draws",
      async () => {
        const stops = [];
        for (let stop = 0; stop < HILL_STOPS; stop++) stops.push(await compare(stop / HILL_STOPS));
        const total = (figure, mode) => stops.reduce((sum, stop) => sum + stop[figure][mode], 0);
        expect(stops.filter((stop) => stop.differing > 0 || stop.colours < 500)).toEqual([]);
        expect(stops.filter((stop) => stop.isSpeck).length).toBeLessThanOrEqual(SPECKS_IN_HILLS);
        expect(total("meshes", "on")).toBeLessThan(total("meshes", "off") / 2);
        expect(total("drawCalls", "on")).toBeLessThan(total("drawCalls", "off") / 2);
      },
      SLOW,
    );

    test(
      "hides meshes behind the airship as it moves, and no pixel of them",
      async () => {
        const stops = [];
        for (const seconds of [0, 70]) {
          await page.evaluate((flown) => {
            const { stage } = demo;
            stage.animate(flown);
            const ship = stage.scene.getTransformNodeByName("airship");
            ship.computeWorldMatrix(true);
            stage.camera.position.copyFrom(ship.position.add(ship.right.scale(18))).y += 14;
            stage.camera.setTarget(ship.position);
            stage.manager.occluders[0].active = false;
          }, seconds);
          const without = await page.evaluate(() => demo.stage.render().meshes);
          await page.evaluate(() => (demo.stage.manager.occluders[0].active = true));
          const hidden = without - (await page.evaluate(() => demo.stage.render().meshes));
          expect(hidden).toBeGreaterThan(10);
          stops.push(await compare(null));
        }
        expect(stops.filter((stop) => stop.differing > 0)).toEqual([]);
        expect(stops.filter((stop) => stop.isSpeck).length).toBeLessThanOrEqual(SPECKS_IN_HILLS);
      },
      SLOW,
    );

    test(
      "shows the depth buffer in place of the map, and walks on the ground",
      async () => {
        await advance(page, 1);
        expect(await page.isVisible("#map-card")).toBe(false);
        expect(await page.isVisible("#own-model")).toBe(false);
        expect(await page.isVisible("#diagnostics")).toBe(false);
        expect(await page.textContent("#scenes [aria-pressed=true]")).toBe("Hills");
        expect(await page.textContent("#occluders-drawn")).toMatch(/^[1-9]\d+ occluders drawn$/);
        const shades = await page.$eval(
          "#depth",
          (canvas) =>
            new Set(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data).size,
        );
        expect(shades).toBeGreaterThan(100);

        await page.keyboard.down("a");
        const steps = await page.evaluate(() => {
          const { pilot, camera, level } = demo.stage;
          pilot.tour.pose(camera, 0);
          const triangles = level.solids
            .filter(({ name }) => name.startsWith("ground"))
            .flatMap((tile) => {
              const [data, indices] = [tile.getVerticesData("position"), Array.from(tile.getIndices())];
              const corners = indices.map((vertex) => data.slice(3 * vertex, 3 * vertex + 3));
              return Array.from({ length: corners.length / 3 }, (_, i) => corners.slice(3 * i, 3 * i + 3));
            });
          const heightAt = ({ x, z }) => {
            for (const corners of triangles) {
              const weights = corners.map((_, i) => {
                const [a, b] = [corners[(i + 1) % 3], corners[(i + 2) % 3]];
                return (a[0] - x) * (b[2] - z) - (a[2] - z) * (b[0] - x);
              });
              const total = weights[0] + weights[1] + weights[2];
              if (weights.every((weight) => weight / total >= 0))
                return weights.reduce((sum, weight, i) => sum + (weight / total) * corners[i][1], 0);
            }
            return NaN;
          };
          return Array.from({ length: 40 }, () => {
            pilot.update(demo.input.take(0.25), 0.25);
            return { feet: camera.position.y - 1.65, ground: heightAt(camera.position) };
          });
        });
        await page.keyboard.up("a");
        const heights = steps.map(({ feet }) => feet);
        expect(Math.max(...heights) - Math.min(...heights)).toBeGreaterThan(10);
        // The eye lags a little behind the feet.
        expect(steps.filter(({ feet, ground }) => !(Math.abs(feet - ground) < 0.25))).toEqual([]);
      },
      SLOW,
    );

    test("have made no outside request and logged no error", () => {
      expect([opened.outsideRequests, opened.errors]).toEqual([[], []]);
    });
  });

  test(
    "lights the gallery by its lightmap alone, with the same pixels when culled",
    async () => {
      const { page, errors, outsideRequests } = await openDemo("webgl2", "gallery");
      const lights = await page.evaluate(() => [
        ...new Set(
          demo.stage.scene.meshes
            .filter((mesh) => mesh.isVisible && mesh.material)
            .flatMap((mesh) => mesh.lightSources.map(({ name }) => name)),
        ),
      ]);
      const stops = [];
      for (const share of [0, 0.3, 0.6]) stops.push(await page.evaluate(compareAt, [share, null, 0]));
      await page.close();
      expect(lights).toEqual(["lightmap"]);
      expect(stops.filter((stop) => stop.differing > 0 || stop.colours < 500)).toEqual([]);
      expect(stops[0].meshes.on).toBeLessThan(stops[0].meshes.off);
      expect([errors, outsideRequests]).toEqual([[], []]);
    },
    SLOW,
  );

  test(
    "on a phone, folds its panels and walks by the stick",
    async () => {
      const phone = { width: 360, height: 640, hasTouch: true, isMobile: true };
      const { page, errors } = await openDemo("webgl2", "gallery", phone);
      const covered = await page.$$eval(".column > .card", (cards) =>
        cards.reduce((sum, { offsetWidth, offsetHeight }) => sum + offsetWidth * offsetHeight, 0),
      );
      expect(covered).toBeLessThan(0.15 * phone.width * phone.height);
      await page.tap("#controls summary");
      await page.tap("#tour");
      await page.tap("#controls summary");

      const screen = await page.context().newCDPSession(page);
      const touch = (type, ...touchPoints) => screen.send("Input.dispatchTouchEvent", { type, touchPoints });
      const stick = await page.locator("#stick").boundingBox();
      const thumb = { id: 0, x: stick.x + stick.width / 2, y: stick.y + 4 };
      const heading = () => page.evaluate(() => demo.stage.camera.rotation.y);
      const [[x, , z], before] = [await advance(page, 1), await heading()];
      await touch("touchStart", thumb);
      await touch("touchStart", thumb, { id: 1, x: 200, y: 300 });
      await touch("touchMove", thumb, { id: 1, x: 250, y: 300 });
      await page.evaluate(() => new Promise(requestAnimationFrame));
      const [x2, , z2] = await advance(page, 1);
      expect(Math.hypot(x2 - x, z2 - z)).toBeGreaterThan(0.4);
      expect((await heading()) - before).toBeCloseTo(0.2);
      await touch("touchEnd");
      const [x3, , z3] = await advance(page, 1);
      await page.close();
      expect([x3, z3, errors]).toEqual([x2, z2, []]);
    },
    SLOW,
  );
});
