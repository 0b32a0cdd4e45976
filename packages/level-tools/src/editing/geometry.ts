// Vertices in the form that a file has them in, so that quantised and custom attributes keep every bit.
import type { Accessor } from "../files/json.js";
import { COMPONENT_COUNTS } from "../files/structure.js";

export const FLOAT = 5126;

export const ARRAY_TYPES = {
  5120: Int8Array,
  5121: Uint8Array,
  5122: Int16Array,
  5123: Uint16Array,
  5125: Uint32Array,
  5126: Float32Array,
} as const;
export type ComponentType = keyof typeof ARRAY_TYPES;
export type Values = Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;

/** One attribute of some vertices, with no space between its elements. */
export interface Attribute {
  /** Gives the type, and the name and extras to keep. Its place, count and bounds are not used. */
  readonly accessor: Pick<Accessor, "type" | "componentType">;
  readonly values: Values;
}

/** Indexed triangles. */
export interface Geometry {
  /** By glTF's names. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly corners: ArrayLike<number>;
  /** Gives the name and extras that the indices keep. */
  readonly indexAccessor?: object;
}

/** The least and the greatest value of each component. */
export interface Bounds {
  readonly min: number[];
  readonly max: number[];
}

export function widthOf({ accessor }: Attribute): number {
  return COMPONENT_COUNTS[accessor.type];
}

export function vertexCountOf({ attributes }: Geometry): number {
  return attributes.get("POSITION")!.values.length / 3;
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function pickVertices(attribute: Attribute, chosen: readonly number[]): Attribute {
  const { accessor, values: all } = attribute;
  const width = widthOf(attribute);
  const values = new ARRAY_TYPES[accessor.componentType as ComponentType](chosen.length * width);
  chosen.forEach((vertex, i) => values.set(all.subarray(vertex * width, (vertex + 1) * width), i * width));
  return { accessor, values };
}

/** The attributes must be of one type. */
export function boundsOf(attributes: readonly Attribute[]): Bounds {
  const width = widthOf(attributes[0]);
  const [min, max] = [Infinity, -Infinity].map((start) => Array<number>(width).fill(start));
  for (const { values } of attributes) {
    for (let i = 0; i < values.length; i++) {
      min[i % width] = Math.min(min[i % width], values[i]);
      max[i % width] = Math.max(max[i % width], values[i]);
    }
  }
  return { min, max };
}

export function longestSideOf({ min, max }: Bounds): number {
  return Math.max(...max.map((value, k) => value - min[k]));
}

/**
 * How many bits of a float are kept where compression rounds it; undefined if it must stay exact. Each is several more
 * than exporters keep, so that rounding a second time adds little to their error.
 */
export function precisionOf(name: string, { accessor }: Attribute): number | undefined {
  if (accessor.componentType !== FLOAT) return undefined;
  if (name === "POSITION") return 20;
  if (name.startsWith("TEXCOORD_")) return 18;
  return /^(NORMAL|TANGENT|COLOR_0)$/.test(name) ? 14 : undefined;
}
