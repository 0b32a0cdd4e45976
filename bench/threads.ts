import { runCommand } from "@babylon-portals/tools";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { largestOf, type LevelFile } from "./level-files.js";
import { heading, table, target } from "./report.js";

/** The seconds that a command takes, and all that it prints and writes. */
async function timeCommand(args: string[], out?: string): Promise<{ seconds: number; output: string }> {
  let output = "";
  const started = performance.now();
  const code = await runCommand([...args, "--json"], {
    stdout: { write: (text) => (output += text) },
    stderr: process.stderr,
  });
  if (code === 2) throw new Error(`"${args.join(" ")}" failed.`);
  const seconds = (performance.now() - started) / 1000;
  return { seconds, output: output + (out ? readFileSync(out, "base64") : "") };
}

export async function benchThreads(levels: readonly LevelFile[]): Promise<void> {
  const level = largestOf(levels);
  if (!level) return;
  heading(`The command on ${level.name}, with loading, in seconds`);
  const folder = mkdtempSync(join(tmpdir(), "portal-bench-"));
  const out = join(folder, "baked.glb");
  const rows: (string | number)[][] = [];
  let isSame = true;
  try {
    for (const [name, args, written] of [
      ["bake --no-occluders", ["bake", level.path, "--no-occluders", "--out", out], out],
      ["audit", ["audit", level.path], undefined],
    ] as const) {
      const alone = await timeCommand([...args, "--threads", "1"], written);
      const shared = await timeCommand([...args], written);
      isSame &&= alone.output === shared.output;
      rows.push([name, alone.seconds, shared.seconds]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  table(["Command", "One thread", `Default, on ${availableParallelism()} cores`], rows);
  target("every core gives the results of one", isSame);
}
