// Says what became of each portal and object of a view. Nothing here runs in a frame.
import type { Mat4 } from "../geometry/matrix.js";
import { clipPolygon } from "../geometry/polygon.js";
import { isRegionEmpty, REGION_SIZE, REGION_X, REGION_Y } from "../geometry/screen-region.js";
import type { Vec3 } from "../geometry/vector.js";
import type { Culler, Fallback, ViewOptions } from "./cull/culler.js";
import { ANYWHERE } from "./cull/portal-views.js";
import type { PortalResult } from "./cull/portal-walk.js";
import { NONE } from "./model/handle-list.js";
import type { Store } from "./model/store.js";
import type { WorldCore } from "./world-core.js";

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

export function traceView(world: WorldCore, viewProjection: Mat4, options?: ViewOptions): ViewTrace {
  const { culler } = world.parts;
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
    world.cull(viewProjection, options);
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

export function explainObject(
  world: WorldCore,
  object: number,
  viewProjection: Mat4,
  options: ViewOptions = {},
): ObjectExplanation {
  const { store, culler } = world.parts;
  const { zeroToOne, reversed, seesHoles } = options;
  // This throws for a handle that names no object.
  world.getOwnerOf(object);
  world.cull(viewProjection, { zeroToOne, reversed, seesHoles, occluders: "none" });
  const explanation = explainInLastView(store, culler, object);
  world.cull(viewProjection, options);
  const isOccluded = explanation.drawn && !culler.objects.includes(object);
  return isOccluded ? { drawn: false, reason: "occluded", portals: [] } : explanation;
}

function explainInLastView(store: Store, culler: Culler, object: number): ObjectExplanation {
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
