import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import { build } from "esbuild";
import type { Browser } from "playwright-core";
import {
  BROWSER_NAMES,
  findBrowser,
  launchBrowser,
  openPage,
  serveFolder,
  type Site,
  type WatchedPage,
} from "./chromium.js";

export { launchBrowser, openPage, serveFolder };

/** A `describe` for tests that need a browser. Without one they are skipped, or fail if REQUIRE_BROWSER=1. */
export function describeInBrowser(name: string, body: () => void): void {
  if (findBrowser()) return describe(name, body);

  const reason = `no browser was found. Set CHROME_PATH, or put one of ${BROWSER_NAMES.join(", ")} on PATH.`;
  if (process.env.REQUIRE_BROWSER === "1") {
    test(name, () => {
      throw new Error(`REQUIRE_BROWSER is set, but ${reason}`);
    });
  } else {
    // Jest drops the console output of a file whose tests are all skipped.
    process.stderr.write(`\nBrowser tests SKIPPED (${name}): ${reason}\n\n`);
    describe.skip(name, body);
  }
}

const { BABYLON_MODULES } = process.env;
const otherBabylon = BABYLON_MODULES
  ? ["core", "loaders"].map((name) => path.join(BABYLON_MODULES, "@babylonjs", name))
  : [];

/** A page that fell back on the workspace's Babylon would pass, and prove nothing. */
function expectOnlyOtherBabylon(bundledFiles: string[]): void {
  const folders = bundledFiles.flatMap(
    (file) => /^.*@babylonjs[\\/](core|loaders)\b/.exec(path.resolve(file))?.[0] ?? [],
  );
  expect(folders).toContain(otherBabylon[0]);
  expect(otherBabylon).toEqual(expect.arrayContaining([...new Set(folders)]));
}

const SCRIPT_PAGE =
  '<!doctype html><meta charset="utf-8"><body><link rel="icon" href="data:,"><script src="page.js"></script>';

/** Within a `describe`: a page that runs one bundled script, beside some files. It must log no error and call nobody. */
export function useScriptPage(
  script: URL,
  filesOf: () => Promise<Record<string, Uint8Array>> = async () => ({}),
): WatchedPage {
  const watched = {} as WatchedPage;
  let folder: string, site: Site, browser: Browser;
  beforeAll(async () => {
    folder = await mkdtemp(path.join(tmpdir(), "portals-page-"));
    const { metafile } = await build({
      entryPoints: [fileURLToPath(script)],
      outfile: path.join(folder, "page.js"),
      bundle: true,
      jsx: "automatic",
      conditions: ["@babylon-portals/source", "module"],
      define: { "process.env.NODE_ENV": '"production"' },
      // The Inspector loads these only when asked to.
      external: ["@babylonjs/*-editor", "@babylonjs/gui", "@babylonjs/serializers"],
      alias: Object.fromEntries(
        otherBabylon.map((folder) => [`@babylonjs/${path.basename(folder)}`, folder]),
      ),
      logLevel: "error",
      metafile: true,
    });
    if (BABYLON_MODULES) expectOnlyOtherBabylon(Object.keys(metafile.inputs));
    for (const [name, content] of Object.entries({ "index.html": SCRIPT_PAGE, ...(await filesOf()) }))
      await writeFile(path.join(folder, name), content);
    [site, browser] = await Promise.all([serveFolder(folder), launchBrowser()]);
    Object.assign(watched, await openPage(browser, site.url, { width: 200, height: 150 }));
  }, 120_000);
  afterEach(() => {
    expect([...watched.errors.splice(0), ...watched.outsideRequests.splice(0)]).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await site?.close();
    await rm(folder, { recursive: true, force: true });
  });
  return watched;
}
