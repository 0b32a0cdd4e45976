// Installs the packages in empty projects outside the checkout, and uses them there. Name `tarballs` or `git` for one way alone.
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { launchBrowser, openPage, serveFolder } from "../test-support/chromium.js";
import { PACKAGES, ROOT, run } from "./workspace.js";

const BABYLON = ["core", "loaders", "inspector", "addons", "gui", "materials", "serializers"]
  .concat(
    ["gui", "node", "node-geometry", "node-particle", "node-render-graph"].map((name) => `${name}-editor`),
  )
  .map((name) => `@babylonjs/${name}`);
const BUILDERS = ["typescript@6", "webpack@5", "webpack-cli@6", "vite@7"];
const EXPECTED = "1 of 3 rooms, 0 leaks";
const README_EXPECTED = "baked and drawn";
const STRICT = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022"];

const manifest = JSON.parse(readFileSync(path.join(ROOT, "package.json"), "utf8")) as {
  devDependencies: Record<string, string>;
};
const pinned = (names: string[]): string[] =>
  names.map((name) => `${name}@${manifest.devDependencies["@babylonjs/core"]}`);
const npx = (project: string, ...args: string[]): void =>
  run(project, "npm", ["exec", "--no", "--", ...args]);
const pageFor = (script: string): string =>
  `<!doctype html><link rel="icon" href="data:,"><canvas></canvas><script type="module" src="${script}"></script>`;

/** Compiles the samples with their types, and runs those for Node. */
function setUp(project: string, packages: string[], rename: (source: string) => string): void {
  const write = (name: string, text: string): void => writeFileSync(path.join(project, name), text);
  write("package.json", '{ "private": true, "type": "module" }');
  run(project, "npm", ["install", "--no-audit", "--no-fund", ...packages, ...pinned(BABYLON), ...BUILDERS]);
  copyFileSync(path.join(ROOT, "packages/demo-app/public/gallery.glb"), path.join(project, "level.glb"));
  const samples = path.join(ROOT, "scripts/install-samples");
  for (const name of readdirSync(samples))
    write(name, rename(readFileSync(path.join(samples, name), "utf8")));
  npx(project, "tsc", ...STRICT, "app.ts", "node.ts");
  run(project, "node", ["node.js"]);
  npx(project, "babylon-portals", "check", "level.glb");
}

async function expectToRun(
  folder: string,
  page: string,
  expected: string,
  hasInspector = false,
): Promise<void> {
  const [site, browser] = await Promise.all([serveFolder(folder), launchBrowser()]);
  try {
    const opened = await openPage(browser, site.url + page, { width: 1200, height: 800 });
    await opened.page
      .waitForFunction(() => document.title !== "", null, { polling: 200, timeout: 60_000 })
      .catch(() => null);
    const faults = [...opened.errors, ...opened.outsideRequests];
    const title = await opened.page.title();
    if (title !== expected || faults.length > 0)
      throw new Error(`${page} gave "${title}". ${faults.join(" ")}`);
    if (hasInspector) await opened.page.getByText("Check This View").waitFor();
    console.log(`${page}: ${title}`);
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}

async function checkWebpack(project: string): Promise<void> {
  npx(
    project,
    "webpack",
    "./app.js",
    "--mode",
    "production",
    "--no-optimization-minimize",
    "--output-path",
    "packed",
    "--stats",
    "errors-only",
  );
  writeFileSync(path.join(project, "packed/webpack.html"), pageFor("main.js"));
  copyFileSync(path.join(project, "level.glb"), path.join(project, "packed/level.glb"));
  await expectToRun(path.join(project, "packed"), "webpack.html", EXPECTED, true);
}

async function runInVite(
  project: string,
  page: string,
  expected: string,
  hasInspector = false,
): Promise<void> {
  writeFileSync(path.join(project, "index.html"), page);
  npx(project, "vite", "build", "--minify", "false", "--logLevel", "error");
  copyFileSync(path.join(project, "level.glb"), path.join(project, "dist/level.glb"));
  await expectToRun(path.join(project, "dist"), "index.html", expected, hasInspector);
}

/** Reads the result from outside, so that the README's code needs no change. */
const README_PROBE = `
  import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
  setInterval(() => {
    const scene = EngineStore.LastCreatedScene;
    const isBaked = scene?.getNodes().some((node) => node.metadata?.gltf?.extras?.baked_occluders);
    if (isBaked && scene.getActiveMeshes().length > 0) document.title = "${README_EXPECTED}";
  }, 100);`;

/** The first example of the README, word for word. It imports nothing that the other samples do for it. */
async function checkReadme(project: string): Promise<void> {
  const [, code] = /^```ts\r?\n(.*?)^```/ms.exec(readFileSync(path.join(ROOT, "README.md"), "utf8"))!;
  writeFileSync(path.join(project, "readme.ts"), code);
  writeFileSync(path.join(project, "probe.js"), README_PROBE);
  npx(project, "tsc", ...STRICT, "--noEmit", "readme.ts");
  await runInVite(
    project,
    pageFor("/readme.ts") + '<script type="module" src="/probe.js"></script>',
    README_EXPECTED,
  );
}

const WAYS: Record<string, (project: string) => Promise<void>> = {
  async tarballs(project) {
    for (const folder of Object.values(PACKAGES))
      run(folder, "npm", ["pack", "--silent", "--pack-destination", project]);
    setUp(
      project,
      [...readdirSync(project).map((file) => `./${file}`), ...pinned(["babylonjs", "babylonjs-loaders"])],
      (source) => source,
    );
    await expectToRun(project, "script-tag.html", EXPECTED);
    await checkWebpack(project);
    await runInVite(project, pageFor("/app.ts"), EXPECTED, true);
    await checkReadme(project);
  },
  /** It installs the last commit, not the working tree. */
  async git(project) {
    setUp(project, [`git+${pathToFileURL(ROOT).href}`], (source) =>
      source.replace(/@babylon-portals(\/core)?/g, "babylon-portals"),
    );
    await checkWebpack(project);
  },
};

for (const way of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS)) {
  const project = mkdtempSync(path.join(tmpdir(), "portals-install-"));
  try {
    await WAYS[way](project);
    console.log(`The install from ${way} works.`);
  } finally {
    rmSync(project, { recursive: true });
  }
}
