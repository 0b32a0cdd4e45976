import type { Geometry } from "@babylonjs/core/Meshes/geometry.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { allUsable } from "../geometry/vector.js";
import { bytesOf, extract, type Attribute, type Vertices } from "./vertices.js";

/** A geometry decoded to floats. */
export class Decoded {
  /** Equal for geometries with the same attributes. */
  readonly layout: string;
  readonly bytes: number;
  private ranges: Map<string, Vertices> | null = null;

  constructor(private readonly whole: Vertices) {
    this.layout = whole.attributes.map(({ kind, size }) => kind + size).join();
    this.bytes = bytesOf(whole.attributes, whole.count, whole.indices.length);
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

/** Decodes each geometry once, however many meshes share it. */
export class GeometryReader {
  private readonly decoded = new Map<Geometry, Decoded | null>();

  /** Null for one that may change, or is not sound. */
  read(source: Mesh): Decoded | null {
    const geometry = source.geometry!;
    let decoded = this.decoded.get(geometry);
    if (decoded === undefined) this.decoded.set(geometry, (decoded = decode(source, geometry)));
    return decoded;
  }
}

function decode(source: Mesh, geometry: Geometry): Decoded | null {
  const count = geometry.getTotalVertices();
  const attributes: Attribute[] = [];
  for (const kind of geometry.getVerticesDataKinds().sort()) {
    const buffer = geometry.getVertexBuffer(kind)!;
    if (buffer.getIsInstanced()) continue;
    const size = buffer.getSize();
    const values = buffer.isUpdatable() ? null : geometry.getVerticesData(kind);
    if (!values || values.length < count * size) return null;
    const attribute = {
      kind,
      size,
      values: values.length > count * size ? values.slice(0, count * size) : values,
    };
    if (kind === "position") attributes.unshift(attribute);
    else attributes.push(attribute);
  }
  const indices = source.isUnIndexed ? new Uint32Array(count).map((_, i) => i) : geometry.getIndices();
  const [first] = attributes;
  if (!indices || first?.kind !== "position" || first.size !== 3 || !allUsable(first.values)) return null;
  for (let i = 0; i < indices.length; i++) if (!(indices[i] < count)) return null;
  return new Decoded({ attributes, indices, count });
}
