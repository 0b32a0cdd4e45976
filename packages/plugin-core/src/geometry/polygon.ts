import {
  add,
  addScaled,
  average,
  cross,
  distance,
  dot,
  extentAlong,
  length,
  normalize,
  perpendicular,
  scale,
  subtract,
  vectorAt,
  type Vec3,
} from "./vector.js";

export type Vec2 = readonly [number, number];

/** The right-hand normal of a polygon, as long as the polygon's area. */
export function areaVector(corners: readonly Vec3[]): Vec3 {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 2; i < corners.length; i++) {
    const area = cross(subtract(corners[i - 1], corners[0]), subtract(corners[i], corners[0]));
    x += area[0];
    y += area[1];
    z += area[2];
  }
  return [x / 2, y / 2, z / 2];
}

/** Positive for an anticlockwise outline. */
export function signedArea(corners: readonly Vec2[]): number {
  let sum = 0;
  for (let i = 2; i < corners.length; i++) sum += turn(corners[0], corners[i - 1], corners[i]);
  return sum / 2;
}

function turn(a: Vec2, b: Vec2, c: Vec2): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** The corners of the convex outline of the points, anticlockwise. */
export function convexOutline<P extends Vec2>(points: readonly P[]): P[] {
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const halfOutline = (): P[] => {
    const chain: P[] = [];
    for (const point of sorted) {
      while (chain.length > 1 && turn(chain[chain.length - 2], chain[chain.length - 1], point) <= 0)
        chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  const lower = halfOutline();
  sorted.reverse();
  return withoutStraightCorners([...lower, ...halfOutline()]);
}

/** Rounding leaves corners in the middle of an edge, and pairs of corners that nearly coincide. */
function withoutStraightCorners<P extends Vec2>(outline: P[]): P[] {
  const negligible = signedArea(outline) * 1e-6;
  for (let i = outline.length - 1; i >= 0 && outline.length > 3; i--) {
    if (turn(outline.at(i - 1)!, outline[i], outline[(i + 1) % outline.length]) < negligible)
      outline.splice(i, 1);
  }
  return outline;
}

/** A plane with two axes in it; `u` crossed with `v` is its normal. */
export interface PlaneFrame {
  readonly origin: Vec3;
  readonly u: Vec3;
  readonly v: Vec3;
}

export function frameAround(origin: Vec3, normal: Vec3): PlaneFrame {
  const u = perpendicular(normal);
  return { origin, u, v: cross(normal, u) };
}

export function intoPlane({ origin, u, v }: PlaneFrame, point: Vec3): Vec2 {
  const offset = subtract(point, origin);
  return [dot(offset, u), dot(offset, v)];
}

export function outOfPlane({ origin, u, v }: PlaneFrame, point: Vec2): Vec3 {
  return addScaled(addScaled(origin, u, point[0]), v, point[1]);
}

/** The flat convex polygon nearest to some points, anticlockwise about the given normal. */
export function flatOutline(points: readonly Vec3[], normal: Vec3): Vec3[] {
  const centre = average(points);
  const [least, greatest] = extentAlong(points, normal);
  const frame = frameAround(addScaled(centre, normal, (least + greatest) / 2 - dot(centre, normal)), normal);
  return convexOutline(points.map((point) => intoPlane(frame, point))).map((point) =>
    outOfPlane(frame, point),
  );
}

/** A flat convex polygon with every edge moved outwards by `margin`. */
export function inflate(corners: readonly Vec3[], normal: Vec3, margin: number): Vec3[] {
  const outward = corners.map((corner, i) => normalize(cross(subtract(corner, corners.at(i - 1)!), normal)));
  return corners.map((corner, i) => {
    const before = outward[i];
    const after = outward[(i + 1) % corners.length];
    // A mitre limit: without it, a very sharp corner would move almost infinitely far.
    return addScaled(corner, add(before, after), margin / Math.max(1 + dot(before, after), 1e-3));
  });
}

/** The part of a convex polygon where `dot(normal, point) >= offset`. */
export function clipPolygon(corners: readonly Vec3[], normal: Vec3, offset: number): Vec3[] {
  const kept: Vec3[] = [];
  let last = corners[corners.length - 1];
  for (const corner of corners) {
    const side = dot(normal, corner) - offset;
    const lastSide = dot(normal, last) - offset;
    if (side * lastSide < 0) kept.push(addScaled(last, subtract(corner, last), lastSide / (lastSide - side)));
    if (side >= 0) kept.push(corner);
    last = corner;
  }
  return kept;
}

/** The sides of the prism over a convex polygon that is anticlockwise about `normal`: four numbers each, facing inwards. */
export function prismPlanes(corners: readonly Vec3[], normal: Vec3): number[] {
  const planes: number[] = [];
  corners.forEach((corner, i) => {
    const inward = normalize(cross(normal, subtract(corner, corners[i > 0 ? i - 1 : corners.length - 1])));
    if (length(inward) > 0) planes.push(inward[0], inward[1], inward[2], -dot(inward, corner));
  });
  return planes;
}

/**
 * The convex pieces of a polygon that lie outside a convex volume, less those thinner than `tolerance`. The piece that
 * lies inside is added to `inside`.
 */
export function subtractConvex(
  polygon: readonly Vec3[],
  planes: ArrayLike<number>,
  tolerance: number,
  inside?: (readonly Vec3[])[],
): (readonly Vec3[])[] {
  const outside: Vec3[][] = [];
  let rest = polygon;
  for (let at = 0; at < planes.length; at += 4) {
    const [normal, offset] = [vectorAt(planes, at), -planes[at + 3]];
    const [least, greatest] = extentAlong(rest, normal);
    if (least >= offset - tolerance) continue;
    if (greatest <= offset) return [polygon];
    outside.push(clipPolygon(rest, scale(normal, -1), -offset));
    rest = clipPolygon(rest, normal, offset);
  }
  inside?.push(rest);
  return outside;
}

/** The area that two convex polygons share when seen along the normal of the second. */
export function sharedArea(polygon: readonly Vec3[], window: readonly Vec3[]): number {
  const normal = areaVector(window);
  let rest = polygon;
  window.forEach((corner, i) => {
    const inward = cross(normal, subtract(corner, window.at(i - 1)!));
    rest = clipPolygon(rest, inward, dot(inward, corner));
  });
  return length(areaVector(rest));
}

export function radiusAbout(centre: Vec3, points: readonly Vec3[]): number {
  return points.reduce((radius, point) => Math.max(radius, distance(point, centre)), 0);
}
