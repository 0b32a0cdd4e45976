import { areaVector, clipPolygon, frameAround, outOfPlane, radiusAbout } from "./polygon.js";
import { addScaled, average, dot, length, scale, type Vec3 } from "./vector.js";

/** The points where `dot(normal, point) <= offset`. */
export interface HalfSpace {
  readonly normal: Vec3;
  readonly offset: number;
}

export interface PolyhedronFace extends HalfSpace {
  /** Anticlockwise about the outward normal. */
  readonly corners: readonly Vec3[];
}

/** A convex solid; with no faces, an empty one. */
export type Polyhedron = readonly PolyhedronFace[];

export function boxPolyhedron(box: Float64Array): Polyhedron {
  const faces: PolyhedronFace[] = [];
  for (let axis = 0; axis < 3; axis++) {
    const vector = (a: number, b: number, c: number): Vec3 =>
      axis === 0 ? [a, b, c] : axis === 1 ? [c, a, b] : [b, c, a];
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    for (const sign of [-1, 1]) {
      const level = box[sign < 0 ? axis : axis + 3];
      const corners = [
        vector(level, box[u], box[v]),
        vector(level, box[u + 3], box[v]),
        vector(level, box[u + 3], box[v + 3]),
        vector(level, box[u], box[v + 3]),
      ];
      if (sign < 0) corners.reverse();
      faces.push({ normal: vector(sign, 0, 0), offset: level * sign, corners });
    }
  }
  return faces;
}

/** How far the solid reaches beyond a half-space. */
export function overhang(solid: Polyhedron, { normal, offset }: HalfSpace): number {
  let most = -Infinity;
  for (const { corners } of solid) for (const corner of corners) most = Math.max(most, dot(corner, normal));
  return most - offset;
}

/** The part of the solid inside the half-space. Cuts no deeper than `tolerance` are not made. */
export function cutPolyhedron(solid: Polyhedron, space: HalfSpace, tolerance: number): Polyhedron {
  if (overhang(solid, space) <= tolerance) return solid;
  const { normal, offset } = space;
  const inside = (corners: readonly Vec3[], by: HalfSpace): Vec3[] =>
    clipPolygon(corners, scale(by.normal, -1), -by.offset);
  const faces: PolyhedronFace[] = [];
  for (const face of solid) {
    const isWhole = face.corners.every((corner) => dot(corner, normal) <= offset);
    const corners = isWhole ? face.corners : inside(face.corners, space);
    if (isWhole) faces.push(face);
    else if (length(areaVector(corners)) > tolerance * tolerance)
      faces.push({ normal: face.normal, offset: face.offset, corners });
  }
  if (faces.length === 0) return faces;

  // The new face is a square larger than the solid, cut down by the old faces.
  const anchor = faces[0].corners[0];
  const reach = 2 * solid.reduce((most, face) => Math.max(most, radiusAbout(anchor, face.corners)), 0);
  const frame = frameAround(addScaled(anchor, normal, offset - dot(normal, anchor)), normal);
  const square = [-1, 1, 1, -1].map((x, i) => outOfPlane(frame, [x * reach, i < 2 ? -reach : reach]));
  const corners = solid.reduce(inside, square);
  return corners.length < 3 ? faces : [...faces, { normal, offset, corners }];
}

export function volumeOf(solid: Polyhedron): number {
  if (solid.length === 0) return 0;
  const inner = average(solid[0].corners);
  const pyramid = (face: PolyhedronFace): number =>
    (length(areaVector(face.corners)) * (face.offset - dot(face.normal, inner))) / 3;
  return solid.reduce((sum, face) => sum + pyramid(face), 0);
}
