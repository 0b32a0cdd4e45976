import { binaryChunkOf, CHUNK_HEADER_SIZE, withBinaryChunk, type GltfFile } from "../gltf-file.js";
import { closeGaps, joinBytes, lengthOfRanges, pickRanges } from "./byte-ranges.js";
import { hasExtras } from "./foreign-data.js";
import { meshoptSpanOf, partsOf, type Gltf, type Part, type Span } from "./parts.js";

/** The largest number that an extension stores is of eight bytes. */
const ALIGNMENT = 8;
/** The most bytes whose base64 fits in a JavaScript string, with room for the rest of the JSON. */
const MAX_EMBEDDED = 360 * 2 ** 20;

type GltfBuffer = NonNullable<Gltf["buffers"]>[number];

/** The bytes of a file's buffers, where they are at hand. */
export class BufferStore {
  private readonly gltf: Gltf;
  private readonly contents = new Map<GltfBuffer, Uint8Array[]>();

  constructor(
    private readonly file: GltfFile,
    given?: readonly (Uint8Array | null)[],
  ) {
    this.gltf = partsOf(file.json);
    this.gltf.buffers?.forEach((buffer, index) => {
      const bytes = given ? given[index] : embeddedBytesOf(file, buffer, index);
      if (bytes) this.contents.set(buffer, [bytes.subarray(0, buffer.byteLength)]);
    });
  }

  /** Null if they are not at hand. */
  read({ buffer, byteOffset = 0, byteLength }: Span): Uint8Array | null {
    const parts = this.contents.get(this.gltf.buffers![buffer]);
    if (parts && byteOffset + byteLength > parts[0].length) parts.splice(0, Infinity, joinBytes(parts));
    return parts?.[0].subarray(byteOffset, byteOffset + byteLength) ?? null;
  }

  /** Adds bytes to the first buffer that is at hand, or else to a new one. */
  append(bytes: Uint8Array): Required<Span> {
    const buffers = (this.gltf.buffers ??= []);
    if (this.contents.size === 0) this.contents.set(buffers[buffers.push({ byteLength: 0 }) - 1], []);
    const [[home, parts]] = this.contents;
    const padding = new Uint8Array(-home.byteLength & (ALIGNMENT - 1));
    const byteOffset = home.byteLength + padding.length;
    parts.push(padding, bytes);
    home.byteLength = byteOffset + bytes.length;
    return { buffer: buffers.indexOf(home), byteOffset, byteLength: bytes.length };
  }

  /** Cuts out the bytes that no view uses, and moves all that can move into one buffer. */
  pack(isHeld: (buffer: Part) => boolean): void {
    const { buffers = [], bufferViews = [] } = this.gltf;
    const spansOf = buffers.map((): Span[] => []);
    for (const span of bufferViews.flatMap((view) => [view, meshoptSpanOf(view) ?? []].flat()))
      spansOf[span.buffer]?.push(span);
    const [home] = this.contents.keys();
    // Only where no buffer's index matters can some be left with no use.
    const canJoin = !buffers.some(isHeld);
    buffers.forEach((buffer, index) => {
      const [parts, spans] = [this.contents.get(buffer), spansOf[index]];
      const isOutside = !parts && buffer.uri !== undefined;
      if (isOutside || isHeld(buffer) || spans.length === 0) return;
      const ranges = closeGaps(spans, (span) => span.byteLength, ALIGNMENT, buffer.byteLength);
      buffer.byteLength = lengthOfRanges(ranges);
      parts?.splice(0, Infinity, pickRanges(joinBytes(parts), ranges));
      if (!parts || buffer === home || !canJoin || hasExtras(buffer)) return;
      const moved = this.append(parts[0]);
      for (const span of spans)
        Object.assign(span, { buffer: moved.buffer, byteOffset: moved.byteOffset + (span.byteOffset ?? 0) });
    });
  }

  /** The file with these bytes in it: the first buffer as the binary chunk of a .glb, and any other as a data URI. */
  embed(isBinary: boolean): GltfFile {
    const { json, rest } = this.file;
    const old = binaryChunkOf(this.file);
    const otherChunks = rest?.subarray(old ? CHUNK_HEADER_SIZE + old.length : 0) ?? new Uint8Array(0);
    if (!isBinary && otherChunks.length >= CHUNK_HEADER_SIZE)
      throw new Error("The file has a chunk of an unknown type, which a .gltf cannot hold. Write a .glb.");
    let file: GltfFile = { json, rest: isBinary ? otherChunks : null };
    this.gltf.buffers?.forEach((buffer, index) => {
      const parts = this.contents.get(buffer);
      if (!parts) return;
      delete buffer.uri;
      if (isBinary && index === 0) file = withBinaryChunk(file, joinBytes(parts));
      else buffer.uri = dataUriOf(joinBytes(parts));
    });
    return file;
  }
}

function embeddedBytesOf(file: GltfFile, { uri }: GltfBuffer, index: number): Uint8Array | null {
  if (uri === undefined) return index === 0 ? binaryChunkOf(file) : null;
  if (!/^data:[^,]*;base64,/i.test(uri)) return null;
  const letters = atob(uri.slice(uri.indexOf(",") + 1));
  return new Uint8Array(letters.length).map((_, i) => letters.charCodeAt(i));
}

function dataUriOf(bytes: Uint8Array): string {
  if (bytes.length > MAX_EMBEDDED)
    throw new Error("A buffer of over 360 MiB is too long to be written as text. Write a .glb.");
  const step = 3 * 4096;
  const parts = Array.from({ length: Math.ceil(bytes.length / step) }, (_, i) =>
    btoa(String.fromCharCode(...bytes.subarray(i * step, (i + 1) * step))),
  );
  return `data:application/octet-stream;base64,${parts.join("")}`;
}
