import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import type { Browser, Locator, Page } from "playwright-core";
import { launchBrowser, openPage, serveFolder } from "../../../../test-support/browser.js";
import type { Site, WatchedPage } from "../../../../test-support/chromium.js";
import { buildSite } from "./site.js";

export const SLOW = 240_000;
export const PATIENCE = 45_000;

/** The test page, once `useInspectorPage` has opened it. */
export let page: Page;

/** Within a `describe`: opens the test page for all of its tests. It must log no error and call nobody. */
export function useInspectorPage(): void {
  let folder: string, site: Site, browser: Browser, watched: WatchedPage;
  beforeAll(async () => {
    folder = await mkdtemp(path.join(tmpdir(), "portals-inspector-"));
    [browser] = await Promise.all([launchBrowser(), buildSite(folder)]);
    site = await serveFolder(folder);
    watched = await openPage(browser, site.url, { width: 1200, height: 800 });
    ({ page } = watched);
    page.setDefaultTimeout(PATIENCE);
    await page.emulateMedia({ reducedMotion: "reduce" });
    await page.waitForFunction(() => "app" in window, null, { polling: 50 });
  }, SLOW);

  afterEach(() => {
    expect([watched.errors.splice(0), watched.outsideRequests]).toEqual([[], []]);
  });

  afterAll(async () => {
    await browser?.close();
    await site?.close();
    await rm(folder, { recursive: true, force: true });
  }, SLOW);
}

export const row = (name: string): Locator => page.getByRole("group", { name, exact: true });
export const button = (name: string | RegExp): Locator => page.locator("button", { hasText: name });
export const item = (name: string): Locator =>
  page.getByRole("treeitem").filter({ has: page.getByText(name, { exact: true }) });
export const openPane = (key: string): Promise<void> => page.locator(`button[value="${key}"]`).click();
