import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import { layers } from "./scripts/layers.js";

const everywhereInCore = [
  { regex: "^(node:|react)", message: "Core runs in any browser app: no Node API and no React." },
  { regex: "^@babylonjs/[^/]+(/index(\\.js)?)?$", message: "Import Babylon by deep path: its root is 7 MB." },
];

export default defineConfig(
  globalIgnores(["**/dist/", "**/temp/", "coverage/", "site/", ".nx/"]),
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
  {
    files: ["packages/plugin-core/src/**/*.ts"],
    plugins: { portals: { rules: { layers } } },
    rules: { "portals/layers": "error", "no-restricted-imports": ["error", { patterns: everywhereInCore }] },
  },
);
