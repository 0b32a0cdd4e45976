// Measures rooms and portals for people and tools. Nothing here runs in a frame.
import type { Hull } from "../../geometry/hull.js";
import { ClipPolygon } from "../../geometry/planes.js";
import { distance, type Vec3 } from "../../geometry/vector.js";
import type { PortalRecord, RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

/** A convex solid. */
export interface HullShape {
  readonly vertices: readonly (readonly [number, number, number])[];
  /** For each face, its vertices in order around it. */
  readonly faces: readonly (readonly number[])[];
}

export interface RoomOverlap {
  readonly room: number;
  readonly volume: number;
  readonly shape: HullShape;
}

export function describeHull(polygons: Vec3[][], tolerance: number): HullShape {
  const vertices: Vec3[] = [];
  const indexOf = (corner: Vec3): number => {
    const index = vertices.findIndex((vertex) => distance(vertex, corner) <= tolerance * 4);
    return index >= 0 ? index : vertices.push(corner) - 1;
  };
  const faces = polygons.map((corners) => [...new Set(corners.map(indexOf))]);
  return { vertices, faces: faces.filter((face) => face.length > 2) };
}

export function findOverlaps(store: Store, room: RoomRecord, threshold: number): RoomOverlap[] {
  const { hull } = room;
  if (!hull || room.cells) return [];
  const overlaps: RoomOverlap[] = [];
  for (const other of store.roomsNear(hull.bounds, 0)) {
    if (other === room || other.priority !== room.priority || !other.hull || other.cells) continue;
    const [a, b] = [hull.bounds, other.hull.bounds];
    const span = (k: number): number => Math.max(Math.min(a[k + 3], b[k + 3]) - Math.max(a[k], b[k]), 0);
    if (Math.min(span(0) * span(1) * span(2), hull.volume, other.hull.volume) <= threshold) continue;
    const otherHull = other.hull;
    const volume = hull.volumeSharedWith(otherHull);
    if (volume <= threshold) continue;
    overlaps.push({
      room: other.handle,
      volume,
      get shape() {
        return describeHull(hull.faces(otherHull), hull.tolerance);
      },
    });
  }
  return overlaps;
}

export function gapOf({ shape, from, to }: PortalRecord): number {
  const gapTo = (hull: Hull | null | undefined): number => {
    if (!hull || hull.excess(shape.centre, 0) <= shape.tolerance) return 0;
    const planes = hull.planes.map((value, i) => (i % 4 === 3 ? value + shape.tolerance : value));
    if (shape.loadOutline(new ClipPolygon()).clipAll(planes, hull.planeCount)) return 0;
    return Math.min(...[shape.centre, ...shape.outline].map((point) => hull.excess(point, 0)));
  };
  return Math.max(gapTo(from.ownHull), gapTo(to?.ownHull));
}
