// Upright planes through a room, and what they cut off.
import { cellFacesOf, type Room, type RoomManager } from "@babylon-portals/core";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { pickDrawn } from "./drawn-surfaces.js";
import { findOpening, type Opening } from "./openings.js";
import { areaVectorOf, spanOf } from "./room-boundary.js";
import { isFound } from "./room-space.js";

export interface Cut {
  readonly point: Vector3;
  /** A level unit vector. */
  readonly normal: Vector3;
}

type Faces = readonly (readonly Vector3[])[];

/** A point this close to a cut lies in it. */
const IN_PLANE = 1e-4;
/** A surface whose normal rises less than this is a wall. */
const STEEPEST_WALL = 0.5;

/** The faces of each convex part of a room: its cells, or else its hull. */
export function facesOf(room: Room): Faces[] {
  if (isFound(room)) return cellFacesOf(room);
  const hull = room.getHull();
  return hull ? [hull.faces.map((face) => face.map((index) => hull.vertices[index]))] : [];
}

/** 1 if the points are all ahead of the cut, -1 if they are all behind it, and 0 if it goes between them. */
export function sideOf(points: readonly Vector3[], { point, normal }: Cut): number {
  const [least, greatest] = spanOf(points, point, normal);
  return least > -IN_PLANE ? 1 : greatest < IN_PLANE ? -1 : 0;
}

/** The corners of the part of a convex solid that is on one side of a cut. With side 0, those that lie in the cut. */
export function cornersOn(faces: Faces, { point, normal }: Cut, side: number): Vector3[] {
  const heightOf = (corner: Vector3): number => {
    const height = corner.subtract(point).dot(normal);
    return Math.abs(height) < IN_PLANE ? 0 : height;
  };
  const corners = faces.flatMap((face) =>
    face.flatMap((corner, i) => {
      const last = face.at(i - 1)!;
      const [from, to] = [heightOf(last), heightOf(corner)];
      const crossing = from * to < 0 ? [Vector3.Lerp(last, corner, from / (from - to))] : [];
      return to === 0 || to * side > 0 ? [...crossing, corner] : crossing;
    }),
  );
  return corners.filter(
    (corner, i) => corners.findIndex((other) => other.equalsWithEpsilon(corner, IN_PLANE)) === i,
  );
}

/** The rectangle around all places where a room goes on through a cut, facing the way of its normal; null if there is none. */
export function sectionOf(room: Room, cut: Cut): Opening | null {
  const yAxis = Vector3.Up();
  const xAxis = yAxis.cross(cut.normal);
  const parts = facesOf(room).map((faces) => ({
    side: sideOf(faces.flat(), cut),
    corners: cornersOn(faces, cut, 0),
  }));
  const sections = [-1, 1].map((wanted) =>
    parts.flatMap(({ side, corners }) => (side === -wanted ? [] : corners)),
  );
  const [[left, right], [bottom, top]] = [xAxis, yAxis].map((axis) => {
    const [one, other] = sections.map((corners) => spanOf(corners, cut.point, axis));
    return [Math.max(one[0], other[0]), Math.min(one[1], other[1])];
  });
  if (!(right - left > IN_PLANE && top - bottom > IN_PLANE)) return null;
  const centre = cut.point.add(xAxis.scale((left + right) / 2)).addInPlace(yAxis.scale((bottom + top) / 2));
  return { centre, xAxis, yAxis, width: right - left, height: top - bottom, depth: 0 };
}

/**
 * The cut that a click means: in a doorway within the room that it goes through; or else square to the wall that it hits;
 * or on a floor, the shorter way across.
 */
export function cutAlong(manager: RoomManager, room: Room, ray: Ray): Cut {
  const opening = findOpening(manager.scene, ray);
  if (opening) {
    const normal = opening.xAxis.cross(opening.yAxis);
    const step = normal.scale(opening.depth + 0.1 * opening.width);
    const sides = [opening.centre.add(step), opening.centre.subtract(step)];
    if (sides.every((point) => manager.roomAt(point) === room)) return { point: opening.centre, normal };
  }
  const hit = pickDrawn(manager.scene, ray);
  const point = hit?.pickedPoint?.subtract(ray.direction.scale(0.01 * hit.distance));
  if (!hit || !point || manager.roomAt(point) !== room)
    throw new RangeError(`Click a wall or the floor of "${room.name}".`);
  const across = (wall: Vector3): Cut => ({
    point: hit.pickedPoint!,
    normal: Vector3.Up().cross(wall).normalize(),
  });
  const surface = hit.getNormal(true, false);
  if (surface && Math.abs(surface.y) < STEEPEST_WALL) return across(surface);
  const walls = facesOf(room).flat().map(areaVectorOf);
  const largest = walls.reduce(
    (a, b) => (Math.hypot(b.x, b.z) > Math.hypot(a.x, a.z) ? b : a),
    Vector3.Zero(),
  );
  const cuts = [across(largest), across(across(largest).normal)];
  const [first, second] = cuts.map((cut) => sectionOf(room, cut)?.width ?? Infinity);
  return cuts[second < first ? 1 : 0];
}
