import type { GltfJson, GltfPrimitive } from "@babylon-portals/core/gltf";

export interface Extensible {
  extensions?: Record<string, unknown>;
}

export interface Span {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

export interface BufferView extends Span, Extensible {
  byteStride?: number;
}

export interface Accessor {
  count: number;
  type: string;
  componentType: number;
  bufferView?: number;
  byteOffset?: number;
  sparse?: { count: number };
}

export interface Primitive extends GltfPrimitive, Extensible {
  mode?: number;
  targets?: unknown[];
}

/** A view that meshopt compressed. */
export interface MeshoptSpan extends Span {
  count: number;
  byteStride: number;
  mode: string;
  filter?: string;
}

/** The parts of a file that the tools read themselves, once `checkStructure` has passed them. */
export interface LevelJson extends GltfJson {
  buffers?: ({ byteLength: number; uri?: string } & Extensible)[];
  meshes?: { primitives: Primitive[] }[];
  bufferViews?: BufferView[];
  accessors?: Accessor[];
  images?: { uri?: string; bufferView?: number; mimeType?: string }[];
  textures?: object[];
  extensionsUsed?: string[];
  extensionsRequired?: string[];
}

export const DRACO = "KHR_draco_mesh_compression";
export const MESHOPT = ["EXT_meshopt_compression", "KHR_meshopt_compression"];

export function meshoptSpanOf({ extensions }: BufferView): MeshoptSpan | undefined {
  return (extensions?.[MESHOPT[0]] ?? extensions?.[MESHOPT[1]]) as MeshoptSpan | undefined;
}

/** Whether a buffer only stands for the decoded form of compressed views. Its data is not needed, and it may have none. */
export function isFallback({ extensions }: Extensible): boolean {
  return MESHOPT.some((name) => (extensions?.[name] as { fallback?: boolean } | null | undefined)?.fallback);
}

export function requireExtension(json: LevelJson, name: string): void {
  for (const list of ["extensionsUsed", "extensionsRequired"] as const)
    if (!json[list]?.includes(name)) (json[list] ??= []).push(name);
}

/** Removes extensions from `extensionsUsed` and `extensionsRequired`. */
export function unlist(json: LevelJson, isDropped: (name: string) => boolean): void {
  for (const list of ["extensionsUsed", "extensionsRequired"] as const) {
    json[list] = json[list]?.filter((name) => !isDropped(name));
    if (!json[list]?.length) delete json[list];
  }
}
