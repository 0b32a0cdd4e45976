import { MeshoptDecoder } from "meshoptimizer/decoder";
import { MeshoptEncoder } from "meshoptimizer/encoder";
import type { MeshoptSpan } from "../files/json.js";
import { damaged } from "../files/structure.js";
import { bytesOf, longestSideOf, type Attribute, type Bounds } from "./geometry.js";

/** The exponential filter stores a float as a signed whole number of 24 bits, and a power of two. */
const MANTISSA_BITS = 22;
const LEAST_EXPONENT = -100;

export async function loadMeshopt(): Promise<void> {
  await Promise.all([MeshoptDecoder.ready, MeshoptEncoder.ready]);
}

export function decodeMeshopt(
  source: Uint8Array,
  { count, byteStride, mode, filter }: Pick<MeshoptSpan, "count" | "byteStride" | "mode" | "filter">,
  length = count * byteStride,
): Uint8Array {
  const bytes = new Uint8Array(length);
  try {
    MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, source, mode, filter);
  } catch {
    throw damaged("its meshopt data cannot be decoded");
  }
  return bytes;
}

/** The mode for triangles may start each at another corner. With `isExact`, the mode for any indices is used if it would. */
export function encodeMeshopt(
  bytes: Uint8Array,
  byteStride: number,
  mode: string,
  isExact: boolean,
): { encoded: Uint8Array; mode: string } {
  const count = bytes.length / byteStride;
  const encoded = MeshoptEncoder.encodeGltfBuffer(bytes, count, byteStride, mode);
  const isTurned =
    isExact &&
    mode === "TRIANGLES" &&
    Buffer.compare(decodeMeshopt(encoded, { count, byteStride, mode }), bytes) !== 0;
  return isTurned ? encodeMeshopt(bytes, byteStride, "INDICES", true) : { encoded, mode };
}

/** Floats rounded to `bits` over their bounds: as they will be decoded, and as the exponential filter stores them. */
export function roundForMeshopt(
  { accessor, values }: Attribute,
  bounds: Bounds,
  bits: number,
): { rounded: Attribute; filtered: Uint8Array } {
  const largest = Math.max(...[...bounds.min, ...bounds.max].map(Math.abs));
  const exponent = Math.max(
    Math.ceil(Math.log2(longestSideOf(bounds))) - bits,
    Math.ceil(Math.log2(largest)) - MANTISSA_BITS,
    LEAST_EXPONENT,
  );
  const steps = Int32Array.from(values, (value) => Math.round(value / 2 ** exponent));
  return {
    rounded: { accessor, values: Float32Array.from(steps, (step) => step * 2 ** exponent) },
    filtered: bytesOf(steps.map((step) => (exponent << 24) | (step & 0xffffff))),
  };
}
