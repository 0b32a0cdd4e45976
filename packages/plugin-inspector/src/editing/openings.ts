import { trianglesOf } from "@babylon-portals/core/debug";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { isDrawn, pickDrawn } from "./drawn-surfaces.js";

/** A rectangle in a wall. `xAxis` crossed with `yAxis` points the way that it was looked through. */
export interface Opening {
  readonly centre: Vector3;
  readonly xAxis: Vector3;
  readonly yAxis: Vector3;
  readonly width: number;
  readonly height: number;
  /** The thickness of the wall. */
  readonly depth: number;
}

/** A vertical plane that the ray crosses, and in which some triangle lies. */
interface Wall {
  readonly normal: Vector3;
  readonly crossing: Vector3;
  readonly distance: number;
}

type Triangle = readonly [Vector3, Vector3, Vector3];

/** How far from the ray the sides of an opening may be. */
const REACH = 6;
const IN_PLANE = 1e-3;
/** Planes closer than this share of the opening's width are the two faces of one wall. */
const THICKEST_WALL = 0.75;

/**
 * The first doorway or window that a ray goes through: a hole in an upright plane that has wall to its
 * left, its right and above it, and wall or floor below. Working from the wall's face finds openings in walls
 * of no thickness too, where a ray across the opening would meet no jamb.
 */
export function findOpening(scene: Scene, ray: Ray): Opening | null {
  const segment = new Ray(ray.origin, ray.direction, pickDrawn(scene, ray)?.distance ?? Number.MAX_VALUE);
  const meshes = scene.meshes.filter((mesh) => isDrawn(mesh) && isNear(mesh, segment));
  const triangles = meshes.flatMap(trianglesOf);

  const holes: Opening[] = [];
  let farthest = Infinity;
  for (const wall of wallsAcross(triangles, segment)) {
    if (wall.distance > farthest) break;
    const hole = holeIn(wall, triangles);
    if (!hole) continue;
    if (holes.push(hole) === 1)
      farthest = wall.distance + (THICKEST_WALL * hole.width) / wall.normal.dot(ray.direction);
  }
  const [first] = holes;
  if (!first) return null;
  const normal = first.xAxis.cross(first.yAxis);
  const depthTo = (hole: Opening): number => hole.centre.subtract(first.centre).dot(normal);
  const faces = holes.filter(
    (hole) => hole.xAxis.dot(first.xAxis) > 0.999 && depthTo(hole) < THICKEST_WALL * first.width,
  );
  // A frame or a reveal may narrow the hole on one face; what is seen through must pass the narrowest.
  const narrowest = faces.reduce((a, b) => (b.width * b.height < 0.99 * a.width * a.height ? b : a));
  const depth = depthTo(faces[faces.length - 1]);
  const isEven = faces.every((hole) => hole.width * hole.height < 1.01 * narrowest.width * narrowest.height);
  return {
    ...narrowest,
    depth,
    centre: isEven ? first.centre.add(normal.scale(depth / 2)) : narrowest.centre,
  };
}

function isNear(mesh: AbstractMesh, segment: Ray): boolean {
  mesh.computeWorldMatrix();
  const { minimumWorld, maximumWorld } = mesh.getBoundingInfo().boundingBox;
  const isInRange =
    Vector3.Distance(segment.origin, Vector3.Clamp(segment.origin, minimumWorld, maximumWorld)) <
    segment.length + REACH;
  return isInRange && segment.intersectsBoxMinMax(minimumWorld, maximumWorld, REACH);
}

function wallsAcross(triangles: readonly Triangle[], { origin, direction, length }: Ray): Wall[] {
  const walls = new Map<string, Wall>();
  const heights = [origin.y, origin.y + direction.y * length];
  const [lowest, highest] = [Math.min(...heights), Math.max(...heights)];
  for (const [a, b, c] of triangles) {
    const [bottom, top] = [Math.min(a.y, b.y, c.y), Math.max(a.y, b.y, c.y)];
    if (top < lowest || bottom > highest) continue;
    const normal = b.subtract(a).cross(c.subtract(a)).normalize();
    const approach = normal.dot(direction);
    if (Math.abs(normal.y) > 0.01 || Math.abs(approach) < 0.1) continue;
    const distance = a.subtract(origin).dot(normal) / approach;
    const crossing = origin.add(direction.scale(distance));
    if (distance <= 0 || distance > length - IN_PLANE) continue;
    // An opening has wall beside it, at the height of the ray.
    if (crossing.y < bottom || crossing.y > top) continue;
    const [least, greatest] = [
      Vector3.Minimize(a, b).minimizeInPlace(c),
      Vector3.Maximize(a, b).maximizeInPlace(c),
    ];
    if (Vector3.Distance(crossing, Vector3.Clamp(crossing, least, greatest)) > REACH) continue;
    normal.scaleInPlace(Math.sign(approach));
    walls.set([distance, normal.x, normal.z].map((value) => Math.round(value / IN_PLANE)).join(), {
      normal,
      crossing,
      distance,
    });
  }
  return [...walls.values()].sort((a, b) => a.distance - b.distance);
}

function holeIn({ normal, crossing }: Wall, all: readonly Triangle[]): Opening | null {
  const level = crossing.dot(normal);
  const triangles = all.filter((corners) => {
    const [a, b, c] = [corners[0].dot(normal), corners[1].dot(normal), corners[2].dot(normal)];
    return Math.min(a, b, c) < level + IN_PLANE && Math.max(a, b, c) > level - IN_PLANE;
  });
  const yAxis = Vector3.Up();
  const xAxis = yAxis.cross(normal).normalize();
  const edges = triangles.flatMap((triangle) => edgesInPlane(triangle, normal, crossing));
  const gapTo = (along: Vector3, across: Vector3): number => nearestEdge(edges, crossing, along, across);
  const [right, left] = [gapTo(xAxis, yAxis), gapTo(xAxis.negate(), yAxis)];
  const [above, below] = [gapTo(yAxis, xAxis), gapTo(yAxis.negate(), xAxis)];
  const faces = triangles.filter((triangle) =>
    triangle.every((p) => Math.abs(p.subtract(crossing).dot(normal)) < IN_PLANE),
  );
  // The ray also passes through a wall that is not drawn from this side.
  const through = new Ray(crossing.subtract(normal), normal);
  if (faces.some((face) => through.intersectsTriangle(...face))) return null;
  const faceEdges = faces.flatMap((triangle) => edgesInPlane(triangle, normal, crossing));
  const endsInFace = (along: Vector3, across: Vector3, gap: number): boolean =>
    nearestEdge(faceEdges, crossing, along, across) < gap + IN_PLANE;
  // The side of a cupboard, with the room around it, is no opening.
  const sides = [
    endsInFace(xAxis, yAxis, right),
    endsInFace(xAxis.negate(), yAxis, left),
    endsInFace(yAxis, xAxis, above),
  ];
  if (Math.max(right, left, above, below) > REACH || sides.filter(Boolean).length < 2) return null;
  const centre = crossing.add(xAxis.scale((right - left) / 2)).addInPlace(yAxis.scale((above - below) / 2));
  return { centre, xAxis, yAxis, width: right + left, height: above + below, depth: 0 };
}

/** Where a triangle meets a plane: its edges that lie in it, or the line along which it is cut. */
function edgesInPlane(triangle: Triangle, normal: Vector3, origin: Vector3): [Vector3, Vector3][] {
  const sides = triangle
    .map((corner) => corner.subtract(origin).dot(normal))
    .map((side) => (Math.abs(side) < IN_PLANE ? 0 : side));
  const points = triangle.flatMap((corner, i) => {
    const next = (i + 1) % 3;
    if (sides[i] === 0) return corner;
    return sides[i] * sides[next] < 0
      ? Vector3.Lerp(corner, triangle[next], sides[i] / (sides[i] - sides[next]))
      : [];
  });
  if (points.length < 2) return [];
  return points.length === 2
    ? [[points[0], points[1]]]
    : points.map((point, i) => [point, points[(i + 1) % 3]]);
}

function nearestEdge(
  edges: readonly [Vector3, Vector3][],
  from: Vector3,
  along: Vector3,
  across: Vector3,
): number {
  let nearest = Infinity;
  for (const edge of edges) {
    const [a, b] = edge.map((end) => end.subtract(from));
    const [sideA, sideB] = [a.dot(across), b.dot(across)];
    if (sideA * sideB > 0 || sideA === sideB) continue;
    const distance = Vector3.Lerp(a, b, sideA / (sideA - sideB)).dot(along);
    if (distance > 0) nearest = Math.min(nearest, distance);
  }
  return nearest;
}
