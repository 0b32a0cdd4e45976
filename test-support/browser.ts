import { accessSync, constants } from "node:fs";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import { build } from "esbuild";
import { chromium, type Browser, type Page } from "playwright-core";

const BROWSER_NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** Software rendering gives the same pixels on every machine. WebGPU needs all of the last four flags. */
const FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
];

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** A wrong CHROME_PATH is returned as it is, so that it fails at launch instead of skipping the tests. */
function findBrowser(): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = BROWSER_NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.CHROME_PATH || candidates.find(isExecutable);
}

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

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: findBrowser(), args: FLAGS });
}

export interface Site {
  readonly url: string;
  close(): Promise<void>;
}

/** Serves a folder on a free port of the loopback interface. */
export async function serveFolder(folder: string): Promise<Site> {
  const server = createServer((request, response) => {
    // Parsing resolves any "..", so the path stays inside the folder.
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    const file = path.join(folder, pathname === "/" ? "index.html" : pathname);
    const type = CONTENT_TYPES[path.extname(file)] ?? "application/octet-stream";
    readFile(file).then(
      (body) => response.writeHead(200, { "content-type": type, "content-length": body.length }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

export interface WatchedPage {
  readonly page: Page;
  /** Addresses outside the site that the page asked for. The requests are stopped before they leave. */
  readonly outsideRequests: string[];
  /** Uncaught exceptions and console errors, which include missing files and content policy violations. */
  readonly errors: string[];
}

export async function openPage(
  browser: Browser,
  url: string,
  viewport: { width: number; height: number },
): Promise<WatchedPage> {
  const page = await browser.newPage({ viewport });
  const watched: WatchedPage = { page, outsideRequests: [], errors: [] };
  const { origin } = new URL(url);
  await page.context().route(
    (address) => address.origin !== origin,
    (route) => {
      watched.outsideRequests.push(route.request().url());
      return route.abort();
    },
  );
  page.on("pageerror", (error) => watched.errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && watched.errors.push(message.text()));
  await page.goto(url);
  return watched;
}

const SCRIPT_PAGE = '<!doctype html><link rel="icon" href="data:,"><script src="page.js"></script>';

/** Within a `describe`: a page that runs one bundled script, beside some files. It must log no error and call nobody. */
export function useScriptPage(
  script: URL,
  filesOf: () => Promise<Record<string, Uint8Array>> = async () => ({}),
): WatchedPage {
  const watched = {} as WatchedPage;
  let folder: string, site: Site, browser: Browser;
  beforeAll(async () => {
    folder = await mkdtemp(path.join(tmpdir(), "portals-page-"));
    await build({
      entryPoints: [fileURLToPath(script)],
      outfile: path.join(folder, "page.js"),
      bundle: true,
      conditions: ["@babylon-portals/source"],
      logLevel: "error",
    });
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
