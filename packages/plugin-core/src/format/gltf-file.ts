import { parseJsonFile, stringifyExactly } from "./json-text.js";

const SPACE = 0x20;
const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
const HEADER_SIZE = 12;
export const CHUNK_HEADER_SIZE = 8;
/** Byte offsets in the file's header, and in a chunk's. */
const VERSION_AT = 4;
const FILE_LENGTH_AT = 8;
const CHUNK_TYPE_AT = 4;

/** The deepest that nodes may be nested. Babylon recurses over parents, and would run out of stack well past this. */
const MAX_NODE_DEPTH = 500;

export interface GltfNode {
  name?: string;
  children?: number[];
  mesh?: number;
  matrix?: number[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  extras?: unknown;
  [key: string]: unknown;
}

export interface GltfPrimitive {
  attributes: Record<string, number | undefined>;
  indices?: number;
  material?: number;
}

export interface GltfJson {
  asset: { version: string; extras?: unknown };
  scene?: number;
  scenes?: { nodes?: number[] }[];
  nodes?: GltfNode[];
  meshes?: { primitives: GltfPrimitive[] }[];
  buffers?: { byteLength: number; uri?: string }[];
  bufferViews?: object[];
  accessors?: { count: number; bufferView?: number }[];
  animations?: { channels: { target: { node?: number } }[] }[];
  [key: string]: unknown;
}

/** A .glb or .gltf file, taken apart no further than its JSON. */
export interface GltfFile {
  readonly json: GltfJson;
  /** For a .glb, all its bytes after the JSON chunk; for a .gltf, null. */
  readonly rest: Uint8Array | null;
}

/** Throws an error of one sentence for anything that is not a valid glTF 2 file. */
export function parseGltfFile(bytes: Uint8Array): GltfFile {
  if (bytes.length === 0) throw new Error("The file is empty.");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 4 || view.getUint32(0, true) !== GLB_MAGIC)
    return { json: parseJson(bytes), rest: null };

  const jsonStart = HEADER_SIZE + CHUNK_HEADER_SIZE;
  const length = bytes.length < jsonStart ? jsonStart : view.getUint32(FILE_LENGTH_AT, true);
  if (length > bytes.length)
    throw new Error(`The file is cut short: it has ${bytes.length} of ${length} bytes.`);
  if (view.getUint32(VERSION_AT, true) !== 2)
    throw new Error(`The file is glTF ${view.getUint32(VERSION_AT, true)}, not glTF 2.`);
  const jsonEnd = jsonStart + view.getUint32(HEADER_SIZE, true);
  if (view.getUint32(HEADER_SIZE + CHUNK_TYPE_AT, true) !== JSON_CHUNK || jsonEnd > length) {
    throw new Error("The file is damaged: it does not begin with a whole JSON chunk.");
  }
  return { json: parseJson(bytes.subarray(jsonStart, jsonEnd)), rest: bytes.subarray(jsonEnd, length) };
}

/** The file again, with its JSON as it now is. */
export function writeGltfFile({ json, rest }: GltfFile): Uint8Array<ArrayBuffer> {
  const text = new TextEncoder().encode(stringifyExactly(json, rest ? undefined : 2));
  if (!rest) return text;
  const jsonStart = HEADER_SIZE + CHUNK_HEADER_SIZE;
  const jsonLength = Math.ceil(text.length / 4) * 4;
  const bytes = new Uint8Array(jsonStart + jsonLength + rest.length).fill(SPACE);
  const view = new DataView(bytes.buffer);
  [GLB_MAGIC, 2, bytes.length, jsonLength, JSON_CHUNK].forEach((word, i) =>
    view.setUint32(i * 4, word, true),
  );
  bytes.set(text, jsonStart);
  bytes.set(rest, jsonStart + jsonLength);
  return bytes;
}

/** The bytes of a .glb's own buffer; null if the file has none. */
export function binaryChunkOf({ rest }: GltfFile): Uint8Array | null {
  if (!rest || rest.length < CHUNK_HEADER_SIZE) return null;
  const view = new DataView(rest.buffer, rest.byteOffset);
  if (view.getUint32(CHUNK_TYPE_AT, true) !== BINARY_CHUNK) return null;
  return rest.subarray(CHUNK_HEADER_SIZE, CHUNK_HEADER_SIZE + view.getUint32(0, true));
}

/** The file as a .glb with this binary chunk, in place of any that it had. */
export function withBinaryChunk(file: GltfFile, bytes: Uint8Array): GltfFile {
  const old = binaryChunkOf(file);
  const after = file.rest?.subarray(old ? CHUNK_HEADER_SIZE + old.length : 0) ?? [];
  const length = Math.ceil(bytes.length / 4) * 4;
  const rest = new Uint8Array(CHUNK_HEADER_SIZE + length + after.length);
  [length, BINARY_CHUNK].forEach((word, i) => new DataView(rest.buffer).setUint32(i * 4, word, true));
  rest.set(bytes, CHUNK_HEADER_SIZE);
  rest.set(after, CHUNK_HEADER_SIZE + length);
  return { json: file.json, rest };
}

function parseJson(bytes: Uint8Array): GltfJson {
  const json = parseJsonFile(bytes, "The file cannot be read as glTF") as Partial<GltfJson> | null;
  if (!String(json?.asset?.version).startsWith("2")) throw new Error("The file is JSON, but not glTF 2.");
  checkTree(json!.nodes ?? []);
  return json as GltfJson;
}

function checkTree(nodes: unknown): void {
  const damaged = (fault: string): Error => new Error(`The file is damaged: ${fault}.`);
  if (!Array.isArray(nodes)) throw damaged("its nodes are not a list");
  const parents = new Int32Array(nodes.length).fill(-1);
  (nodes as (GltfNode | null)[]).forEach((node, index) => {
    if (typeof node !== "object" || !node || !Array.isArray(node.children ?? []))
      throw damaged(`node ${index} is malformed`);
    for (const child of node.children ?? []) {
      if (!Number.isInteger(child) || parents[child] !== -1)
        throw damaged(`node ${index} has a missing or shared child`);
      parents[child] = index;
    }
  });
  for (let index = 0; index < nodes.length; index++) {
    for (let above = parents[index], depth = 0; above >= 0; above = parents[above]) {
      if (above === index) throw damaged(`node ${index} is its own ancestor`);
      if (++depth > MAX_NODE_DEPTH)
        throw new Error(`The file nests its nodes in a loop, or over ${MAX_NODE_DEPTH} deep.`);
    }
  }
}
