import { boxAround } from "../geometry/box.js";
import { binaryChunkOf, withBinaryChunk, type GltfFile } from "./gltf-file.js";

const FLOAT = 5126;
const UNSIGNED_SHORT = 5123;
const UNSIGNED_INT = 5125;
const ARRAY_BUFFER = 34962;
const ELEMENT_ARRAY_BUFFER = 34963;

/** Adds accessors to a file, after the data that it has: to a .glb's binary chunk, or else in a buffer of their own. */
export class GltfBuffers {
  private readonly chunks: Uint8Array[] = [];
  private readonly buffer: number;
  private readonly isInChunk: boolean;
  private length = 0;

  constructor(private readonly file: GltfFile) {
    const buffers = (file.json.buffers ??= []);
    const chunk = binaryChunkOf(file);
    this.isInChunk = chunk !== null && buffers.length > 0 && buffers[0].uri === undefined;
    this.buffer = this.isInChunk ? 0 : buffers.length;
    if (this.isInChunk) this.append(chunk!);
  }

  /** Gives the accessor's index. */
  addVertices(values: Float32Array, size: number, isPosition: boolean): number {
    const box = isPosition ? Array.from(boxAround(values)) : null;
    const bounds = box && { min: box.slice(0, 3), max: box.slice(3) };
    return this.add(values, ARRAY_BUFFER, {
      componentType: FLOAT,
      type: `VEC${size}`,
      count: values.length / size,
      ...bounds,
    });
  }

  addIndices(indices: Uint16Array | Uint32Array): number {
    const componentType = indices instanceof Uint16Array ? UNSIGNED_SHORT : UNSIGNED_INT;
    return this.add(indices, ELEMENT_ARRAY_BUFFER, { componentType, type: "SCALAR", count: indices.length });
  }

  finish(): GltfFile {
    const { file, length } = this;
    const buffers = file.json.buffers!;
    const bytes = new Uint8Array(length);
    let at = 0;
    for (const chunk of this.chunks) {
      bytes.set(chunk, at);
      at += padded(chunk.length);
    }
    if (this.isInChunk) {
      buffers[0].byteLength = length;
      return withBinaryChunk(file, bytes);
    }
    if (length > 0)
      buffers.push({ byteLength: length, uri: `data:application/octet-stream;base64,${base64Of(bytes)}` });
    if (buffers.length === 0) delete file.json.buffers;
    return file;
  }

  private add(
    values: ArrayBufferView,
    target: number,
    accessor: { count: number; [key: string]: unknown },
  ): number {
    const { json } = this.file;
    const view = { buffer: this.buffer, byteOffset: this.length, byteLength: values.byteLength, target };
    this.append(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    const bufferView = (json.bufferViews ??= []).push(view) - 1;
    return (json.accessors ??= []).push({ bufferView, ...accessor }) - 1;
  }

  private append(bytes: Uint8Array): void {
    this.chunks.push(bytes);
    this.length += padded(bytes.length);
  }
}

function padded(length: number): number {
  return Math.ceil(length / 4) * 4;
}

function base64Of(bytes: Uint8Array): string {
  const step = 3 * 4096;
  const parts = Array.from({ length: Math.ceil(bytes.length / step) }, (_, i) =>
    btoa(String.fromCharCode(...bytes.subarray(i * step, (i + 1) * step))),
  );
  return parts.join("");
}
