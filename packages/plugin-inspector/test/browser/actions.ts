// What a person does on the test page, and what the page then shows.
import { readFile } from "node:fs/promises";
import { expect } from "@jest/globals";
import type { Locator } from "playwright-core";
import { DOWN_THE_FLAT } from "../../../plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../../plugin-core/test/support/levels/write-glb.js";
import { item, openPane, page, PATIENCE, row } from "./driver.js";
import { faultyFlat } from "./level.js";
import type { App } from "./page.js";

declare const app: App;

type Pixel = [x: number, y: number];

export const until = (condition: (argument: unknown) => unknown, argument?: unknown) =>
  page.waitForFunction(condition, argument, { polling: 50 });
export const drawn = () => page.evaluate(() => app.drawn());
export const look = (view: readonly (readonly number[])[]) =>
  page.evaluate(([eye, target]) => app.look([...eye], [...target]), view);
export const pixelOf = (point: number[]) => page.evaluate((at) => app.pixelOf(at) as Pixel, point);
export const undo = () => page.keyboard.press("Control+z");
const redo = () => page.keyboard.press("Control+Shift+z");

export async function load(bytes: Uint8Array, keepMaterials = false) {
  await page.evaluate((given) => app.load(...given), [[...bytes], keepMaterials] as [number[], boolean]);
  await look(DOWN_THE_FLAT);
}

export async function loadFlat({ keepMaterials = false } = {}) {
  await load(await writeGlb(faultyFlat()), keepMaterials);
}

export async function openExplorer() {
  await page.evaluate(() => app.open());
  await row("View Check").waitFor();
  await openPane("Scene Explorer");
}

export async function openInspector() {
  await openExplorer();
  await item("Rooms and Portals").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Expand All" }).click();
  await item("hall").waitFor();
}

export async function startInFlat() {
  await loadFlat();
  await openInspector();
}

export async function drag(from: Pixel, to: Pixel) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
}

/** What can be clicked in the view follows the camera only a few times a second. */
export async function clickInView(point: number[], result: Locator) {
  const deadline = Date.now() + PATIENCE;
  while (!(await result.isVisible()) && Date.now() < deadline) {
    await page.mouse.click(...(await pixelOf(point)));
    await page.waitForTimeout(1000);
  }
  await result.waitFor();
}

export async function enter(field: Locator, text: string) {
  await field.fill(text);
  await field.press("Enter");
}

export async function download(trigger: () => Promise<unknown>) {
  const [file] = await Promise.all([page.waitForEvent("download"), trigger()]);
  return { name: file.suggestedFilename(), bytes: await readFile(await file.path()) };
}

/** Checks that the last edit is one step, by the keys, and leaves it done. */
export async function expectOneStep(read: () => Promise<unknown>, before: unknown) {
  const after = await read();
  expect(after).not.toEqual(before);
  await undo();
  expect(await read()).toEqual(before);
  await redo();
  expect(await read()).toEqual(after);
}
