import { execFile } from "node:child_process";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { build } from "esbuild";
import { PLANTED_FAULTS } from "../../plugin-core/test/support/levels/planted-faults.js";
import { randomLevel } from "../../plugin-core/test/support/levels/random-level.js";
import { flat } from "../../plugin-core/test/support/levels/samples.js";
import { at, put, refusal, run } from "./workshop.js";

const fromHere = (name: string) => fileURLToPath(new URL(name, import.meta.url));
let folder: string;

// A worker cannot load TypeScript, so the command is bundled, in a place from which Node finds its dependencies.
beforeAll(async () => {
  await mkdir(fromHere("../../../temp"), { recursive: true });
  folder = await mkdtemp(fromHere("../../../temp/threads-"));
  await writeFile(path.join(folder, "package.json"), '{ "type": "module", "version": "0.0.0" }');
  const { dependencies } = JSON.parse(await readFile(fromHere("../package.json"), "utf8"));
  await build({
    entryPoints: { index: fromHere("../src/index.ts"), worker: fromHere("../src/threads/worker.ts") },
    outdir: path.join(folder, "dist"),
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    conditions: ["@babylon-portals/source"],
    external: ["@babylonjs/*", ...Object.keys(dependencies)],
  });
  const main =
    'process.exitCode = await (await import("./dist/index.js")).runCommand(process.argv.slice(2));';
  await writeFile(path.join(folder, "main.js"), main);
});
afterAll(() => rm(folder, { recursive: true, force: true }));

function runBundled(...args: string[]) {
  return new Promise((resolve) =>
    execFile(process.execPath, [path.join(folder, "main.js"), ...args], (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

test("an audit on three threads gives the report of one", async () => {
  const file = await put("level.glb", PLANTED_FAULTS["a window with no portal"].level());
  const args = ["audit", file, "--json", "--viewpoints", "12", "--threads"];
  const alone = await run(...args, "1");
  expect(JSON.parse(alone.stdout).leaks).toHaveLength(1);
  expect(await runBundled(...args, "3")).toEqual(alone);
}, 180_000);

test("a bake on two threads writes the file of one", async () => {
  const args = ["bake", await put("level.glb", randomLevel(3).root), "--no-occluders", "--out"];
  expect((await run(...args, at("one.glb"), "--threads", "1")).stdout).toContain("Baked the PVS");
  expect(await runBundled(...args, at("two.glb"), "--threads", "2")).toMatchObject({ stderr: "" });
  expect((await readFile(at("two.glb"))).equals(await readFile(at("one.glb")))).toBe(true);
}, 180_000);

test("a thread that fails is reported", async () => {
  // Beside the source there is no worker.js to start.
  const result = await run("audit", await put("flat.glb", flat()), "--viewpoints", "1", "--threads", "2");
  expect(result).toEqual(refusal(/A thread failed/));
});

test.each(["0", "1.5", "many"])("--threads %s is refused", async (count) => {
  expect(await run("audit", "level.glb", "--threads", count)).toEqual(refusal(/from 1 to 256/));
});
