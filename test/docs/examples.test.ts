// The code in the manual is compiled as strict TypeScript and run in a browser, and its commands are run too.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { runCommand } from "@babylon-portals/tools";
import { expect, test } from "@jest/globals";
import { add, group } from "../../packages/plugin-core/test/support/levels/level-node.js";
import { flat } from "../../packages/plugin-core/test/support/levels/samples.js";
import { writeGlb } from "../../packages/plugin-core/test/support/levels/write-glb.js";
import { describeInBrowser, useScriptPage } from "../../test-support/browser.js";
import { SCOPE_NAMES } from "./scope-names.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const inRoot = (...steps: string[]) => path.join(ROOT, ...steps);
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(inRoot("docs")).map((name) => `docs/${name}`),
  ...readdirSync(inRoot("packages")).map((name) => `packages/${name}/README.md`),
].filter((page) => page.endsWith(".md") && existsSync(inRoot(page)));
const textOf = (page: string) => readFileSync(inRoot(page), "utf8").replaceAll("\r\n", "\n");

const examples = PAGES.flatMap((page) =>
  Array.from(textOf(page).matchAll(/^```ts\n(.*?)^```/gms), ([, code], i) => ({
    name: `${page.replace(/\W/g, "-")}-${i + 1}`,
    code,
  })),
);
const commands = PAGES.flatMap((page) =>
  Array.from(textOf(page).matchAll(/^npx babylon-portals ([^#\n]*)/gm), ([, line]) => line.trim()),
);

const folder = inRoot("temp/docs");
const level = () => writeGlb(add(flat(), "room_hall", group("area_outdoors", [])));

/** The example becomes the body of a function that is given whichever names of the scope it uses. */
function moduleOf(code: string): string {
  const imports = (code.match(/^import .*$/gm) ?? []).join("\n");
  const names = SCOPE_NAMES.filter(
    (name) => new RegExp(`\\b${name}\\b`).test(code) && !new RegExp(`\\b${name}\\b[^"]*from`).test(imports),
  );
  return `${imports}
    import type { Scope } from "../../test/docs/scope.js";
    export default async function ({ ${names.join()} }: Scope): Promise<void> {{
      ${code.replace(/^import .*$/gm, "")}
    }}`;
}

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const { name, code } of examples) writeFileSync(path.join(folder, `${name}.ts`), moduleOf(code));
writeFileSync(
  path.join(folder, "page.js"),
  `import { createScope } from "../../test/docs/scope.js";
  const modules = { ${examples.map(({ name }) => `"${name}": () => import("./${name}.ts")`).join()} };
  window.runExample = async (name, loadsLevel) => {
    const scope = await createScope(loadsLevel);
    await (await modules[name]()).default(scope);
    scope.scene.render();
    return scope.scene.getFrameId();
  };`,
);

test("the examples compile", () => {
  const config = {
    extends: "../../tsconfig.json",
    include: ["*.ts", "../../packages/plugin-inspector/src/*.d.ts"],
    exclude: [],
  };
  writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify(config));
  const { stdout, status } = spawnSync(
    process.execPath,
    [inRoot("node_modules/typescript/bin/tsc"), "-p", folder],
    { encoding: "utf8" },
  );
  expect([stdout, status]).toEqual(["", 0]);
  expect(examples.length).toBeGreaterThan(20);
}, 240_000);

test.each(commands)("babylon-portals %s", async (line) => {
  const inFolder = (text: string) =>
    text.split(/ +/).map((word) => (/\.\w+$/.test(word) ? path.join(folder, word) : word));
  const quiet = { stdout: { write() {} }, stderr: process.stderr };
  writeFileSync(path.join(folder, "level.glb"), await level());
  await runCommand(inFolder("unwrap level.glb --out unwrapped.glb --proxy proxy.glb"), quiet);
  expect(await runCommand(inFolder(line), quiet)).toBe(0);
});

test("the contents page lists every page, so that the site has them all", () => {
  const pages = PAGES.filter((page) => /^docs\/(?!README)/.test(page)).map((page) => path.basename(page));
  const listed = textOf("docs/README.md").matchAll(/^\| \[[^\]]+\]\(([\w-]+\.md)\)/gm);
  expect(Array.from(listed, ([, page]) => page).sort()).toEqual(pages.sort());
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (target: string) =>
    Array.from(textOf(target).matchAll(/^#+ (.*)$/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = Array.from(textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)).filter(
    ([, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return !existsSync(inRoot(target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

describeInBrowser("the examples", () => {
  const opened = useScriptPage(pathToFileURL(path.join(folder, "page.js")), async () => ({
    "level.glb": await level(),
    "unwrapped.glb": readFileSync(inRoot("packages/demo-app/public/gallery.glb")),
    "lightmap.png": readFileSync(inRoot("packages/demo-app/public/gallery.png")),
  }));

  // A whole app has an engine of its own. `npm run check:install` runs that one.
  const parts = examples.filter(({ code }) => !code.includes("new Engine("));
  test.each(parts.map(({ name, code }) => [name, /\.glb"/.test(code)]))(
    "%s runs",
    async (name, loadsLevel) => {
      expect(
        await opened.page.evaluate((values) => window.runExample(...values), [name, loadsLevel]),
      ).toBeGreaterThan(0);
      // Once the Inspector is loaded, it would have the next files validated by a script from Babylon's CDN.
      if (name.includes("inspector")) await opened.page.reload();
    },
  );
});
