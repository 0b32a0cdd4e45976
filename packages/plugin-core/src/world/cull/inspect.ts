// Answers for people and tools. Nothing here runs in a frame.
import { isRegionEmpty, REGION_SIZE, REGION_X, REGION_Y } from "../../geometry/screen-region.js";
import { clipPolygon } from "../../geometry/polygon.js";
import type { Hull } from "../../geometry/hull.js";
import { ClipPolygon } from "../../geometry/planes.js";
import { distance, type Vec3 } from "../../geometry/vector.js";
import type { Culler, Fallback } from "./culler.js";
import { NONE } from "../model/object-table.js";
import type { PortalResult } from "./portal-walk.js";
import type { PortalRecord, RoomRecord } from "../model/records.js";
import { ANYWHERE } from "./portal-views.js";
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

export interface TraceStep {
  readonly portal: number;
  /** The room that it was looked at from. */
  readonly from: number;
  /** The room behind it, or null for none. */
  readonly to: number | null;
  readonly result: PortalResult;
  /** For one that passed, the part of the screen seen through it: x and y of each corner, from -1 to 1. */
  readonly outline: readonly (readonly [number, number])[];
}

export interface ViewTrace {
  readonly startRooms: readonly number[];
  readonly fallback: Fallback | null;
  /** One for each side of a portal that was looked at, in the order reached. */
  readonly steps: readonly TraceStep[];
}

/**
 * - `same-room`, `through-portals`: drawn, as it should be.
 * - `global`: drawn, as portals do not cull it.
 * - `frustum-only`: drawn, as the view has left the rooms here.
 * - `outside-frustum`, `room-not-seen`, `outside-portals`, `occluded`: culled.
 */
export type ObjectReason =
  | "same-room"
  | "through-portals"
  | "global"
  | "frustum-only"
  | "outside-frustum"
  | "room-not-seen"
  | "outside-portals"
  | "occluded";

export interface ObjectExplanation {
  readonly drawn: boolean;
  readonly reason: ObjectReason;
  /** One chain of portals that it is seen through, from the camera outwards. */
  readonly portals: readonly number[];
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
  if (!hull) return [];
  const overlaps: RoomOverlap[] = [];
  for (const other of store.roomsNear(hull.bounds, 0)) {
    if (other === room || other.priority !== room.priority || !other.hull) continue;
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

export function traceView(culler: Culler, cull: () => void): ViewTrace {
  const { walk } = culler;
  const sides = new Map<number, Omit<TraceStep, "outline">>();
  walk.listener = (portal, room, result) => {
    const side = portal.handle * 2 + (room === portal.from ? 0 : 1);
    if (sides.get(side)?.result === "passed") return;
    sides.set(side, {
      portal: portal.handle,
      from: room.handle,
      to: portal.across(room)?.handle ?? null,
      result,
    });
  };
  try {
    cull();
  } finally {
    walk.listener = null;
  }
  const { portalViews } = walk;
  const steps = [...sides.values()].map((step) => {
    if (step.result !== "passed") return { ...step, outline: [] };
    const portalView = portalViews.portal.findIndex(
      (portal, s) => portal === step.portal && portalViews.from[s] === step.from,
    );
    return { ...step, outline: outlineOf(portalViews.region, portalView * REGION_SIZE) };
  });
  return { startRooms: culler.startRooms.toArray(), fallback: culler.fallback, steps };
}

function outlineOf(regions: Float64Array, at: number): [number, number][] {
  let corners = [-1, 1, 1, -1].map((x, i): Vec3 => [x, i < 2 ? -1 : 1, 0]);
  for (let side = 0; side < REGION_SIZE; side++) {
    corners = clipPolygon(corners, [-REGION_X[side], -REGION_Y[side], 0], -regions[at + side]);
  }
  return corners.map(([x, y]) => [x, y]);
}

/** Reads the culler's last view. */
export function explainObject(store: Store, culler: Culler, object: number): ObjectExplanation {
  const culled = (reason: ObjectReason): ObjectExplanation => ({ drawn: false, reason, portals: [] });
  if (!culler.isInFrustum(object)) return culled("outside-frustum");
  const rooms = store.objects.rooms[object];
  if (rooms.includes(store.outside)) return { drawn: true, reason: "global", portals: [] };

  const { portalViews } = culler.walk;
  const portalView = culler.portalViewOf(object);
  if (portalView === NONE) {
    const isSeen = (room: number, s: number): boolean =>
      rooms.some(({ handle }) => handle === room) &&
      !portalViews.closed[s] &&
      !isRegionEmpty(portalViews.region, s * REGION_SIZE);
    return culled(
      portalViews.room.subarray(0, portalViews.count).some(isSeen) ? "outside-portals" : "room-not-seen",
    );
  }
  const portals: number[] = [];
  for (let s = portalView; portalViews.portal[s] !== NONE; s = portalViews.parent[s])
    portals.unshift(portalViews.portal[s]);
  const reason =
    portalViews.room[portalView] === ANYWHERE
      ? "frustum-only"
      : portals.length > 0
        ? "through-portals"
        : "same-room";
  return { drawn: true, reason, portals };
}
