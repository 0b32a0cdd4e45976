// Checks core's types and runs its tests on the oldest and the newest release of each major Babylon that it accepts.
// `npm run check:babylon -- 8.56.2 internals` takes only that version, and only the test files that match.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PACKAGES, ROOT, run } from "./workspace.js";

interface Manifest {
  version: string;
  peerDependencies: Record<string, string>;
}

function manifestIn(folder: string): Manifest {
  return JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8")) as Manifest;
}

/** For "^8.56.2 || ^9.0.0": 8.56.2, 8, 9.0.0 and 9. npm takes a bare major version for its newest release. */
function endsOf(range: string): string[] {
  return range.split("||").flatMap((part) => {
    const ends = /^\^((\d+)\.\d+\.\d+)$/.exec(part.trim());
    if (!ends) throw new Error(`Each part of core's peer range must look like ^9.0.0, but one is "${part}".`);
    return ends.slice(1);
  });
}

/** Returns the folder that it is installed in. */
function install(version: string): string {
  const folder = path.join(ROOT, "temp/babylon", version);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "package.json"), '{ "private": true }');
  const packages = [`@babylonjs/core@${version}`, `@babylonjs/loaders@${version}`];
  run(folder, "npm", ["install", "--prefix", ".", "--no-audit", "--no-fund", ...packages]);
  run(folder, "npm", ["ls", "--prefix", "."]);
  return folder;
}

function checkTypes(folder: string): void {
  const project = path.join(folder, "tsconfig.json");
  const config = {
    extends: path.join(PACKAGES.core, "tsconfig.build.json"),
    compilerOptions: { noEmit: true, paths: { "@babylonjs/*": ["./node_modules/@babylonjs/*"] } },
  };
  writeFileSync(project, JSON.stringify(config));
  run(ROOT, "tsc", ["-p", path.relative(ROOT, project)]);
}

const isVersion = (argument: string): boolean => /^\d/.test(argument);
const given = process.argv.slice(2).filter(isVersion);
const forJest = process.argv.slice(2).filter((argument) => !isVersion(argument));
const range = manifestIn(PACKAGES.core).peerDependencies["@babylonjs/core"];
const checked = new Set<string>();

for (const wanted of given.length > 0 ? given : endsOf(range)) {
  const folder = install(wanted);
  const BABYLON_MODULES = path.join(folder, "node_modules");
  const { version } = manifestIn(path.join(BABYLON_MODULES, "@babylonjs/core"));
  if (checked.has(version)) continue;
  checked.add(version);
  checkTypes(folder);
  run(ROOT, "npm", ["test", "--", ...forJest, "--roots=packages/plugin-core"], { BABYLON_MODULES });
}
console.log(`Core passed on Babylon ${[...checked].join(", ")}.`);
