import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { runCommand } from "@babylon-portals/tools";
import { NodeIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import { afterEach, beforeEach, expect } from "@jest/globals";
import type { LevelNode } from "../../plugin-core/test/support/levels/level-node.js";
import { writeGlb } from "../../plugin-core/test/support/levels/write-glb.js";

export const io = new NodeIO().registerExtensions(ALL_EXTENSIONS);

let folder: string;
beforeEach(async () => void (folder = await mkdtemp(path.join(tmpdir(), "portal-tools-"))));
afterEach(() => rm(folder, { recursive: true, force: true }));

/** A path in a folder that each test has to itself. */
export const at = (name = "") => path.join(folder, name);

export async function put(name: string, content: LevelNode | Uint8Array | string): Promise<string> {
  await writeFile(
    at(name),
    typeof content === "string" || ArrayBuffer.isView(content) ? content : await writeGlb(content),
  );
  return at(name);
}

export async function run(...args: string[]) {
  const result = { code: -1, stdout: "", stderr: "" };
  const stream = (name: "stdout" | "stderr") => ({ write: (text: string) => (result[name] += text) });
  result.code = await runCommand(args, { stdout: stream("stdout"), stderr: stream("stderr") });
  return result;
}

export async function runJson(...args: string[]) {
  const { code, stdout, stderr } = await run(...args, "--json");
  if (code === 2) throw new Error(stderr);
  return { code, ...JSON.parse(stdout) };
}

/** Exit code 2, and one line that says why. */
export function refusal(reason: RegExp) {
  return {
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(new RegExp(`^babylon-portals: [^\\n]*${reason.source}[^\\n]*\\n$`)),
  };
}
