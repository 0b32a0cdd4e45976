// Gathers all that a level is made of into one .glb.
import { withBinaryChunk, writeGltfFile } from "@babylon-portals/core/gltf";
import { MeshoptDecoder } from "meshoptimizer/decoder";
import { MESHOPT, meshoptSpanOf, unlist, type LevelJson, type Span } from "./json.js";
import { pathOfUri, readUri, type LevelFile } from "./level-file.js";
import { damaged } from "./structure.js";

const IMAGE_TYPES: Record<string, string> = {
  jpg: "image/jpeg",
  jpeg: "image/jpeg",
  webp: "image/webp",
  ktx2: "image/ktx2",
  avif: "image/avif",
};

/** A copy of a level's JSON whose views all lie, uncompressed by meshopt, in one buffer. */
export class Package {
  readonly json: LevelJson;
  private readonly parts: Uint8Array[] = [];
  private length = 0;

  private constructor(private readonly level: LevelFile) {
    const json = (this.json = structuredClone(level.json));
    const starts = new Map<number, number>();
    for (const view of json.bufferViews ?? []) {
      if (meshoptSpanOf(view)) {
        Object.assign(view, this.append(this.decode(view)));
        for (const name of MESHOPT) delete view.extensions![name];
        continue;
      }
      if (!starts.has(view.buffer)) starts.set(view.buffer, this.append(this.bufferOf(view)).byteOffset!);
      Object.assign(view, { buffer: 0, byteOffset: starts.get(view.buffer)! + (view.byteOffset ?? 0) });
    }
    unlist(json, (name) => MESHOPT.includes(name));
  }

  static async of(level: LevelFile): Promise<Package> {
    await MeshoptDecoder.ready;
    return new Package(level);
  }

  /** Gives the index of a new view. */
  addView(bytes: Uint8Array): number {
    return (this.json.bufferViews ??= []).push(this.append(bytes)) - 1;
  }

  /** An image at a URL stays there. */
  async embedImages(): Promise<this> {
    for (const image of this.json.images ?? []) {
      const { uri } = image;
      if (uri === undefined || !pathOfUri(uri, this.level.path)) continue;
      image.bufferView = this.addView(await readUri(uri, this.level.path));
      image.mimeType ??= IMAGE_TYPES[uri.split(".").at(-1)!.toLowerCase()] ?? "image/png";
      delete image.uri;
    }
    return this;
  }

  toGlb(): Uint8Array {
    const file = { json: this.json, rest: new Uint8Array(0) };
    this.json.buffers = this.length > 0 ? [{ byteLength: this.length }] : undefined;
    return writeGltfFile(this.length > 0 ? withBinaryChunk(file, Buffer.concat(this.parts)) : file);
  }

  toGltf(): Uint8Array {
    const uri = `data:application/octet-stream;base64,${Buffer.concat(this.parts).toString("base64")}`;
    this.json.buffers = this.length > 0 ? [{ byteLength: this.length, uri }] : undefined;
    return writeGltfFile({ json: this.json, rest: null });
  }

  private append(bytes: Uint8Array): Span {
    const span = { buffer: 0, byteOffset: this.length, byteLength: bytes.length };
    const padding = new Uint8Array(-bytes.length & 3);
    this.parts.push(bytes, padding);
    this.length += bytes.length + padding.length;
    return span;
  }

  private bufferOf({ buffer }: Span): Uint8Array {
    const bytes = this.level.buffers[buffer];
    if (!bytes) throw damaged(`buffer ${buffer} has no data`);
    return bytes;
  }

  private decode(view: Span): Uint8Array {
    const packed = meshoptSpanOf(view)!;
    const { byteOffset = 0, byteLength, count, byteStride, mode, filter } = packed;
    const source = this.bufferOf(packed).subarray(byteOffset, byteOffset + byteLength);
    const bytes = new Uint8Array(view.byteLength);
    try {
      MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, source, mode, filter);
    } catch {
      throw damaged("its meshopt data cannot be decoded");
    }
    return bytes;
  }
}
