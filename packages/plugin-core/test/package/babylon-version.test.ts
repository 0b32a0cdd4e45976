import { readFileSync } from "node:fs";
import path from "node:path";
import { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { expect, test } from "@jest/globals";

const manifestIn = (folder: string) => JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));

test("the tests run on the Babylon that was asked for", () => {
  const modules = process.env.BABYLON_MODULES ?? "node_modules";
  expect(AbstractEngine.Version).toBe(manifestIn(path.join(modules, "@babylonjs/core")).version);
});

test("core accepts the same versions of Babylon and of its loaders, from npm and from git", () => {
  const ranges = ["packages/plugin-core", "."]
    .map((folder) => manifestIn(folder).peerDependencies)
    .flatMap((peers) => [peers["@babylonjs/core"], peers["@babylonjs/loaders"]]);
  expect(ranges).toEqual(ranges.map(() => ranges[0]));
});
