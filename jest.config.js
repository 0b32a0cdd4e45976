/** A node_modules folder with another version of Babylon, to test against that. */
const babylon = process.env.BABYLON_MODULES;

/** Whether to test the built packages, whose internal names are shortened, in place of their source. */
const isBuilt = process.env.BUILT === "1";

export default {
  testMatch: ["**/test/**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022", parser: { syntax: "typescript" } } }] },
  roots: ["<rootDir>/packages", "<rootDir>/test"],
  moduleNameMapper: {
    // Source files import each other by the name they have once built.
    "^(\\.{1,2}/.*)\\.js$": "$1",
    ...(babylon && { "^(@babylonjs/(?:core|loaders)/.*)$": `${babylon}/$1` }),
  },
  testEnvironmentOptions: {
    customExportConditions: isBuilt ? ["node"] : ["@babylon-portals/source", "node"],
  },
  // The other provider instruments the source, which slows the tests nearly three times as much.
  coverageProvider: "v8",
  // Only what runs in Jest's own processes counts as covered: the pages of the browser tests do not.
  collectCoverageFrom: ["packages/*/src/**/*.{ts,tsx}", "!**/*.d.ts"],
  coverageReporters: ["text-summary", "html"],
  testTimeout: 60_000,
  // Each test file loads Babylon afresh, and Node never frees an ES module.
  workerIdleMemoryLimit: "1.5GB",
};
