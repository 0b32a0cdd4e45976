import type { Geometry } from "@babylonjs/core/Meshes/geometry.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { FloatArray } from "@babylonjs/core/types.js";
import { MAX_COORDINATE } from "../geometry/vector.js";
import { bytesOf, extract, type Attribute, type Vertices } from "./vertices.js";

/** A geometry decoded to floats. */
export class Decoded {
  private ranges: Map<string, Vertices> | null = null;

  constructor(readonly whole: Vertices) {}

  get bytes(): number {
    return bytesOf(this.whole.attributes, this.whole.count, this.whole.indices.length);
  }

  has(kind: string): boolean {
    return this.whole.attributes.some((attribute) => attribute.kind === kind);
  }

  verticesOf(subMesh: SubMesh, isUnIndexed: boolean): Vertices {
    const { whole } = this;
    const start = isUnIndexed ? subMesh.verticesStart : subMesh.indexStart;
    const count = Math.min(
      isUnIndexed ? subMesh.verticesCount : subMesh.indexCount,
      whole.indices.length - start,
    );
    if (start === 0 && count === whole.indices.length && count % 3 === 0) return whole;
    const key = `${start} ${count}`;
    this.ranges ??= new Map();
    if (!this.ranges.has(key)) {
      const corners = Array.from({ length: count - (count % 3) }, (_, i) => whole.indices[start + i]);
      this.ranges.set(key, extract(whole, corners));
    }
    return this.ranges.get(key)!;
  }
}

/** Whether a mesh's geometry is drawn more than once. */
export function hasCopies(source: Mesh): boolean {
  return source.geometry!.meshes.length > 1 || source.instances.length > 0 || source.hasThinInstances;
}

/** Decodes each geometry once, however many meshes share it. */
export class GeometryReader {
  private readonly decoded = new Map<Geometry, Decoded | null>();

  /** Null for a geometry that is updatable or invalid. */
  read(source: Mesh): Decoded | null {
    const geometry = source.geometry!;
    if (!hasCopies(source)) return decode(source, geometry);
    let decoded = this.decoded.get(geometry);
    if (decoded === undefined) this.decoded.set(geometry, (decoded = decode(source, geometry)));
    return decoded;
  }
}

function comesBefore(kind: string, other: string): boolean {
  return other !== "position" && (kind === "position" || kind < other);
}

/** Babylon throws for a buffer that is too short. Its glTF loader makes one of a sparse colour with three components. */
function valuesOf(geometry: Geometry, kind: string): FloatArray | null {
  try {
    return geometry.getVerticesData(kind);
  } catch {
    return null;
  }
}

function decode(source: Mesh, geometry: Geometry): Decoded | null {
  const count = geometry.getTotalVertices();
  const attributes: Attribute[] = [];
  const buffers = geometry.getVertexBuffers() ?? {};
  for (const kind in buffers) {
    const buffer = buffers[kind];
    if (buffer.getIsInstanced()) continue;
    const size = buffer.getSize();
    const values = buffer.isUpdatable() ? null : valuesOf(geometry, kind);
    if (!values || values.length < count * size) return null;
    const attribute = {
      kind,
      size,
      values: values.length > count * size ? values.slice(0, count * size) : values,
    };
    // Sorted, so that equal layouts compare equal in whatever order their buffers were added.
    let at = attributes.length;
    for (; at > 0 && comesBefore(kind, attributes[at - 1].kind); at--) attributes[at] = attributes[at - 1];
    attributes[at] = attribute;
  }
  const indices = source.isUnIndexed ? new Uint32Array(count).map((_, i) => i) : geometry.getIndices();
  const [first] = attributes;
  if (!indices || first?.kind !== "position" || first.size !== 3) return null;
  const { minimum, maximum } = geometry.extend;
  if (!(maximum.x - minimum.x + maximum.y - minimum.y + maximum.z - minimum.z < MAX_COORDINATE)) return null;
  for (let i = 0; i < indices.length; i++) if (!(indices[i] < count)) return null;
  // Copying frees the spare capacity of the array, which adds up over thousands of meshes.
  return new Decoded({ attributes: attributes.slice(), indices, count });
}
