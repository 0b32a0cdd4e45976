import { accessSync, constants } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { chromium, type Browser, type Page } from "playwright-core";

export const BROWSER_NAMES = ["chromium", "chromium-browser", "google-chrome"];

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
export function findBrowser(): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = BROWSER_NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.CHROME_PATH || candidates.find(isExecutable);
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
  browser: Pick<Browser, "newPage">,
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
