// Vertex arrays, with no engine: joining them under transforms, and taking triangles out of them.
import { determinant, invertAffine } from "../geometry/matrix.js";

export interface Attribute {
  readonly kind: string;
  readonly size: number;
  readonly values: ArrayLike<number>;
}

/** Indexed triangles. The first attribute is the position. */
export interface Vertices {
  readonly attributes: readonly Attribute[];
  readonly indices: ArrayLike<number>;
  readonly count: number;
}

export interface Placed {
  readonly vertices: Vertices;
  readonly transform: Float64Array;
}

/** The greatest 16-bit index restarts a primitive. */
function indexArrayFor(vertexCount: number, length: number): Uint16Array | Uint32Array {
  return vertexCount > 0xffff ? new Uint32Array(length) : new Uint16Array(length);
}

export function bytesOf(attributes: readonly Attribute[], vertexCount: number, indexCount: number): number {
  const floats = attributes.reduce((sum, { size }) => sum + size, 0);
  return vertexCount * floats * 4 + indexCount * (vertexCount > 0xffff ? 4 : 2);
}

/** Joins parts that all have the attributes of `layout`, in order. It pauses after each, with the triangles done. */
export function* join(parts: readonly Placed[], layout: readonly Attribute[]): Generator<number, Vertices> {
  const count = parts.reduce((sum, { vertices }) => sum + vertices.count, 0);
  const indices = indexArrayFor(
    count,
    parts.reduce((sum, { vertices }) => sum + vertices.indices.length, 0),
  );
  const attributes = layout.map(({ kind, size }) => ({ kind, size, values: new Float32Array(count * size) }));
  let firstVertex = 0;
  let firstIndex = 0;
  for (const { vertices, transform } of parts) {
    const isMirrored = determinant(transform) < 0;
    for (const { kind, size, values } of attributes) {
      const given = vertices.attributes.find((attribute) => attribute.kind === kind)!.values;
      const at = firstVertex * size;
      if (kind === "position") movePoints(given, transform, values, at);
      else if (kind === "normal") turnDirections(given, size, normalMatrixOf(transform), values, at);
      else if (kind === "tangent") turnDirections(given, size, transform, values, at);
      else values.set(given, at);
      // The bitangent is made by a cross product, which a mirror turns round.
      for (let i = 3; kind === "tangent" && size === 4 && i < given.length; i += 4)
        values[at + i] = isMirrored ? -given[i] : given[i];
    }
    const given = vertices.indices;
    for (let i = 0; i < given.length; i += 3) {
      indices[firstIndex++] = firstVertex + given[i];
      indices[firstIndex++] = firstVertex + given[isMirrored ? i + 2 : i + 1];
      indices[firstIndex++] = firstVertex + given[isMirrored ? i + 1 : i + 2];
    }
    firstVertex += vertices.count;
    yield given.length / 3;
  }
  return { attributes, indices, count };
}

/** The triangles of these corners, with only the vertices that they use. */
export function extract({ attributes }: Vertices, corners: ArrayLike<number>): Vertices {
  const renumbered = new Map<number, number>();
  const numbers = Array.from(corners, (vertex) => {
    if (!renumbered.has(vertex)) renumbered.set(vertex, renumbered.size);
    return renumbered.get(vertex)!;
  });
  const indices = indexArrayFor(renumbered.size, numbers.length);
  indices.set(numbers);
  const kept = attributes.map(({ kind, size, values: all }) => {
    const values = new Float32Array(renumbered.size * size);
    for (const [from, to] of renumbered)
      for (let k = 0; k < size; k++) values[to * size + k] = all[from * size + k];
    return { kind, size, values };
  });
  return { attributes: kept, indices, count: renumbered.size };
}

function movePoints(points: ArrayLike<number>, m: Float64Array, out: Float32Array, at: number): void {
  for (let i = 0; i < points.length; i += 3) {
    const x = points[i];
    const y = points[i + 1];
    const z = points[i + 2];
    for (let k = 0; k < 3; k++) out[at + i + k] = x * m[k] + y * m[4 + k] + z * m[8 + k] + m[12 + k];
  }
}

function turnDirections(
  given: ArrayLike<number>,
  size: number,
  m: Float64Array,
  out: Float32Array,
  at: number,
): void {
  for (let i = 0; i < given.length; i += size) {
    const x = given[i] * m[0] + given[i + 1] * m[4] + given[i + 2] * m[8];
    const y = given[i] * m[1] + given[i + 1] * m[5] + given[i + 2] * m[9];
    const z = given[i] * m[2] + given[i + 1] * m[6] + given[i + 2] * m[10];
    const scale = 1 / (Math.sqrt(x * x + y * y + z * z) || 1);
    out[at + i] = x * scale;
    out[at + i + 1] = y * scale;
    out[at + i + 2] = z * scale;
  }
}

const normalMatrix = new Float64Array(16);

/** The transpose of the inverse. It is reused by the next call. */
function normalMatrixOf(transform: Float64Array): Float64Array {
  const inverse = invertAffine(transform);
  for (let i = 0; i < 16; i++) normalMatrix[i] = inverse[(i & 3) * 4 + (i >> 2)];
  return normalMatrix;
}
