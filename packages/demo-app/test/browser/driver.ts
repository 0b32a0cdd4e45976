import { execFile } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect } from "@jest/globals";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import {
  launchBrowser,
  openPage,
  serveFolder,
  type Site,
  type WatchedPage,
} from "../../../../test-support/chromium.js";
import type { Demo } from "../../src/demo.js";

declare const demo: Demo;

export const SLOW = 300_000;

type Device = { width: number; height: number } & Pick<BrowserContextOptions, "hasTouch" | "isMobile">;

let site: Site, browser: Browser;

/** Within a `describe`: builds and serves the demo for all of its tests. */
export function useDemoSite(): void {
  let folder: string;
  beforeAll(async () => {
    folder = await mkdtemp(path.join(tmpdir(), "portals-demo-"));
    const webpack = createRequire(import.meta.url).resolve("webpack/bin/webpack.js");
    const args = [webpack, "--mode", "development", "--no-devtool", "--output-path", folder];
    await promisify(execFile)(process.execPath, args, {
      cwd: fileURLToPath(new URL("../..", import.meta.url)),
    });
    site = await serveFolder(folder);
    browser = await launchBrowser();
  }, SLOW);

  afterAll(async () => {
    await browser?.close();
    await site?.close();
    await rm(folder, { recursive: true, force: true });
  });
}

/** Opens the demo and stops its clock, so that each test draws exactly the frames it asks for. */
export async function openDemo(
  engine: string,
  scene = "manor",
  device: Device = { width: 320, height: 200 },
): Promise<WatchedPage> {
  // SwiftShader's multisampling lets hidden faces that are nearly edge-on bleed through the wall in front.
  // Culling removes those streaks, so with it the two pictures would differ.
  const query = `?engine=${engine}&antialias=off&scene=${scene}`;
  const { width, height, ...touch } = device;
  const opener = { newPage: (options?: BrowserContextOptions) => browser.newPage({ ...options, ...touch }) };
  const watched = await openPage(opener, site.url + query, { width, height });
  // Before the level is there, so that nothing in it has moved by a time that differs from run to run.
  await watched.page.waitForFunction(() => "demo" in window, null, { polling: 10, timeout: SLOW });
  await watched.page.evaluate(() => demo.engine.stopRenderLoop());
  await watched.page.waitForSelector("#loading", { state: "hidden", timeout: SLOW });
  expect(await watched.page.textContent("#failure p")).toBe("");
  return watched;
}

/** Draws some frames, and gives the place of the camera. */
export function advance(page: Page, frames: number) {
  return page.evaluate((count) => {
    for (let frame = 0; frame < count; frame++) {
      demo.engine.beginFrame();
      demo.frame(250);
      demo.engine.endFrame();
    }
    return demo.stage!.camera.position.asArray();
  }, frames);
}

function startDrop(page: Page, files: Record<string, Uint8Array>) {
  return page.evaluate(
    (given) => {
      const dataTransfer = new DataTransfer();
      for (const [name, content] of given) dataTransfer.items.add(new File([new Uint8Array(content)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    Object.entries(files).map(([name, bytes]) => [name, [...bytes]] as const),
  );
}

export async function drop(page: Page, name: string, bytes: Uint8Array, others = {}) {
  await startDrop(page, { [name]: bytes, ...others });
  await page.waitForSelector("#loading", { state: "hidden", timeout: SLOW });
}
