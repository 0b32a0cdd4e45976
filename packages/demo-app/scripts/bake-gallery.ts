// Builds the gallery, unwraps it, and bakes its lightmap with the `blender` on PATH.
import { execFileSync } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { runCommand } from "@babylon-portals/tools";
import { buildGallery } from "./gallery.js";

const SIZE = ["--size", "768"];

const here = (relative: string): string => path.join(import.meta.dirname, relative);
const folder = await mkdtemp(path.join(tmpdir(), "gallery-"));
try {
  const [source, proxy] = [path.join(folder, "source.glb"), path.join(folder, "proxy.glb")];
  await writeFile(source, await buildGallery());
  process.exitCode = await runCommand([
    "unwrap",
    source,
    "--out",
    here("../public/gallery.glb"),
    "--proxy",
    proxy,
    ...SIZE,
    "--density",
    "22",
    "--padding",
    "3",
  ]);
  const script = here("../../level-tools/blender/bake_lightmap.py");
  if (process.exitCode === 0)
    execFileSync(
      "blender",
      ["--background", "--python", script, "--", proxy, here("../public/gallery.png"), ...SIZE],
      { stdio: "inherit" },
    );
} finally {
  await rm(folder, { recursive: true });
}
