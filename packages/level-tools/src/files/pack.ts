// Gathers all that a level is made of into one .glb, for libraries to read. It is never written to a file.
import { withBinaryChunk, writeGltfFile } from "@babylon-portals/core/gltf";
import { decodeMeshopt, loadMeshopt } from "../editing/meshopt.js";
import { MESHOPT, meshoptSpanOf, unlist, type LevelJson, type Span } from "./json.js";
import type { LevelFile } from "./level-file.js";
import { damaged } from "./structure.js";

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
    await loadMeshopt();
    return new Package(level);
  }

  /** Gives the index of a new view. */
  addView(bytes: Uint8Array): number {
    return (this.json.bufferViews ??= []).push(this.append(bytes)) - 1;
  }

  toGlb(): Uint8Array {
    const file = { json: this.json, rest: new Uint8Array(0) };
    this.json.buffers = this.length > 0 ? [{ byteLength: this.length }] : undefined;
    return writeGltfFile(this.length > 0 ? withBinaryChunk(file, Buffer.concat(this.parts)) : file);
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
    const { byteOffset = 0, byteLength } = packed;
    return decodeMeshopt(
      this.bufferOf(packed).subarray(byteOffset, byteOffset + byteLength),
      packed,
      view.byteLength,
    );
  }
}
