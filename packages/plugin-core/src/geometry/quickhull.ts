import { boxAround, toleranceOf } from "./box.js";
import { convexOutline, frameAround, intoPlane, type Vec2 } from "./polygon.js";
import {
  cross,
  dot,
  length,
  normalize,
  perpendicular,
  scale,
  subtract,
  vectorAt,
  type Vec3,
} from "./vector.js";

/** Enough for any room; a dome or a terrain stops here, which bounds the work. */
const MAX_CORNERS = 64;
/** Sorting more points than this would take longer than the general method. */
const MAX_PRISM_POINTS = 4096;

interface Face {
  readonly corners: readonly [number, number, number];
  readonly normal: Vec3;
  readonly offset: number;
  /** The points beyond this face; the farthest comes first. */
  readonly beyond: number[];
  farthest: number;
}

/** What decides the convex hull of a cloud of points. */
export interface HullOutline {
  /** The points that may lie on the hull. All the others are inside these, to within the tolerance. */
  readonly corners: Vec3[];
  /** Outward directions of the hull's faces; only approximate past {@link MAX_CORNERS}. */
  readonly normals: Vec3[];
}

/** Quickhull. Callers fit planes to `corners`, so rounding here can loosen a hull but never shrink it. */
export function outlineHull(points: Float64Array): HullOutline {
  const box = boxAround(points);
  const prism = outlinePrism(points, box);
  if (prism) return prism;
  const tolerance = toleranceOf(box, 0) / 4;
  const at = (index: number): Vec3 => vectorAt(points, index * 3);
  const all: number[] = [];
  for (let index = 0; index * 3 < points.length; index++) all.push(index);
  const ends = (direction: Vec3): [number, number] => endsAlong(points, direction);
  const best = (options: number[], score: (index: number) => number): number =>
    options.reduce((a, b) => (score(b) > score(a) ? b : a));

  const extremes = [...ends([1, 0, 0]), ...ends([0, 1, 0]), ...ends([0, 0, 1])];
  const a = best(extremes, (index) => length(subtract(at(index), at(extremes[0]))));
  const b = best(extremes, (index) => length(subtract(at(index), at(a))));
  const line = normalize(subtract(at(b), at(a)));
  const across = perpendicular(line);
  const offLine = (index: number): number => length(cross(line, subtract(at(index), at(a))));
  const c = best([...ends(across), ...ends(cross(line, across))], offLine);
  if (offLine(c) <= tolerance) return { corners: extremes.map(at), normals: [] };

  const face = (i: number, j: number, k: number): Face => {
    const normal = normalize(cross(subtract(at(j), at(i)), subtract(at(k), at(i))));
    return { corners: [i, j, k], normal, offset: dot(normal, at(i)), beyond: [], farthest: 0 };
  };
  const height = (index: number, from: Face): number => heightAbove(from, points, index * 3);
  const base = face(a, b, c);
  const d = best(ends(base.normal), (index) => Math.abs(height(index, base)));
  if (Math.abs(height(d, base)) <= tolerance) {
    const frame = frameAround(at(a), base.normal);
    const outline = convexOutline(all.map((index) => Object.assign(intoPlane(frame, at(index)), { index })));
    return { corners: outline.map(({ index }) => at(index)), normals: [base.normal, scale(base.normal, -1)] };
  }

  const [p, q] = height(d, base) > 0 ? [b, a] : [a, b];
  let faces = [face(p, q, c), face(q, p, d), face(c, q, d), face(p, c, d)];
  const corners = [a, b, c, d];
  distribute(points, all, faces, tolerance);

  while (corners.length < MAX_CORNERS && faces.length < MAX_CORNERS * 4) {
    const apex = faces.reduce((f, g) => (g.farthest > f.farthest ? g : f)).beyond.at(0);
    if (apex === undefined) break;
    corners.push(apex);
    const visible = faces.filter((f) => height(apex, f) > tolerance / 1024);
    const cone = horizonOf(visible).map(([from, to]) => face(from, to, apex));
    faces = [...faces.filter((f) => !visible.includes(f)), ...cone];
    // The new faces come first: they take nearly all of these points.
    const nearestFirst = faces.toReversed();
    for (const { beyond } of visible) distribute(points, beyond, nearestFirst, tolerance);
  }
  return {
    corners: corners.concat(...faces.map((f) => f.beyond)).map(at),
    normals: faces.map((f) => f.normal).filter((normal) => length(normal) > 0.5),
  };
}

/** Most rooms have a horizontal floor and ceiling and vertical walls, so the 2D hull of the floor is enough. */
function outlinePrism(points: Float64Array, box: Float64Array): HullOutline | null {
  if (points.length > 3 * MAX_PRISM_POINTS || box[1] === box[4]) return null;
  const floor: Vec2[] = [];
  for (let at = 0; at < points.length; at += 3)
    if (points[at + 1] === box[1]) floor.push([points[at], points[at + 2]]);
  const plan = convexOutline(floor);
  if (plan.length < 3 || plan.length > MAX_CORNERS / 2) return null;
  const tolerance = toleranceOf(box, 0) / 4;
  const outline: HullOutline = { corners: [], normals: [] };
  for (let i = 0; i < plan.length; i++) {
    const from = plan[i];
    const to = plan[(i + 1) % plan.length];
    const normal = normalize([to[1] - from[1], 0, from[0] - to[0]]);
    let reachesCeiling = false;
    for (let at = 0; at < points.length; at += 3) {
      if ((points[at] - from[0]) * normal[0] + (points[at + 2] - from[1]) * normal[2] > tolerance)
        return null;
      reachesCeiling ||= points[at] === from[0] && points[at + 1] === box[4] && points[at + 2] === from[1];
    }
    if (!reachesCeiling) return null;
    outline.corners.push([from[0], box[1], from[1]], [from[0], box[4], from[1]]);
    outline.normals.push(normal);
  }
  return outline;
}

function endsAlong(points: Float64Array, direction: Vec3): [number, number] {
  const ends: [number, number] = [0, 0];
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = 0; at < points.length; at += 3) {
    const along = points[at] * direction[0] + points[at + 1] * direction[1] + points[at + 2] * direction[2];
    if (along < least) ends[0] = at / 3;
    if (along > greatest) ends[1] = at / 3;
    least = Math.min(least, along);
    greatest = Math.max(greatest, along);
  }
  return ends;
}

function heightAbove({ normal, offset }: Face, points: Float64Array, at: number): number {
  return points[at] * normal[0] + points[at + 1] * normal[1] + points[at + 2] * normal[2] - offset;
}

/** Gives each point to the first face that it is beyond, and drops the rest. */
function distribute(points: Float64Array, indices: number[], faces: Face[], tolerance: number): void {
  for (const index of indices) {
    for (const face of faces) {
      const height = heightAbove(face, points, index * 3);
      if (height <= tolerance) continue;
      const { beyond } = face;
      beyond.push(index);
      if (height > face.farthest) {
        beyond[beyond.length - 1] = beyond[0];
        beyond[0] = index;
      }
      face.farthest = Math.max(face.farthest, height);
      break;
    }
  }
}

/** The edges that only one of these faces has. */
function horizonOf(faces: Face[]): [number, number][] {
  const edges: [number, number][] = [];
  for (const { corners } of faces) for (let i = 0; i < 3; i++) edges.push([corners[i], corners[(i + 1) % 3]]);
  return edges.filter((edge) => !edges.some((other) => other[0] === edge[1] && other[1] === edge[0]));
}
