import type { Occluder, Portal, Room, RoomManager } from "@babylon-portals/core";
import { edgesOf } from "@babylon-portals/core/debug";
import type { Ray } from "@babylonjs/core/Culling/ray.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { distanceInto } from "./occluder-picking.js";

/** How near to an edge of a hull a click must be, as a share of its distance. */
const EDGE_REACH = 0.01;

/** Something up to this many times as far away as the mesh under the pointer can still be picked. */
const WALL_SLACK = 1.01;

/** What may be clicked: only what is drawn, so that other clicks still reach the meshes. */
export interface Pickable {
  readonly portals: boolean;
  readonly hulls: boolean;
  readonly occluders?: boolean;
  /** A room whose hull and portals are drawn in any case. */
  readonly outlined?: Room | null;
}

/** The nearest visible room's portal that a ray passes through, hull edge that it grazes, or occluder that it enters. */
export function pickEntity(
  manager: RoomManager,
  ray: Ray,
  { portals, hulls, occluders, outlined }: Pickable,
): Portal | Room | Occluder | null {
  const rooms = new Set(manager.getVisibleRooms());
  const wall = manager.scene.pickWithRay(ray, manager.pickPredicate);
  const hits: { entity: Portal | Room | Occluder; distance: number }[] = [];
  for (const portal of portals ? manager.portals : portalsAt(manager, outlined)) {
    if (!rooms.has(portal.room!) && !rooms.has(portal.linkedRoom!)) continue;
    const distance = distanceThrough(portal.getWorldPoints(), ray);
    if (!wall?.hit || distance <= wall.distance * WALL_SLACK) hits.push({ entity: portal, distance });
  }
  for (const occluder of occluders ? manager.occluders : []) {
    const distance = distanceInto(occluder, ray);
    if (distance === Infinity) continue;
    // An occluder belongs inside the mesh that it stands for, which must not shield it.
    const isInside = wall?.pickedMesh?.intersectsPoint(ray.origin.add(ray.direction.scale(distance)));
    if (!wall?.hit || isInside || distance <= wall.distance * WALL_SLACK)
      hits.push({ entity: occluder, distance });
  }
  for (const room of hulls ? rooms : outlined ? [outlined] : []) {
    for (const [from, to] of edgesOf(room))
      hits.push({ entity: room, distance: distancePast(from, to, ray) });
  }
  return (
    hits.filter(({ distance }) => distance < Infinity).sort((a, b) => a.distance - b.distance)[0]?.entity ??
    null
  );
}

/** Those that lead into a room or out of it. */
export function portalsAt(manager: RoomManager, room?: Room | null): Portal[] {
  return room ? manager.portals.filter((portal) => portal.room === room || portal.linkedRoom === room) : [];
}

function distanceThrough(corners: readonly Vector3[], ray: Ray): number {
  const distances = corners
    .slice(2)
    .map((corner, i) => ray.intersectsTriangle(corners[0], corners[i + 1], corner)?.distance ?? -1);
  return distances.find((distance) => distance > 0) ?? Infinity;
}

function distancePast(from: Vector3, to: Vector3, ray: Ray): number {
  const reach = EDGE_REACH * from.add(to).scaleInPlace(0.5).subtractInPlace(ray.origin).length();
  const distance = ray.intersectionSegment(from, to, reach);
  return distance > 0 ? distance : Infinity;
}
