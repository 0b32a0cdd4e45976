import { execFileSync } from "node:child_process";
import path from "node:path";

export const ROOT = path.join(import.meta.dirname, "..");

/** The folders of the published packages, by their short names, each after those that it needs. */
export const PACKAGES = {
  core: path.join(ROOT, "packages/plugin-core"),
  inspector: path.join(ROOT, "packages/plugin-inspector"),
  tools: path.join(ROOT, "packages/level-tools"),
};

/** Runs a program, and throws if it fails. */
export function run(
  cwd: string,
  program: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv = {},
): void {
  execFileSync(program, args, {
    cwd,
    stdio: "inherit",
    env: { ...process.env, ...env },
    shell: process.platform === "win32",
  });
}
