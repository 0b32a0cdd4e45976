import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Core's folders from the bottom up. A folder imports only from its own row and the rows before it. */
const LAYERS = [
  ["geometry"],
  ["occlusion"],
  ["visibility"],
  ["level"],
  ["scene", "occluders", "merge", "lights", "gameplay", "saving", "debug", "audit"],
];
const FIRST_BABYLON_LAYER = 4;

const everywhereInCore = [
  { regex: "^(node:|react)", message: "Core runs in any browser app: no Node API and no React." },
  { regex: "^@babylonjs/[^/]+(/index(\\.js)?)?$", message: "Import Babylon by deep path: its root is 7 MB." },
];

function restrictImports(files, patterns) {
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const importDirection = LAYERS.map((folders, layer) => {
  const patterns = [
    ...everywhereInCore,
    {
      regex: "^(@babylon-portals/|(\\.\\./)+(index|world|loader|edit|debug|audit|gltf)\\.js)",
      message: "Entries are for users.",
    },
  ];
  const above = LAYERS.slice(layer + 1).flat();
  if (above.length > 0) {
    patterns.push({
      regex: `/(${above.join("|")})/`,
      message: "Imports run one way: see docs/architecture.md.",
    });
  }
  if (layer < FIRST_BABYLON_LAYER) {
    patterns.push({ regex: "^@babylonjs/", message: "This layer works without Babylon." });
  }
  return restrictImports(
    folders.map((folder) => `packages/plugin-core/src/${folder}/**`),
    patterns,
  );
});

export default defineConfig(
  globalIgnores(["**/dist/", "**/temp/", "coverage/", ".nx/"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["bench/**/*.ts", "scripts/*.ts", "packages/*/src/**/*.{ts,tsx}", "packages/*/scripts/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: "./tsconfig.json", tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": "error",
      eqeqeq: "error",
    },
  },
  restrictImports(["packages/plugin-core/src/*.ts"], everywhereInCore),
  importDirection,
);
