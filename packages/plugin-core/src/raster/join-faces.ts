import { FLOAT32_ERROR } from "../geometry/box.js";
import { areaVector } from "../geometry/polygon.js";
import type { Surface } from "../geometry/triangle-mesh.js";
import {
  cross,
  distance,
  dot,
  length,
  normalize,
  subtract,
  vectorAt,
  type Vec3,
} from "../geometry/vector.js";
import { MAX_CORNERS } from "./buffer/layout.js";

/** Faces handled between chances to pause. */
const BATCH = 2048;

interface Face {
  corners: number[];
  readonly normal: Vec3;
  /** The last round in which it was joined to another. */
  round: number;
}

/**
 * Joins the triangles of a surface into as few convex faces as it readily can, covering just what they covered. Each is
 * a list of vertices, anticlockwise about its front. Now and then it yields about how far it has come, from 0 to 1.
 */
export function* joinFaces({ positions, indices, reversed }: Surface): Generator<number, number[][]> {
  const vertexCount = positions.length / 3;
  const welded = new Int32Array(vertexCount);
  const firstAt = new Map<string, number>();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const key = vectorAt(positions, vertex * 3).join();
    if (!firstAt.has(key)) firstAt.set(key, vertex);
    welded[vertex] = firstAt.get(key)!;
    if (vertex % BATCH === BATCH - 1) yield vertex / vertexCount / 8;
  }

  const joiner = new Joiner(positions);
  let faces: Face[] = [];
  const slotCount = indices?.length || vertexCount;
  for (let slot = 0; slot + 2 < slotCount; slot += 3) {
    const corners = [0, 1, 2].map((k) => welded[indices?.length ? indices[slot + k] : slot + k]);
    const face = joiner.add(reversed ? corners.reverse() : corners);
    if (!face) continue;
    faces.push(face);
    if (faces.length % BATCH === 0) yield (1 + slot / slotCount) / 8;
  }

  // Joining in pairs keeps the faces of a grid the same size, and so able to join again.
  for (let round = 1, before = Infinity; faces.length < before; round++) {
    before = faces.length;
    for (let i = 0; i < faces.length; i++) {
      if (faces[i].round < round) joiner.joinNeighbour(faces[i], round);
      // Each round is taken to be half of the work that is left.
      if (i % BATCH === BATCH - 1) yield 1 - (0.75 * (2 - i / faces.length)) / 2 ** round;
    }
    faces = faces.filter((face) => face.corners.length > 0);
  }
  return faces.map((face) => face.corners);
}

class Joiner {
  private readonly byEdge = new Map<number, Face>();

  constructor(private readonly positions: ArrayLike<number>) {}

  /** Null for a triangle with no area, or with a vertex that is missing or not finite. */
  add(corners: number[]): Face | null {
    const area = areaVector(corners.map((vertex) => this.at(vertex)));
    if (!(length(area) > 0 && length(area) < Infinity)) return null;
    const face = { corners, normal: normalize(area), round: 0 };
    this.register(face);
    return face;
  }

  /** Tries the longest edge first, which in a quad is the diagonal. */
  joinNeighbour(face: Face, round: number): void {
    const { corners } = face;
    const lengths = corners.map((vertex, i) =>
      distance(this.at(vertex), this.at(corners[(i + 1) % corners.length])),
    );
    for (const i of [...corners.keys()].sort((a, b) => lengths[b] - lengths[a])) {
      const [from, to] = [corners[i], corners[(i + 1) % corners.length]];
      const other = this.byEdge.get(this.keyOf(to, from));
      if (!other || other === face || other.round === round || dot(other.normal, face.normal) < 0.999)
        continue;
      const j = other.corners.indexOf(to);
      if (j < 0 || other.corners[(j + 1) % other.corners.length] !== from) continue;
      const joined = this.outline(face, [
        ...rotated(corners, i + 1),
        ...rotated(other.corners, j + 1).slice(1, -1),
      ]);
      if (!joined) continue;
      other.corners = [];
      other.round = face.round = round;
      face.corners = joined;
      return this.register(face);
    }
  }

  /** The polygon without its collinear corners; null unless it is planar, convex and within `MAX_CORNERS`. */
  private outline({ normal }: Face, corners: number[]): number[] | null {
    const points = corners.map((vertex) => this.at(vertex));
    const tolerance = FLOAT32_ERROR * Math.max(...points.flat().map(Math.abs));
    const kept: number[] = [];
    for (let i = 0; i < points.length; i++) {
      const [before, after] = [points.at(i - 1)!, points[(i + 1) % points.length]];
      if (Math.abs(dot(normal, subtract(points[i], points[0]))) > tolerance) return null;
      const [inward, outward] = [subtract(points[i], before), subtract(after, points[i])];
      const bulge = dot(cross(inward, outward), normal) / distance(before, after);
      if (bulge > tolerance || (bulge > 0 && dot(inward, outward) <= 0)) kept.push(corners[i]);
      else if (!(bulge >= -tolerance && dot(inward, outward) > 0)) return null;
    }
    return kept.length >= 3 && kept.length <= MAX_CORNERS ? kept : null;
  }

  private register(face: Face): void {
    face.corners.forEach((to, i) => this.byEdge.set(this.keyOf(face.corners.at(i - 1)!, to), face));
  }

  private keyOf(from: number, to: number): number {
    return from * this.positions.length + to;
  }

  private at(vertex: number): Vec3 {
    return vectorAt(this.positions, vertex * 3);
  }
}

function rotated(items: readonly number[], first: number): number[] {
  return [...items.slice(first), ...items.slice(0, first)];
}
