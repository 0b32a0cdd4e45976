// Bundles all of core as the global `BabylonPortals`, for a page that has the global `BABYLON`.
import path from "node:path";
import { build, type Plugin } from "esbuild";

const ENTRIES = ["index", "lean", "world", "loader", "edit", "debug", "audit", "gltf"];
const folder = path.join(import.meta.dirname, "..");

const babylonAsGlobal: Plugin = {
  name: "babylon-as-global",
  setup(bundler) {
    bundler.onResolve({ filter: /^@babylonjs\// }, () => ({ path: "BABYLON", namespace: "global" }));
    bundler.onLoad({ filter: /^/, namespace: "global" }, () => ({
      contents: `if (!globalThis.BABYLON) throw new Error("Load Babylon.js before babylon-portals.");
        module.exports = globalThis.BABYLON;`,
    }));
  },
};

await build({
  stdin: {
    contents: ENTRIES.map((entry) => `export * from "./${entry}.ts";`).join("\n"),
    resolveDir: path.join(folder, "src"),
  },
  outfile: path.join(folder, "dist/babylon-portals.min.js"),
  bundle: true,
  minify: true,
  target: "es2022",
  format: "iife",
  globalName: "BabylonPortals",
  // The Playground may run a script inside a function.
  footer: { js: "globalThis.BabylonPortals = BabylonPortals;" },
  plugins: [babylonAsGlobal],
});
