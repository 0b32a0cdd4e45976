import { execFile } from "node:child_process";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { describeInBrowser, launchBrowser, openPage, serveFolder } from "../../../test-support/browser.js";
import { unnamedHouse } from "../../plugin-core/test/support/levels/unnamed-house.js";
import { writeGlb } from "../../plugin-core/test/support/levels/write-glb.js";
import { dracoGlb, faultyGlb, HOSTILE_NAME, roomlessGlb, splitGltf } from "./sample-files.js";

const SLOW = 300_000;
const TOUR_STOPS = 22;
/** How far open every door is put, stop by stop. Null leaves them to the camera and the robots. */
const DOOR_SETTINGS = [null, 0.5, null, 0, 1];
const HILL_STOPS = 8;
const CRATES = 64;
const SPECK_PIXELS = 3;
/** How many comparisons of one test may be drawn a second time. */
const SPECKS_ON_TOUR = 2;
const SPECKS_IN_HILLS = 1;
/** In radians. */
const THIRD_OF_A_PIXEL = 0.002;

let folder, site, browser;

/** Opens the demo and stops its clock, so that each test draws exactly the frames it asks for. */
async function openDemo(engine, scene = "manor", device = { width: 320, height: 200 }) {
  // SwiftShader's multisampling lets hidden faces that are nearly edge-on bleed through the wall in front.
  // Culling removes those streaks, so with it the two pictures would differ.
  const query = `?engine=${engine}&antialias=off&scene=${scene}`;
  const { width, height, ...touch } = device;
  const opener = { newPage: (options) => browser.newPage({ ...options, ...touch }) };
  const watched = await openPage(opener, site.url + query, { width, height });
  // Before the level is there, so that nothing in it has moved by a time that differs from run to run.
  await watched.page.waitForFunction(() => window.demo, null, { polling: 10, timeout: SLOW });
  await watched.page.evaluate(() => demo.engine.stopRenderLoop());
  await watched.page.waitForSelector("#loading", { state: "hidden", timeout: SLOW });
  expect(await watched.page.textContent("#failure p")).toBe("");
  return watched;
}

function advance(page, frames) {
  return page.evaluate((count) => {
    for (let frame = 0; frame < count; frame++) {
      demo.engine.beginFrame();
      demo.frame(250);
      demo.engine.endFrame();
    }
    return demo.stage.camera.position.asArray();
  }, frames);
}

function startDrop(page, files) {
  return page.evaluate(
    (given) => {
      const dataTransfer = new DataTransfer();
      for (const [name, content] of given) dataTransfer.items.add(new File([new Uint8Array(content)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    Object.entries(files).map(([name, bytes]) => [name, [...bytes]]),
  );
}

async function drop(page, name, bytes, others = {}) {
  await startDrop(page, { [name]: bytes, ...others });
  await page.waitForSelector("#loading", { state: "hidden", timeout: SLOW });
}

/** The figures of one row of the table: with culling on, and off. */
async function figuresOf(page, label) {
  const cells = await page.locator("#stats tr", { hasText: label }).locator("td").allTextContents();
  return cells.map((text) => Number(text.replace(",", "")));
}

/** Runs in the page. Draws a stop of the tour, or for null the present view, with culling on and off, and compares the pictures. */
async function compareAt([share, openness, turn]) {
  const { engine, stage } = demo;
  const { scene, camera } = stage;
  const household = stage.household ?? { doors: [], robots: [] };
  const canvas = engine.getRenderingCanvas();
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", {
    willReadFrequently: true,
  });
  const draw = async (culling) => {
    stage.manager.active = culling;
    for (let waits = 0; waits < 600; waits++) {
      engine.beginFrame();
      const cost = stage.render();
      engine.endFrame();
      copy.drawImage(canvas, 0, 0);
      const pixels = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
      // Babylon skips a mesh while its shader compiles, and that would pass for a culling fault.
      if (engine.areAllEffectsReady()) return { ...cost, pixels };
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    throw new Error("The shaders were not ready after 600 frames.");
  };
  if (share !== null) stage.pilot.tour.pose(camera, share * stage.pilot.tour.length);
  camera.rotation.addInPlaceFromFloats(turn, turn, 0);
  for (let step = 0; step < 6 && !turn; step++) stage.animate(0.25);
  // Left alone, few doors would be caught on the move, and none shut from close by.
  for (const door of openness === null ? [] : household.doors) {
    door.swing(false, Infinity);
    for (let step = 0; door.openness < openness; step++) {
      if (step === 1000) throw new Error("A door does not open.");
      door.swing(true, 0.02);
    }
  }
  const on = await draw(true);
  const drawn = new Set(scene.getActiveMeshes().data.slice(0, on.meshes));
  const doors = household.doors.filter((door) => door.leafNodes.some((leaf) => drawn.has(leaf)));
  const robots = household.robots.filter(({ node }) => node.getChildMeshes().some((part) => drawn.has(part)));
  scene.animationsEnabled = false;
  const off = await draw(false);
  scene.animationsEnabled = true;
  stage.manager.active = true;
  return {
    share,
    robots: robots.length,
    doors: doors.map((door) => (door.openness === 0 ? "shut" : door.openness < 1 ? "half open" : "open")),
    differing: on.pixels.filter((pixel, index) => pixel !== off.pixels[index]).length,
    colours: new Set(on.pixels).size,
    meshes: { on: on.meshes, off: off.meshes },
    drawCalls: { on: on.drawCalls, off: off.drawCalls },
  };
}

/**
 * Even without multisampling, a hidden sliver can bleed through a wall if it falls just so on a pixel.
 * That goes with the slightest turn, where a missing mesh or a crack round a door would stay.
 */
async function compareWithoutSpecks(page, share, openness = null) {
  const first = await page.evaluate(compareAt, [share, openness, 0]);
  const isSpeck = first.differing > 0 && first.differing <= SPECK_PIXELS;
  return isSpeck
    ? { ...(await page.evaluate(compareAt, [share, openness, THIRD_OF_A_PIXEL])), isSpeck }
    : first;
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

describeInBrowser("the demo", () => {
  beforeAll(async () => {
    folder = await mkdtemp(path.join(tmpdir(), "portals-demo-"));
    const webpack = createRequire(import.meta.url).resolve("webpack/bin/webpack.js");
    const args = [webpack, "--mode", "development", "--no-devtool", "--output-path", folder];
    await promisify(execFile)(process.execPath, args, { cwd: fileURLToPath(new URL("..", import.meta.url)) });
    site = await serveFolder(folder);
    browser = await launchBrowser();
  }, SLOW);

  afterAll(async () => {
    await browser?.close();
    await site?.close();
    await rm(folder, { recursive: true, force: true });
  });

  describe("on WebGPU", () => {
    let opened;
    beforeAll(async () => (opened = await openDemo("webgpu")), SLOW);
    afterAll(() => opened?.page.close());
    testTour(() => opened, true);
  });

  describe("with no rooms", () => {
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

    test(
      "can skip the search for the rooms of a dropped file",
      async () => {
        await page.evaluate(() => {
          const skip = document.querySelector("#skip");
          new MutationObserver((_, observer) => {
            if (skip.hidden) return;
            observer.disconnect();
            skip.click();
            delete performance.now;
          }).observe(skip, { attributes: true });
          // A clock that races makes even this small search pause between its slices.
          let time = performance.now();
          performance.now = () => (time += 20);
        });
        await drop(page, "shed.glb", await roomlessGlb(CRATES));
        expect(await page.textContent("#own-model p")).toMatch(/^You skipped/);
        expect(await page.locator("#diagnostics code").allTextContents()).toEqual(["no-rooms"]);
        expect(page.url()).not.toContain("scene=");
        // Babylon also counts the empty mesh at the root of the file.
        expect((await page.evaluate(compareAt, [null, null, 0])).meshes.on).toBe(CRATES + 2);
      },
      SLOW,
    );

    test(
      "otherwise draws the same pixels without what is hidden",
      async () => {
        await drop(page, "shed.glb", await roomlessGlb(CRATES));
        expect(await page.textContent("#diagnostics summary")).toBe("No faults found");
        await page.keyboard.press("o");
        await advance(page, 1);
        const { differing, drawCalls } = await page.evaluate(compareAt, [null, null, 0]);
        expect({ differing, drawCalls }).toEqual({ differing: 0, drawCalls: { on: 1, off: CRATES + 1 } });
      },
      SLOW,
    );

    test(
      "goes back to the hills by the chooser, with no outside request and no error",
      async () => {
        await page.locator("#scenes button", { hasText: "Hills" }).dispatchEvent("click");
        await page.waitForURL(/scene=hills/, { timeout: SLOW });
        expect((await page.textContent("#level-summary")).trim()).toMatch(
          /^Hills · 0 rooms · [\d,]+ meshes$/,
        );
        expect(await page.isVisible("#own-model")).toBe(false);
        expect(opened.outsideRequests).toEqual([]);
        expect(opened.errors).toEqual([]);
      },
      SLOW,
    );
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

  // Loading the manor is slow in software, so these share a page. Those that replace the level come last.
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
      "lists a dropped file's diagnostics as text, and starts inside its room",
      async () => {
        await drop(page, "<b>cell.glb", await faultyGlb());
        expect(await page.isVisible("#failure")).toBe(false);
        expect(await page.textContent("#level-summary")).toContain("<b>cell.glb · 1 room");
        expect(await page.locator("#diagnostics li strong").allTextContents()).toContain(HOSTILE_NAME);
        expect(await page.locator("#diagnostics img").count()).toBe(0);
        const [, y] = await advance(page, 2);
        expect(y).toBeCloseTo(11.65);
        expect(await page.textContent("#room-name")).toBe("cell");
        expect(await page.evaluate(() => demo.stage.household)).toBeNull();
        expect(await page.isVisible("#robots-awake")).toBe(false);
      },
      SLOW,
    );

    test(
      "loads the editor on demand, opens it on the dropped level, and closes it",
      async () => {
        const errorsBefore = opened.errors.length;
        // A narrow page has no room for the editor, and no button for it.
        await page.setViewportSize({ width: 1200, height: 700 });
        page.setDefaultTimeout(SLOW);
        await Promise.all([page.waitForRequest(/editor_editor/), page.click("#edit")]);
        await page.getByText("Generate Points").click();
        await advance(page, 1);
        const [saved] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Control+s")]);
        expect(saved.suggestedFilename()).toMatch(/cell\.glb$/);
        expect(await page.isVisible("#stats")).toBe(false);

        await page.click("#stop-editing");
        await page.waitForSelector("#stats");
        expect(await page.locator("#babylon-inspector-container").count()).toBe(0);
        expect(opened.outsideRequests).toEqual([]);
        expect(opened.errors.slice(errorsBefore)).toEqual([]);
      },
      SLOW,
    );

    test(
      "takes a file that is dropped while the editor is open, with no error and no outside request",
      async () => {
        const errorsBefore = opened.errors.length;
        await page.click("#edit");
        await page.getByText("Check This View").waitFor();
        await drop(page, "house.glb", await writeGlb(unnamedHouse()));
        expect(await page.textContent("#level-summary")).toContain("house.glb · 3 rooms");
        expect(await page.isVisible("#editing")).toBe(false);
        expect([opened.errors.slice(errorsBefore), opened.outsideRequests]).toEqual([[], []]);
      },
      SLOW,
    );

    test(
      "asks before unsaved edits are discarded for a file, a scene or a reload",
      async () => {
        await page.click("#edit");
        await page.locator("button", { hasText: "New Group" }).first().click();
        await page.click("#stop-editing");
        await page.waitForSelector("#stats");
        const refuse = async (trigger) => {
          const answered = page.waitForEvent("dialog").then(async (dialog) => {
            await dialog.dismiss();
            return `${dialog.type()} ${dialog.message()}`;
          });
          await trigger();
          return answered;
        };
        const bytes = await writeGlb(unnamedHouse());
        expect(await refuse(() => drop(page, "other.glb", bytes))).toContain("house.glb has unsaved edits");
        expect(await refuse(() => page.getByRole("button", { name: "Hills" }).click())).toContain(
          "open Hills?",
        );
        expect(await refuse(() => page.evaluate(() => void setTimeout(() => location.reload())))).toContain(
          "beforeunload",
        );
        const groupCount = () => page.evaluate(() => demo.stage.manager.roomGroups.length);
        expect(await groupCount()).toBe(2);

        page.once("dialog", (dialog) => dialog.accept());
        await drop(page, "house.glb", bytes);
        await page.evaluate(() => demo.setEditing(false));
        expect(await groupCount()).toBe(1);
      },
      SLOW,
    );

    test(
      "has found that file's rooms, and its download needs no second search",
      async () => {
        expect(await page.textContent("#own-model p")).toMatch(/^Found 2 rooms/);
        const [, y] = await advance(page, 2);
        expect(y).toBeCloseTo(1.65);
        const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
        await drop(page, download.suggestedFilename(), await readFile(await download.path()));
        expect(await page.textContent("#level-summary")).toContain("house.glb · 3 rooms");
        expect(await page.textContent("#own-model p")).toBe("This model has its own rooms.");
      },
      SLOW,
    );

    test(
      "walks at a person's height in a model that is in centimetres",
      async () => {
        const house = { ...unnamedHouse(), scaling: [100, 100, 100] };
        await drop(page, "large.glb", await writeGlb(house));
        const [x, y, z] = await advance(page, 2);
        expect(Math.abs(y - 165)).toBeLessThan(20);
        await page.keyboard.down("w");
        const [x2, , z2] = await advance(page, 1);
        await page.keyboard.up("w");
        expect(Math.hypot(x2 - x, z2 - z)).toBeGreaterThan(50);
      },
      SLOW,
    );

    test(
      "takes a .gltf with its buffer, as files or as a folder, and names a file that is missing",
      async () => {
        const { gltf, bin } = await splitGltf("data/cell data.bin");
        await drop(page, "cell.gltf", gltf);
        expect(await page.textContent("#failure p")).toContain("It needs data/cell%20data.bin.");
        await drop(page, "cell.gltf", gltf, { "cell data.bin": bin });
        expect(await page.textContent("#level-summary")).toContain("cell.gltf · 1 room");

        const model = path.join(folder, "model");
        await mkdir(path.join(model, "data"), { recursive: true });
        await writeFile(path.join(model, "packed.gltf"), gltf);
        await writeFile(path.join(model, "data/cell data.bin"), bin);
        await page.setInputFiles("#folder", model);
        await page.getByText("packed.gltf").waitFor();
        expect(await page.textContent("#level-counts")).toContain("1 room");
      },
      SLOW,
    );

    test("opens a Draco file from the file button, with no outside request", async () => {
      await page.setInputFiles("#file", {
        name: "draco.glb",
        mimeType: "model/gltf-binary",
        buffer: Buffer.from(await dracoGlb()),
      });
      await page.waitForSelector("#loading", { state: "hidden" });
      expect(await page.textContent("#level-summary")).toContain("draco.glb · 1 room");
      expect(opened.outsideRequests).toEqual([]);
    });
  });
});
