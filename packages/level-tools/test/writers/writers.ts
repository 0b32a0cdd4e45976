import { readFile } from "node:fs/promises";
import { mergeRooms, saveLevel, saveMergedLevel } from "@babylon-portals/core";
import { levelFileOf } from "../../src/files/level-file.js";
import { openLevel } from "../../src/scene/open-level.js";
import { Progress } from "../../src/terminal.js";
import { at, put, run } from "../workshop.js";

/** Gives what was written, and all that was said of it. It throws what a command says when it refuses. */
export type Writer = (
  level: Uint8Array,
  form?: "glb" | "gltf",
) => Promise<{ bytes: Uint8Array; said: string }>;

function command(name: string, ...flags: string[]): Writer {
  return async (level, form = "glb") => {
    const out = at(`out.${form}`);
    const { code, stdout, stderr } = await run(name, await put("level.glb", level), ...flags, "--out", out);
    if (code !== 0) throw new Error(stderr || stdout);
    return { bytes: await readFile(out), said: stdout };
  };
}

const SMALL_PAGE = ["--size", "256", "--density", "2"];
export const open = async (level: Uint8Array): ReturnType<typeof openLevel> =>
  openLevel(await levelFileOf(level, "level.glb"), new Progress({ write() {} }));

export const WRITERS = {
  bake: command("bake", "--threads", "1"),
  "bake --merge": command("bake", "--merge", "--no-pvs"),
  "bake --split": command("bake", "--piece-size", "32", "--no-pvs"),
  "bake --merge --split": command("bake", "--merge", "--piece-size", "32", "--no-pvs"),
  rooms: command("rooms"),
  unwrap: command("unwrap", ...SMALL_PAGE),
  async unmerge(level, form) {
    await command("unwrap", ...SMALL_PAGE, "--proxy", at("proxy.glb"))(level);
    return command("unmerge", at("proxy.glb"))(level, form);
  },
  async saveLevel(level) {
    const manager = await open(level);
    manager.portals[0].margin = 0.25;
    return { bytes: saveLevel(manager, level), said: "" };
  },
  async saveMergedLevel(level) {
    const manager = await open(level);
    let said = "";
    for (const { message } of mergeRooms(manager).skipped) said += `${message}\n`;
    const bytes = saveMergedLevel(manager, level, {
      onLeftAlone: ({ name }, reason) => (said += `"${name}" was left alone: ${reason}.\n`),
    });
    return { bytes, said };
  },
} satisfies Record<string, Writer>;
