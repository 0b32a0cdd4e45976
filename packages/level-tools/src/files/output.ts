import { randomUUID } from "node:crypto";
import { rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { parseGltfFile, writeGltfFile } from "@babylon-portals/core/gltf";
import { LevelEditor } from "../editing/level-editor.js";
import { embedImages } from "./images.js";
import type { LevelJson } from "./json.js";
import { concerning, levelFileOf, pathsOf, type LevelFile } from "./level-file.js";
import { rebaseUris } from "./outside-files.js";

/** The flags of a command that writes a level. */
export interface OutputFlags {
  readonly out: string;
  readonly overwrite?: boolean;
}

/** Equal for two paths of one file, through links too. */
async function identityOf(file: string): Promise<string> {
  const facts = await stat(file, { bigint: true }).catch(() => null);
  return facts ? `${facts.dev} ${facts.ino}` : path.resolve(file);
}

/** Throws, before any work is done, unless a file can be written without harming any of `others`. */
export function checkWritable(
  file: string,
  others: readonly string[],
  hint = "Choose another name.",
): Promise<void> {
  return concerning(file, async () => {
    if (!(await stat(path.dirname(file))).isDirectory()) throw new Error("its folder is a file");
    const facts = await stat(file).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT") throw error;
    });
    if (facts && !facts.isFile()) throw new Error("it is not a plain file");
    if (file === "" || file.endsWith("/") || file.endsWith(path.sep))
      throw new Error("it is not the name of a file");
    const identity = await identityOf(file);
    for (const other of others)
      if ((await identityOf(other)) === identity) throw new Error(`This would write over ${other}. ${hint}`);
    // Permissions alone do not tell: the disk may be read-only, or the folder may have an access list.
    const draft = draftBeside(file);
    await writeFile(draft, "");
    await rm(draft);
  });
}

export async function checkLevelOutput(
  { out, overwrite }: OutputFlags,
  level: LevelFile,
  ...others: string[]
): Promise<void> {
  if (!/\.(glb|gltf)$/i.test(out)) throw new Error(`${out}: A level's name must end in .glb or .gltf.`);
  const [own, ...parts] = pathsOf(level);
  if (!overwrite) await checkWritable(out, [own], "Choose another name, or pass --overwrite.");
  await checkWritable(out, [...parts, ...others]);
}

function draftBeside(file: string): string {
  return path.join(path.dirname(file), `.${randomUUID()}.tmp`);
}

/** A reader finds the old file or the new one, and never half of either. */
export function writeAtomically(file: string, content: Uint8Array | string): Promise<void> {
  return concerning(file, async () => {
    const draft = draftBeside(file);
    try {
      await writeFile(draft, content, { flush: true });
      await rename(draft, file);
    } finally {
      await rm(draft, { force: true });
    }
  });
}

/** Writes a level that was made from `origin`, as .glb or .gltf according to the extension of `file`. */
export async function writeLevel(file: string, bytes: Uint8Array, origin: LevelFile): Promise<void> {
  const isBinary = /\.glb$/i.test(file);
  const embedsImages = isBinary !== (origin.rest !== null);
  const level = await concerning(file, async () => {
    const made = await levelFileOf(bytes, origin.path);
    if (!embedsImages && isBinary === (made.rest !== null)) return made;
    const editor = await LevelEditor.of(made);
    if (embedsImages) await embedImages(editor, origin.path);
    return parseGltfFile(editor.finish(isBinary));
  });
  rebaseUris(level.json as LevelJson, origin.path, file);
  return writeAtomically(file, writeGltfFile(level));
}
