// Vertex arrays, with no engine: joining them under transforms, and taking triangles out of them.
import { determinant } from "../geometry/matrix.js";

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

/** The greatest 16-bit index cannot be used, as WebGL 2 reserves it for primitive restart. */
function indexArrayFor(vertexCount: number, length: number): Uint16Array | Uint32Array {
  return vertexCount > 0xffff ? new Uint32Array(length) : new Uint16Array(length);
}

export function bytesOf(attributes: readonly Attribute[], vertexCount: number, indexCount: number): number {
  const floats = attributes.reduce((sum, { size }) => sum + size, 0);
  return vertexCount * floats * 4 + indexCount * (vertexCount > 0xffff ? 4 : 2);
}

const TRIANGLES_BETWEEN_PAUSES = 4096;

/** Joins parts that all have the attributes of `layout`, in order. It pauses often, with the triangles done since. */
export function* join(parts: readonly Placed[], layout: readonly Attribute[]): Generator<number, Vertices> {
  const count = parts.reduce((sum, { vertices }) => sum + vertices.count, 0);
  const indices = indexArrayFor(
    count,
    parts.reduce((sum, { vertices }) => sum + vertices.indices.length, 0),
  );
  const attributes = layout.map(({ kind, size }) => ({ kind, size, values: new Float32Array(count * size) }));
  let firstVertex = 0;
  let firstIndex = 0;
  let reported = 0;
  for (const part of parts) {
    for (const attribute of attributes) copyAttribute(part, attribute, firstVertex);
    copyIndices(part, firstVertex, indices, firstIndex);
    firstVertex += part.vertices.count;
    firstIndex += part.vertices.indices.length;
    if (firstIndex - reported < 3 * TRIANGLES_BETWEEN_PAUSES && firstIndex < indices.length) continue;
    yield (firstIndex - reported) / 3;
    reported = firstIndex;
  }
  return { attributes, indices, count };
}

function copyAttribute(
  { vertices, transform }: Placed,
  { kind, size, values }: Attribute & { values: Float32Array },
  firstVertex: number,
): void {
  let from = 0;
  while (vertices.attributes[from].kind !== kind) from++;
  const given = vertices.attributes[from].values;
  const at = firstVertex * size;
  if (kind === "position") movePoints(given, transform, values, at);
  else if (kind === "normal") turnDirections(given, size, normalMatrixOf(transform), values, at);
  else if (kind === "tangent") turnDirections(given, size, transform, values, at);
  // `set` is slow for a plain array.
  else for (let i = 0; i < given.length; i++) values[at + i] = given[i];
  if (kind !== "tangent" || size !== 4) return;
  // The bitangent is made by a cross product, which a mirror turns round.
  const sign = Math.sign(determinant(transform));
  for (let i = 3; i < given.length; i += 4) values[at + i] = sign * given[i];
}

function copyIndices(
  { vertices: { indices }, transform }: Placed,
  firstVertex: number,
  out: Uint16Array | Uint32Array,
  at: number,
): void {
  const second = determinant(transform) < 0 ? 2 : 1;
  for (let i = 0; i < indices.length; i += 3) {
    out[at + i] = firstVertex + indices[i];
    out[at + i + 1] = firstVertex + indices[i + second];
    out[at + i + 2] = firstVertex + indices[i + 3 - second];
  }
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

/** `transformPoints` runs in every frame, and would be slower there if it also met these kinds of array. */
function movePoints(points: ArrayLike<number>, m: Float64Array, out: Float32Array, at: number): void {
  for (let i = 0; i < points.length; i += 3) {
    const x = points[i];
    const y = points[i + 1];
    const z = points[i + 2];
    out[at + i] = x * m[0] + y * m[4] + z * m[8] + m[12];
    out[at + i + 1] = x * m[1] + y * m[5] + z * m[9] + m[13];
    out[at + i + 2] = x * m[2] + y * m[6] + z * m[10] + m[14];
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

/** The inverse transpose, up to a scale factor. The next call reuses the array. */
function normalMatrixOf(m: Float64Array): Float64Array {
  const sign = Math.sign(determinant(m));
  for (let row = 0; row < 3; row++) {
    const u = ((row + 1) % 3) * 4;
    const v = ((row + 2) % 3) * 4;
    normalMatrix[row * 4] = sign * (m[u + 1] * m[v + 2] - m[u + 2] * m[v + 1]);
    normalMatrix[row * 4 + 1] = sign * (m[u + 2] * m[v] - m[u] * m[v + 2]);
    normalMatrix[row * 4 + 2] = sign * (m[u] * m[v + 1] - m[u + 1] * m[v]);
  }
  return normalMatrix;
}
