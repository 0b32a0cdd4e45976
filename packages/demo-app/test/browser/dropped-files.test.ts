import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { describeInBrowser } from "../../../../test-support/browser.js";
import { unnamedHouse } from "../../../plugin-core/test/support/levels/unnamed-house.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { dracoGlb, faultyGlb, HOSTILE_NAME, roomlessGlb, splitGltf } from "../sample-files.js";
import { advance, drop, openDemo, SLOW, useDemoSite } from "./driver.js";
import { compareAt } from "./pixels.js";

const CRATES = 64;

describeInBrowser("files that are dropped on the demo", () => {
  useDemoSite();

  // The tests share a page, and some go on with the file that the one before has opened.
  let opened, page, folder;
  beforeAll(async () => {
    ({ page } = opened = await openDemo("webgl2", "hills"));
    folder = await mkdtemp(path.join(tmpdir(), "portals-model-"));
  }, SLOW);
  afterAll(() => rm(folder, { recursive: true, force: true }));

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
      expect((await page.textContent("#level-summary")).trim()).toMatch(/^Hills · 0 rooms · [\d,]+ meshes$/);
      expect(await page.isVisible("#own-model")).toBe(false);
      expect(opened.outsideRequests).toEqual([]);
      expect(opened.errors).toEqual([]);
    },
    SLOW,
  );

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
    "takes a .gltf with its buffer, as files or as a chosen or dropped folder, and names a file that is missing",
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

      await drop(page, "shed.glb", await roomlessGlb(CRATES));
      // A DataTransfer that a script makes cannot hold a folder.
      const mouse = await page.context().newCDPSession(page);
      const data = { items: [], files: [model], dragOperationsMask: 1 };
      for (const type of ["dragEnter", "dragOver", "drop"] as const)
        await mouse.send("Input.dispatchDragEvent", { type, x: 600, y: 350, data });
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
