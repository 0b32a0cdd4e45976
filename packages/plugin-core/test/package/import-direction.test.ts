import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";

const REJECTED = [
  ["geometry", "../visibility/world.js"],
  ["visibility", "../level/names.js"],
  ["visibility/pvs", "../../scene/room.js"],
  ["level", "../scene/room.js"],
  ["geometry", "@babylonjs/core/Maths/math.vector.js"],
  ["visibility", "@babylonjs/core/scene.js"],
  ["level", "@babylonjs/core/node.js"],
  ["scene", "@babylonjs/core"],
  ["scene", "node:fs"],
  ["scene", "../index.js"],
];

const ALLOWED = [
  ["visibility", "../geometry/box.js"],
  ["scene", "../visibility/world.js"],
  ["scene", "@babylonjs/core/scene.js"],
];

// ESLint loads its configuration as Node would, so it runs outside Jest's module loader. Types play no part in the rule.
const LINT = `
  import { ESLint } from "eslint";
  const eslint = new ESLint({
    overrideConfig: { languageOptions: { parserOptions: { project: false } } },
    ruleFilter: ({ ruleId }) => ruleId === "no-restricted-imports",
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
  expect(broken[`${folder} ${specifier}`]).toContain("no-restricted-imports");
});

test.each(ALLOWED)("%s may import %s", (folder, specifier) => {
  expect(broken[`${folder} ${specifier}`]).toEqual([]);
});
