import { determinant, transformPoints, type Mat4 } from "../geometry/matrix.js";
import {
  areaVector,
  convexOutline,
  frameAround,
  intoPlane,
  radiusAbout,
  sharedArea,
  signedArea,
  type PlaneFrame,
  type Vec2,
} from "../geometry/polygon.js";
import {
  add,
  average,
  cross,
  dot,
  extentAlong,
  flatten,
  length,
  normalize,
  scale,
  subtract,
  toVectors,
  vectorAt,
  type Vec3,
} from "../geometry/vector.js";

/** A portal's shape, in its node's space. */
export interface PortalOutline {
  readonly frame: PlaneFrame;
  /** Convex and anticlockwise. */
  readonly points: readonly Vec2[];
  /** How far apart its source's corners were along the normal, in units of the node's longest axis; 0 if that was only rounding. */
  readonly bend: number;
  readonly wasConcave: boolean;
  /** Whether its source is a thin body with two broad faces, neither of which is its front. The outline lies between them. */
  readonly isSlab?: boolean;
  /** Whether its source is any other body with sides, and not a sheet. */
  readonly isSolid: boolean;
}

export const XY_PLANE: PlaneFrame = { origin: [0, 0, 0], u: [1, 0, 0], v: [0, 1, 0] };

/** Below this share of its radius, a bend is treated as rounding error. */
const FLATNESS = 2e-3;
/** A slab is at most about this share of its width thick: a wall's depth, for a door. */
const SLAB_THICKNESS = 0.3;

/** A mesh with more triangles than this is a model, whatever its name. */
const MAX_TRIANGLES = 20_000;
const TOO_DETAILED: PortalOutline = {
  frame: XY_PLANE,
  points: [],
  bend: 0,
  wasConcave: false,
  isSolid: true,
};

function isSliver(points: readonly Vec2[]): boolean {
  if (points.length < 3) return true;
  const span = Math.max(...points.map(([x, y]) => Math.hypot(x - points[0][0], y - points[0][1])));
  return !(signedArea(points) > span * span * 1e-6);
}

/** Null if the points enclose no area. */
export function outlineOfPoints(flat: readonly number[], frame: PlaneFrame): PortalOutline | null {
  const given = Array.from({ length: flat.length / 2 }, (_, i): Vec2 => [flat[i * 2], flat[i * 2 + 1]]);
  const convex = convexOutline(given);
  if (isSliver(convex)) return null;
  const wasConcave = Math.abs(signedArea(given)) < 0.99 * signedArea(convex);
  // An editor keeps its handles on the points that it gave, so their order stays where it can.
  const first = convex.indexOf(given.find((point) => convex.includes(point))!);
  return {
    frame,
    points: [...convex.slice(first), ...convex.slice(0, first)],
    bend: 0,
    wasConcave,
    isSolid: false,
  };
}

/**
 * The flat convex outline of triangles whose right-hand normals are their fronts. Null if they have no area.
 * Their shape is judged as `toWorld` places them, as a cube that is scaled thin is a slab.
 */
export function outlineOfTriangles(triangles: readonly Vec3[][], toWorld: Mat4): PortalOutline | null {
  if (triangles.length > MAX_TRIANGLES) return TOO_DETAILED;
  const local = outlineAlong(triangles);
  if (!local?.bend) return local;
  const placed = triangles.map((corners) => toVectors(transformPoints(flatten(corners), toWorld)));
  const broadest = outlineAlong(placed, largestOf(placed.map(areaVector)));
  const judged = broadest?.isSlab ? broadest : outlineAlong(placed);
  if (!judged) return local;
  const across = scale(cross(judged.frame.u, judged.frame.v), Math.sign(determinant(toWorld)));
  const axes = [0, 4, 8].map((at) => vectorAt(toWorld, at));
  const [x, y, z] = axes.map((axis) => dot(axis, across));
  const { frame, points } = outlineAlong(triangles, [x, y, z]) ?? local;
  // Neither face of a slab is farther from its outline than half its thickness.
  const bend = judged.bend / (judged.isSlab ? 2 : 1) / Math.max(...axes.map(length));
  return { ...judged, frame, points, bend };
}

/** The first of equals. If rounding chose between a slab's two faces, its `points` would be mirrored in some places. */
function largestOf(areas: readonly Vec3[]): Vec3 {
  return areas.reduce((a, b) => (length(b) > length(a) * (1 + 1e-9) ? b : a), [0, 0, 0]);
}

/** The outline as it is seen along a direction; by default, along the mean normal of the triangles. */
function outlineAlong(triangles: readonly Vec3[][], direction?: Vec3): PortalOutline | null {
  const areas = triangles.map(areaVector);
  const largest = direction ?? largestOf(areas);
  if (!(length(largest) > 0)) return null;
  // The sum of the area vectors, each flipped to agree with the largest, so that a two-sided sheet does not cancel out.
  const aligned = areas.reduce(
    (sum, area) => add(sum, scale(area, Math.sign(dot(area, largest)))),
    [0, 0, 0],
  );
  const net = areas.reduce(add);
  const normal = normalize(
    direction ?? scale(aligned, dot(net, aligned) < -1e-6 * dot(aligned, aligned) ? -1 : 1),
  );

  const corners = ([] as Vec3[]).concat(...triangles);
  const [least, greatest] = extentAlong(corners, normal);
  const radius = radiusAbout(average(corners), corners);
  const isFlat = greatest - least <= FLATNESS * radius;
  const frame = frameAround(scale(normal, (least + greatest) / 2), normal);
  const points = convexOutline(corners.map((corner) => intoPlane(frame, corner)));
  if (isSliver(points)) return null;

  const total = areas.reduce((sum, area) => sum + length(area), 0);
  const edgeOn = areas.reduce(
    (sum, area) => sum + (Math.abs(dot(area, normal)) < 0.3 * length(area) ? length(area) : 0),
    0,
  );
  const hasBack = length(net) < total / 2;
  const wasConcave = Math.abs(dot(aligned, normal)) / (hasBack ? 2 : 1) < 0.98 * signedArea(points);
  const isThin = greatest - least <= (SLAB_THICKNESS * signedArea(points)) / (2 * radius);
  const isSlab = hasBack && isThin && !wasConcave && edgeOn > 0;
  return {
    frame,
    points,
    bend: isFlat ? 0 : greatest - least,
    wasConcave,
    isSlab,
    isSolid: !isFlat && !isSlab && (hasBack || edgeOn > total / 10),
  };
}

/** An opening in the world, and the way through it. */
export interface Opening {
  readonly corners: readonly Vec3[];
  readonly normal: Vec3;
}

/**
 * Whether two portals that lead opposite ways between the same rooms stand in one opening, at most a
 * wall's thickness apart. If so, gives their distance and whether the first covers all of the second.
 */
export function compareTwins(first: Opening, second: Opening): { distance: number; covered: boolean } | null {
  if (dot(first.normal, second.normal) > -0.98) return null;
  const centre = average(first.corners);
  const distance = Math.abs(dot(subtract(average(second.corners), centre), first.normal));
  if (distance > radiusAbout(centre, first.corners) * 0.6) return null;
  const [firstArea, secondArea] = [first, second].map(({ corners }) => length(areaVector(corners)));
  const shared = sharedArea(second.corners, first.corners);
  if (shared < 0.75 * Math.min(firstArea, secondArea)) return null;
  return { distance, covered: shared >= 0.9999 * secondArea };
}
