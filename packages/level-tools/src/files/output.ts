import { randomUUID } from "node:crypto";
import { rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { writeGltfFile } from "@babylon-portals/core/gltf";
import { concerning, levelFileOf, pathOfUri, pathsOf, type LevelFile } from "./level-file.js";
import { Package } from "./pack.js";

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
    if ((await stat(file).catch(() => null))?.isFile() === false) throw new Error("it is not a plain file");
    const identity = await identityOf(file);
    for (const other of others)
      if ((await identityOf(other)) === identity) throw new Error(`This would write over ${other}. ${hint}`);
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

/** A reader finds the old file or the new one, and never half of either. */
export function writeAtomically(file: string, content: Uint8Array | string): Promise<void> {
  return concerning(file, async () => {
    const draft = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
    try {
      await writeFile(draft, content, { flush: true });
      await rename(draft, file);
    } finally {
      await rm(draft, { force: true });
    }
  });
}

/** Writes a level, whose URIs are relative to `origin`, as .glb or .gltf according to the extension of `file`. */
export async function writeLevel(file: string, bytes: Uint8Array, origin: string): Promise<void> {
  const level = await levelFileOf(bytes, origin);
  const isBinary = /\.glb$/i.test(file);
  if (isBinary !== (level.rest !== null)) {
    const packed = await (await Package.of(level)).embedImages();
    return writeAtomically(file, isBinary ? packed.toGlb() : packed.toGltf());
  }
  for (const item of [...(level.json.buffers ?? []), ...(level.json.images ?? [])]) {
    const target = item.uri && pathOfUri(item.uri, origin);
    if (target)
      item.uri = path.relative(path.dirname(file), target).split(path.sep).map(encodeURIComponent).join("/");
  }
  return writeAtomically(file, writeGltfFile(level));
}
