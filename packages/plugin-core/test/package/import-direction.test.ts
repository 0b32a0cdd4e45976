import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";

const REJECTED = [
  ["util", "../geometry/box.js"],
  ["geometry", "../world/world.js"],
  ["world/model", "../cull/culler.js"],
  ["world/cull", "../build/builder.js"],
  ["world/cull", "../occlusion/view-occlusion.js"],
  ["world/pvs", "../../rooms/room.js"],
  ["format", "../raster/face-set.js"],
  ["conversion", "../features/occluders/occluder.js"],
  ["features/gameplay", "../pvs/pvs.js"],
  ["merge", "../room-manager.js"],
  ["unlisted", "../util/heap.js"],
  ["geometry", "@babylonjs/core/Maths/math.vector.js"],
  ["world/cull", "@babylonjs/core/scene.js"],
  ["format", "@babylonjs/core/node.js"],
  ["rooms", "@babylonjs/core"],
  ["rooms", "node:fs"],
  ["tools", "../index.js"],
];
const ALLOWED = [
  ["world/cull", "../../geometry/box.js"],
  ["features/gameplay", "../../world/pvs/world-pvs.js"],
  ["tools", "../room-manager.js"],
  ["babylon", "@babylonjs/core/scene.js"],
];

// ESLint loads its configuration as Node would, so it runs outside Jest's module loader. Types play no part in the rule.
const LINT = `
  import { ESLint } from "eslint";
  const eslint = new ESLint({
    overrideConfig: { languageOptions: { parserOptions: { project: false } } },
    ruleFilter: ({ ruleId }) => ruleId === "no-restricted-imports" || ruleId === "portals/layers",
  });
  const broken = {};
  for (const [folder, specifier] of JSON.parse(process.argv[1])) {
    const filePath = "packages/plugin-core/src/" + folder + "/sample.ts";
    const [{ messages }] = await eslint.lintText('import { a } from "' + specifier + '";', { filePath });
    broken[folder + " " + specifier] = messages.map(({ ruleId, message }) => ruleId ?? message);
  }
  console.log(JSON.stringify(broken));
`;

const broken: Record<string, string[]> = JSON.parse(
  execFileSync(
    process.execPath,
    ["--input-type=module", "--eval", LINT, JSON.stringify([...REJECTED, ...ALLOWED])],
    {
      cwd: fileURLToPath(new URL("../../../..", import.meta.url)),
      encoding: "utf8",
    },
  ),
);

test.each(REJECTED)("%s may not import %s", (folder, specifier) => {
  expect(broken[`${folder} ${specifier}`]).toEqual([
    expect.stringMatching(/^(no-restricted-imports|portals\/layers)$/),
  ]);
});

test.each(ALLOWED)("%s may import %s", (folder, specifier) => {
  expect(broken[`${folder} ${specifier}`]).toEqual([]);
});

/** The files of a package that can reach themselves through imports, type imports included. */
function filesInCircles(folder) {
  const source = fileURLToPath(new URL(`../../../${folder}/src`, import.meta.url));
  const files = readdirSync(source, { recursive: true, encoding: "utf8" }).filter((file) =>
    /\.tsx?$/.test(file),
  );
  const stemOf = (file) => file.replace(/\.(tsx?|js)$/, "").replaceAll(path.sep, "/");
  const imports = new Map(
    files.map((file) => {
      const found = readFileSync(path.join(source, file), "utf8").matchAll(/from "(\.[^"]*)"/g);
      return [stemOf(file), [...found].map(([, to]) => stemOf(path.join(path.dirname(file), to)))];
    }),
  );
  const reachesItself = (start) => {
    const reached = new Set(imports.get(start));
    for (const file of reached) for (const next of imports.get(file) ?? []) reached.add(next);
    return reached.has(start);
  };
  return [...imports.keys()].filter(reachesItself).sort();
}

test("the only circle is that of rooms, portals and groups, which name each other in the API", () => {
  const circle = ["group-set", "portal", "portal-set", "room", "room-graph", "room-group"];
  expect(filesInCircles("plugin-core")).toEqual(circle.map((name) => `rooms/${name}`));
  expect(filesInCircles("plugin-inspector")).toEqual([]);
  expect(filesInCircles("level-tools")).toEqual([]);
});
