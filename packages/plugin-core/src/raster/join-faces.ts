import { boxDiagonal, clearBox, encloseBox, enclosePoint, FLOAT32_ERROR } from "../geometry/box.js";
import { writeAreaVector } from "../geometry/indexed-polygon.js";
import type { Surface } from "../geometry/triangle-mesh.js";
import { HashIndex, mixWord } from "../util/hash.js";
import { grown, IntList } from "../util/int-list.js";
import { MAX_CORNERS } from "./buffer/layout.js";

/** Vertices or faces handled between chances to pause. */
const BATCH = 2048;
/** The cosine of the angle above which two faces are not worth testing for a common plane. */
const NEARLY_PARALLEL = 0.999;

/**
 * Joins the triangles of a surface into as few convex faces as it readily can, covering just what they covered. Each is
 * a list of vertices, anticlockwise about its front. Faces shorter than `minSize` across are left out, and the box
 * `dropped` grows around them. Time and memory are linear. Now and then it yields how far it has come, from 0 to 1.
 */
export function* joinFaces(
  { positions, indices }: Surface,
  minSize = 0,
  dropped: Float64Array = new Float64Array(6),
): Generator<number, number[][]> {
  const vertexCount = Math.floor(positions.length / 3);
  const count = Math.floor((indices?.length || vertexCount) / 3);
  const joiner = new Joiner(positions, vertexCount, count);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    joiner.weld(vertex);
    if (vertex % BATCH === BATCH - 1) yield vertex / vertexCount / 8;
  }
  let changed = new IntList();
  for (let face = 0; face < count; face++) {
    if (joiner.addTriangle(face, indices?.length ? indices : null)) changed.push(face);
    if (face % BATCH === BATCH - 1) yield (1 + face / count) / 8;
  }

  // Joining in pairs keeps the faces of a grid the same size, and so able to join again.
  // Two faces that could not join need no second try until one of them has changed.
  for (let round = 1; changed.length > 0; round++) {
    const { data, length } = changed;
    changed = new IntList();
    for (let i = 0; i < length; i++) {
      if (joiner.joinNeighbour(data[i], round)) changed.push(data[i]);
      // Each round is taken to be half of the work that is left.
      if (i % BATCH === BATCH - 1) yield 1 - (0.75 * (2 - i / length)) / 2 ** round;
    }
  }

  const faces: number[][] = [];
  const box = new Float64Array(6);
  for (let face = 0; face < count; face++) {
    if (face % BATCH === BATCH - 1) yield 1;
    const { corners } = joiner;
    const start = joiner.starts[face];
    const end = start + joiner.sizes[face];
    if (start === end) continue;
    clearBox(box, 0);
    for (let i = start; i < end; i++) enclosePoint(box, 0, positions, corners[i] * 3);
    if (boxDiagonal(box, 0) >= minSize) faces.push([...corners.subarray(start, end)]);
    else encloseBox(dropped, 0, box, 0);
  }
  return faces;
}

const floats = new Float32Array(3);
const bits = new Int32Array(floats.buffer);
const area = new Float64Array(3);
const lengths = new Float64Array(MAX_CORNERS);
const ring = new Int32Array(MAX_CORNERS * 2);

/** A face has the number of its first triangle. All is in typed arrays, as a mesh may have millions. */
class Joiner {
  /** The vertices of each face: `sizes` of them from `starts`. A face that is gone has none. */
  corners: Int32Array;
  readonly starts: Int32Array;
  readonly sizes: Uint8Array;
  private cornersEnd = 0;
  private readonly normals: Float32Array;
  /** Per face, the last round in which it was joined to another. */
  private readonly rounds: Uint16Array;
  private readonly welded: Int32Array;
  private readonly byPosition: HashIndex;
  private readonly byEdge: HashIndex;

  constructor(
    private readonly positions: ArrayLike<number>,
    vertexCount: number,
    count: number,
  ) {
    this.corners = new Int32Array(count * 6);
    this.starts = new Int32Array(count);
    this.sizes = new Uint8Array(count);
    this.normals = new Float32Array(count * 3);
    this.rounds = new Uint16Array(count);
    this.welded = new Int32Array(vertexCount);
    this.byPosition = new HashIndex(vertexCount);
    // A triangle brings three edges, and a join makes at most two new ones.
    this.byEdge = new HashIndex(count * 5);
  }

  weld(vertex: number): void {
    const { positions } = this;
    // Adding zero gives -0 the bits of 0.
    for (let k = 0; k < 3; k++) floats[k] = positions[vertex * 3 + k] + 0;
    const hash = mixWord(mixWord(mixWord(1, bits[0]), bits[1]), bits[2]);
    const first = this.byPosition.get(hash);
    const isSame = first >= 0 && this.squaredDistance(first, vertex) === 0;
    this.welded[vertex] = isSame ? first : vertex;
    if (!isSame) this.byPosition.set(hash, vertex);
  }

  /** False for a triangle with no area, or with a vertex that is missing or not finite. */
  addTriangle(face: number, indices: ArrayLike<number> | null): boolean {
    for (let k = 0; k < 3; k++)
      this.corners[this.cornersEnd + k] = this.welded[indices ? indices[face * 3 + k] : face * 3 + k] ?? -1;
    writeAreaVector(this.positions, this.corners, this.cornersEnd, this.cornersEnd + 3, area, 0);
    const size = Math.sqrt(area[0] ** 2 + area[1] ** 2 + area[2] ** 2);
    if (!(size > 0 && size < Infinity)) return false;
    for (let k = 0; k < 3; k++) this.normals[face * 3 + k] = area[k] / size;
    this.register(face, 3);
    return true;
  }

  /** Tries the longest edge first, which in a quad is the diagonal. */
  joinNeighbour(face: number, round: number): boolean {
    const { sizes, rounds, normals } = this;
    const size = rounds[face] === round ? 0 : sizes[face];
    for (let i = 0; i < size; i++)
      lengths[i] = this.squaredDistance(this.cornerOf(face, i), this.cornerOf(face, i + 1));
    for (let tries = 0; tries < size; tries++) {
      let edge = 0;
      for (let i = 1; i < size; i++) if (lengths[i] > lengths[edge]) edge = i;
      lengths[edge] = -1;
      const from = this.cornerOf(face, edge);
      const to = this.cornerOf(face, edge + 1);
      const other = this.byEdge.get(edgeHash(to, from));
      if (other < 0 || other === face || rounds[other] === round) continue;
      let cosine = 0;
      for (let k = 0; k < 3; k++) cosine += normals[face * 3 + k] * normals[other * 3 + k];
      const otherSize = sizes[other];
      let twin = 0;
      while (twin < otherSize && this.cornerOf(other, twin) !== to) twin++;
      if (cosine < NEARLY_PARALLEL || twin === otherSize || this.cornerOf(other, twin + 1) !== from) continue;
      for (let i = 0; i < size; i++) ring[i] = this.cornerOf(face, edge + 1 + i);
      for (let i = 2; i < otherSize; i++) ring[size + i - 2] = this.cornerOf(other, twin + i);
      const joinedSize = this.writeOutline(face, size + otherSize - 2);
      if (joinedSize < 3 || joinedSize > MAX_CORNERS) continue;
      sizes[other] = 0;
      rounds[face] = round;
      this.register(face, joinedSize);
      return true;
    }
    return false;
  }

  /** Writes `ring` after the last face, without its collinear corners, and counts them; 0 unless it is planar and convex. */
  private writeOutline(face: number, size: number): number {
    const { positions: p, normals } = this;
    this.corners = grown(this.corners, this.cornersEnd + size);
    let magnitude = 0;
    for (let i = 0; i < size * 3; i++)
      magnitude = Math.max(magnitude, Math.abs(p[ring[(i / 3) | 0] * 3 + (i % 3)]));
    const tolerance = FLOAT32_ERROR * magnitude;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const before = ring[(i + size - 1) % size];
      const after = ring[(i + 1) % size];
      const a = before * 3;
      const b = ring[i] * 3;
      const c = after * 3;
      let height = 0;
      let onward = 0;
      let bulge = 0;
      for (let k = 0; k < 3; k++) {
        const u = (k + 1) % 3;
        const v = (k + 2) % 3;
        const normal = normals[face * 3 + k];
        height += normal * (p[b + k] - p[ring[0] * 3 + k]);
        onward += (p[b + k] - p[a + k]) * (p[c + k] - p[b + k]);
        bulge +=
          normal *
          ((p[b + u] - p[a + u]) * (p[c + v] - p[b + v]) - (p[b + v] - p[a + v]) * (p[c + u] - p[b + u]));
      }
      bulge /= Math.sqrt(this.squaredDistance(before, after));
      if (Math.abs(height) > tolerance) return 0;
      if (bulge > tolerance || (bulge > 0 && onward <= 0)) this.corners[this.cornersEnd + kept++] = ring[i];
      else if (!(bulge >= -tolerance && onward > 0)) return 0;
    }
    return kept;
  }

  /** Gives a face the corners that have just been written after the last one's. */
  private register(face: number, size: number): void {
    this.starts[face] = this.cornersEnd;
    this.cornersEnd += this.sizes[face] = size;
    for (let i = 0; i < size; i++)
      this.byEdge.set(edgeHash(this.cornerOf(face, i), this.cornerOf(face, i + 1)), face);
  }

  private cornerOf(face: number, index: number): number {
    return this.corners[this.starts[face] + (index % this.sizes[face])];
  }

  private squaredDistance(a: number, b: number): number {
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += (this.positions[a * 3 + k] - this.positions[b * 3 + k]) ** 2;
    return sum;
  }
}

function edgeHash(from: number, to: number): number {
  return mixWord(mixWord(mixWord(1, from), 0), to);
}
