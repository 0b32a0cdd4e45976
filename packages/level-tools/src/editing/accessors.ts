import type { GltfPrimitive } from "@babylon-portals/core/gltf";
import type { LevelJson } from "../files/json.js";
import type { LevelFile } from "../files/level-file.js";
import { COMPONENT_COUNTS } from "../files/structure.js";
import { ARRAY_TYPES, bytesOf, type Attribute, type ComponentType, type Geometry } from "./geometry.js";

/** Whether all of an accessor's data is in its buffer view. */
export function isPlainAccessor({ accessors }: LevelJson, index: number | undefined): boolean {
  const accessor = index === undefined ? undefined : accessors?.[index];
  return accessor?.bufferView !== undefined && !accessor.sparse && !accessor.type.startsWith("MAT");
}

/** A list of triangles whose accessors are plain, and whose views meshopt has not compressed. */
export function readGeometry(level: LevelFile, { attributes, indices }: GltfPrimitive): Geometry {
  const read = new Map(
    Object.entries(attributes).map(([name, index]) => [name, readAccessor(level, index!)]),
  );
  const given = indices === undefined ? undefined : readAccessor(level, indices);
  const count = Math.floor(read.get("POSITION")!.values.length / 3);
  return {
    attributes: read,
    corners: given?.values ?? new Uint32Array(count).map((_, i) => i),
    indexAccessor: given?.accessor,
  };
}

function readAccessor({ json, buffers }: LevelFile, index: number): Attribute {
  const accessor = json.accessors![index];
  const view = json.bufferViews![accessor.bufferView!];
  const width = COMPONENT_COUNTS[accessor.type];
  const values = new ARRAY_TYPES[accessor.componentType as ComponentType](accessor.count * width);
  const size = width * values.BYTES_PER_ELEMENT;
  const stride = view.byteStride || size;
  const from = buffers[view.buffer]!.subarray((view.byteOffset ?? 0) + (accessor.byteOffset ?? 0));
  const to = bytesOf(values);
  for (let i = 0; i < to.length; i++) to[i] = from[Math.floor(i / size) * stride + (i % size)];
  return { accessor, values };
}
