import { writeFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const PAGE = `<!doctype html>
<meta charset="utf-8" />
<link rel="icon" href="data:," />
<body style="margin: 0; overflow: hidden">
  <canvas style="position: fixed; width: 100%; height: 100%; outline: none"></canvas>
  <script type="module" src="page.js"></script>
</body>`;

/** Writes the test page into a folder. */
export async function buildSite(folder: string): Promise<void> {
  await writeFile(path.join(folder, "index.html"), PAGE);
  await build({
    entryPoints: [fileURLToPath(new URL("page.ts", import.meta.url))],
    outdir: folder,
    bundle: true,
    format: "esm",
    jsx: "automatic",
    conditions: ["@babylon-portals/source", "module"],
    define: { "process.env.NODE_ENV": '"production"' },
    // The Inspector loads these only when asked to.
    external: ["@babylonjs/*-editor", "@babylonjs/gui", "@babylonjs/serializers"],
    logLevel: "error",
  });
}
