import { readFile, stat } from "node:fs/promises";
import path from "node:path";
import { binaryChunkOf, parseGltfFile, type GltfFile } from "@babylon-portals/core/gltf";
import { isFallback, type LevelJson } from "./json.js";
import { checkStructure, damaged, MAX_BYTES } from "./structure.js";

/** A .glb or .gltf with the bytes of its buffers. */
export interface LevelFile extends GltfFile {
  /** The path that its relative URIs are resolved against. */
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly json: LevelJson;
  /** Null for a meshopt fallback buffer, which has no data. */
  readonly buffers: readonly (Uint8Array | null)[];
}

const LFS_POINTER = "version https://git-lfs";

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a folder in its path is a file",
  ENAMETOOLONG: "its name is too long",
  ELOOP: "its links form a loop",
  EROFS: "its disk is read-only",
  ENOSPC: "its disk is full",
};

export function reasonOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return SYSTEM_ERRORS[code] ?? message;
}

/** Runs `work`, and prefixes the message of any error with the file's name. */
export async function concerning<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw new Error(`${file}: ${reasonOf(cause)}`, { cause });
  }
}

export function readLevelFile(file: string): Promise<LevelFile> {
  return concerning(file, async () => levelFileOf(await readPlainFile(file, MAX_BYTES), file));
}

/** For bytes that are, or will be, the file at a path. */
export async function levelFileOf(bytes: Uint8Array, file: string): Promise<LevelFile> {
  const parsed = parseGltfFile(bytes);
  const json = parsed.json as LevelJson;
  checkStructure(json);
  const buffers: (Uint8Array | null)[] = [];
  let bytesLeft = MAX_BYTES - bytes.length;
  for (const [index, buffer] of (json.buffers ?? []).entries()) {
    const { uri, byteLength } = buffer;
    const data = isFallback(buffer)
      ? null
      : uri !== undefined
        ? await readUri(uri, file, bytesLeft)
        : index === 0
          ? binaryChunkOf(parsed)
          : null;
    if (data && data.length < byteLength)
      throw new Error(
        `The file is cut short: buffer ${index} has ${data.length} of ${byteLength} bytes.${hintOn(data)}`,
      );
    if (
      !data &&
      !isFallback(buffer) &&
      !json.extensionsUsed?.some((name) => name.endsWith("meshopt_compression"))
    )
      throw damaged(`buffer ${index} has no data`);
    if (uri !== undefined && !isData(uri)) bytesLeft -= data?.length ?? 0;
    buffers.push(data && data.subarray(0, byteLength));
  }
  return { ...parsed, json, path: file, bytes, buffers };
}

/** A buffer that is too short may be another file in its place. */
function hintOn(data: Uint8Array): string {
  return data[0] === 0x1f && data[1] === 0x8b ? " It is compressed with gzip: unpack it." : "";
}

export const isData = (uri: string): boolean => /^data:/i.test(uri);

/** The file path that a URI refers to; null unless the URI is relative. */
export function pathOfUri(uri: string, levelPath: string): string | null {
  if (/^([a-z][a-z\d+.-]*:|[/\\])/i.test(uri)) return null;
  let relative = uri;
  try {
    relative = decodeURIComponent(uri);
  } catch {
    // Some exporters leave a % in a name as it is.
  }
  return path.join(path.dirname(levelPath), relative.replaceAll("\\", "/"));
}

/** The files that a level is made of. */
export function pathsOf({ path: file, json }: LevelFile): string[] {
  const uris = [...(json.buffers ?? []), ...(json.images ?? [])].flatMap(({ uri }) => uri ?? []);
  return [file, ...uris.flatMap((uri) => pathOfUri(uri, file) ?? [])];
}

/** The error for a URI that is neither embedded data nor a relative path. */
export function notFetched(uri: string): Error {
  return new Error(
    `It names ${JSON.stringify(uri.slice(0, 80))}, which is not fetched: only relative paths are read.`,
  );
}

export async function readUri(uri: string, levelPath: string, limit = MAX_BYTES): Promise<Uint8Array> {
  if (isData(uri)) return Buffer.from(uri.slice(uri.indexOf(",") + 1), "base64");
  const file = pathOfUri(uri, levelPath);
  if (!file) throw notFetched(uri);
  return concerning(file, async () => {
    const bytes = await readPlainFile(file, limit);
    if (Buffer.from(bytes.subarray(0, LFS_POINTER.length)).toString() === LFS_POINTER)
      throw new Error('it is a Git LFS pointer, and not the file itself. Run "git lfs pull".');
    return bytes;
  });
}

async function readPlainFile(file: string, limit: number): Promise<Uint8Array> {
  const facts = await stat(file);
  if (!facts.isFile()) throw new Error("it is not a plain file");
  if (facts.size > limit) throw new Error("a level may be at most 1 GiB, with its buffers");
  return readFile(file);
}
