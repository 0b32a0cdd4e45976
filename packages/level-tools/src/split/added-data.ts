import { binaryChunkOf, withBinaryChunk, writeGltfFile } from "@babylon-portals/core/gltf";
import type { Accessor, LevelJson } from "../files/json.js";
import type { LevelFile } from "../files/level-file.js";

/** A copy of a level with more accessors. What it had keeps its place, as an unknown extension may refer to it. */
export class AddedData {
  readonly json: LevelJson;
  private readonly parts: Uint8Array[] = [];
  private readonly buffer: number;
  private readonly isInChunk: boolean;
  private length = 0;

  constructor(private readonly level: LevelFile) {
    const { buffers = [] } = (this.json = structuredClone(level.json));
    const chunk = binaryChunkOf(level);
    this.isInChunk = chunk !== null && buffers.length > 0 && buffers[0].uri === undefined;
    this.buffer = this.isInChunk ? 0 : buffers.length;
    if (this.isInChunk) this.append(chunk!);
  }

  /** Gives the accessor's index. `view` has the fields of its buffer view that do not say where the bytes are. */
  add(bytes: Uint8Array, view: { target: number; byteStride?: number }, accessor: Accessor): number {
    const place = { buffer: this.buffer, byteOffset: this.length, byteLength: bytes.length };
    this.append(bytes);
    const bufferView = this.json.bufferViews!.push({ ...view, ...place }) - 1;
    return this.json.accessors!.push({ ...accessor, bufferView, byteOffset: undefined }) - 1;
  }

  toBytes(): Uint8Array {
    const { json, length } = this;
    const [file, bytes] = [{ json, rest: this.level.rest }, Buffer.concat(this.parts)];
    if (this.isInChunk) json.buffers![0].byteLength = length;
    else
      json.buffers!.push({
        byteLength: length,
        uri: `data:application/octet-stream;base64,${bytes.toString("base64")}`,
      });
    return writeGltfFile(this.isInChunk ? withBinaryChunk(file, bytes) : file);
  }

  private append(bytes: Uint8Array): void {
    const padding = new Uint8Array(-bytes.length & 3);
    this.parts.push(bytes, padding);
    this.length += bytes.length + padding.length;
  }
}
