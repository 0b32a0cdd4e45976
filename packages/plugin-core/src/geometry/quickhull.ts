import { boxAround, toleranceOf } from "./box.js";
import { convexOutline, frameAround, intoPlane } from "./polygon.js";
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
  const tolerance = toleranceOf(boxAround(points), 0) / 4;
  const at = (index: number): Vec3 => vectorAt(points, index * 3);
  const all = Array.from({ length: points.length / 3 }, (_, index) => index);
  const along = (index: number, [x, y, z]: Vec3): number =>
    points[index * 3] * x + points[index * 3 + 1] * y + points[index * 3 + 2] * z;
  const ends = (direction: Vec3): [number, number] => {
    let least = 0;
    let greatest = 0;
    for (const index of all) {
      const value = along(index, direction);
      if (value < along(least, direction)) least = index;
      if (value > along(greatest, direction)) greatest = index;
    }
    return [least, greatest];
  };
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
  const height = (index: number, { normal, offset }: Face): number => along(index, normal) - offset;
  const base = face(a, b, c);
  const d = best(ends(base.normal), (index) => Math.abs(height(index, base)));
  if (Math.abs(height(d, base)) <= tolerance) {
    const frame = frameAround(at(a), base.normal);
    const outline = convexOutline(all.map((index) => Object.assign(intoPlane(frame, at(index)), { index })));
    return { corners: outline.map(({ index }) => at(index)), normals: [base.normal, scale(base.normal, -1)] };
  }

  const distribute = (indices: number[], faces: Face[]): void => {
    for (const index of indices) {
      for (const candidate of faces) {
        const above = height(index, candidate);
        if (above <= tolerance) continue;
        const { beyond } = candidate;
        beyond.push(index);
        if (above > candidate.farthest) {
          candidate.farthest = above;
          [beyond[0], beyond[beyond.length - 1]] = [index, beyond[0]];
        }
        break;
      }
    }
  };
  const [p, q] = height(d, base) > 0 ? [b, a] : [a, b];
  let faces = [face(p, q, c), face(q, p, d), face(c, q, d), face(p, c, d)];
  const corners = [a, b, c, d];
  distribute(all, faces);

  while (corners.length < MAX_CORNERS && faces.length < MAX_CORNERS * 4) {
    const apex = faces.reduce((f, g) => (g.farthest > f.farthest ? g : f)).beyond.at(0);
    if (apex === undefined) break;
    corners.push(apex);
    const lit = faces.filter((f) => height(apex, f) > tolerance / 1024);
    const cone = horizonOf(lit).map(([from, to]) => face(from, to, apex));
    faces = [...faces.filter((f) => !lit.includes(f)), ...cone];
    // The new faces come first: they take nearly all of these points.
    const nearestFirst = faces.toReversed();
    for (const { beyond } of lit) distribute(beyond, nearestFirst);
  }
  return {
    corners: corners.concat(...faces.map((f) => f.beyond)).map(at),
    normals: faces.map((f) => f.normal).filter((normal) => length(normal) > 0.5),
  };
}

/** The edges that only one of these faces has. */
function horizonOf(faces: Face[]): [number, number][] {
  const edges = faces.flatMap(({ corners: [i, j, k] }): [number, number][] => [
    [i, j],
    [j, k],
    [k, i],
  ]);
  return edges.filter(([from, to]) => !edges.some(([i, j]) => i === to && j === from));
}
