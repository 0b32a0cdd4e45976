// Runs core's tests on the oldest and the newest Babylon that it accepts, or on the versions given.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PACKAGES, ROOT, run } from "./workspace.js";

const { peerDependencies } = JSON.parse(readFileSync(path.join(PACKAGES.core, "package.json"), "utf8")) as {
  peerDependencies: Record<string, string>;
};
const range = peerDependencies["@babylonjs/core"];

for (const version of process.argv.length > 2
  ? process.argv.slice(2)
  : [range.slice(1), range.split(".")[0].slice(1)]) {
  const folder = path.join(ROOT, "temp/babylon", version);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "package.json"), '{ "private": true }');
  run(folder, "npm", [
    "install",
    "--prefix",
    ".",
    "--no-audit",
    "--no-fund",
    `@babylonjs/core@${version}`,
    `@babylonjs/loaders@${version}`,
  ]);
  run(folder, "npm", ["ls", "--prefix", "."]);
  run(ROOT, "npm", ["test", "--", "packages/plugin-core"], {
    BABYLON_MODULES: path.join(folder, "node_modules"),
  });
}
