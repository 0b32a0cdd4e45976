// Reads and copies glTF accessors byte for byte, so that quantised and custom attributes keep their form.
import type { Accessor, LevelJson } from "../files/json.js";
import type { LevelFile } from "../files/level-file.js";
import { COMPONENT_COUNTS, COMPONENT_SIZES } from "../files/structure.js";

const READERS: Record<number, (data: DataView, at: number) => number> = {
  5120: (data, at) => data.getInt8(at),
  5121: (data, at) => data.getUint8(at),
  5122: (data, at) => data.getInt16(at, true),
  5123: (data, at) => data.getUint16(at, true),
  5125: (data, at) => data.getUint32(at, true),
  5126: (data, at) => data.getFloat32(at, true),
};

/** The elements of an accessor that has a buffer view, in a file that meshopt has not compressed. */
export class Elements {
  readonly accessor: Accessor;
  readonly size: number;
  private readonly bytes: Uint8Array;
  private readonly stride: number;

  constructor({ json, buffers }: LevelFile, index: number) {
    const accessor = (this.accessor = json.accessors![index]);
    const view = json.bufferViews![accessor.bufferView!];
    this.size = COMPONENT_COUNTS[accessor.type] * COMPONENT_SIZES[accessor.componentType];
    this.stride = view.byteStride || this.size;
    this.bytes = buffers[view.buffer]!.subarray((view.byteOffset ?? 0) + (accessor.byteOffset ?? 0));
  }

  /** As they are stored: a normalised integer stays an integer. */
  numbers(): Float64Array {
    const { accessor, bytes, stride } = this;
    const [width, step] = [COMPONENT_COUNTS[accessor.type], COMPONENT_SIZES[accessor.componentType]];
    const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const read = READERS[accessor.componentType];
    return new Float64Array(accessor.count * width).map((_, i) =>
      read(data, Math.floor(i / width) * stride + (i % width) * step),
    );
  }

  /** Each chosen element starts at a multiple of four bytes, as glTF asks of vertices. */
  pick(chosen: readonly number[]): { bytes: Uint8Array; stride: number } {
    const stride = Math.ceil(this.size / 4) * 4;
    const bytes = new Uint8Array(chosen.length * stride);
    chosen.forEach((element, i) => {
      for (let k = 0; k < this.size; k++) bytes[i * stride + k] = this.bytes[element * this.stride + k];
    });
    return { bytes, stride };
  }
}

/** Whether all of an accessor's data is in its buffer view. */
export function isPlainAccessor({ accessors }: LevelJson, index: number | undefined): boolean {
  const accessor = index === undefined ? undefined : accessors?.[index];
  return (
    accessor?.bufferView !== undefined &&
    !accessor.sparse &&
    !("extensions" in accessor) &&
    !accessor.type.startsWith("MAT")
  );
}
