import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Fallback } from "../world/cull/culler.js";
import { explainObject, traceView, type ObjectReason } from "../world/explain-view.js";
import type { PortalResult } from "../world/cull/portal-walk.js";
import type { CameraView } from "../babylon/camera-view.js";
import type { Level } from "../conversion/level.js";
import { whyNeverCulled } from "../babylon/mesh-policy.js";
import type { Portal } from "../rooms/portal.js";
import type { Room } from "../rooms/room.js";
import { mergedInto } from "../babylon/merged-meshes.js";

/**
 * Beside the reasons of {@link ObjectReason}:
 * - `not-managed`: handed to Babylon on every frame.
 * - `marker`: a portal, bound or occluder, which is never drawn.
 * - `merged`: a merged mesh is drawn in its place.
 * - `hidden`: the user has hidden or disabled it.
 */
export type MeshReason = ObjectReason | "not-managed" | "marker" | "merged" | "hidden";

/** Why a mesh is drawn or not. */
export interface Explanation {
  readonly drawn: boolean;
  readonly reason: MeshReason;
  /** The same in a sentence. It quotes node names as they are, so show it as text. */
  readonly message: string;
  /** The rooms from which it can be seen directly, its own first. */
  readonly rooms: readonly Room[];
  /** One chain of portals that it is seen through, from the camera outwards. */
  readonly portals: readonly Portal[];
}

/** What became of one portal, looked at from one side. */
export interface PortalStep {
  readonly portal: Portal;
  readonly from: Room;
  readonly to: Room | null;
  readonly result: PortalResult;
  /** For one that passed, the part of the screen seen through it: x and y of each corner, from -1 to 1. */
  readonly outline: readonly (readonly [number, number])[];
}

/** The way of one view through the level. `toString` gives it as a log. */
export interface FrameTrace {
  /** The rooms that may hold the camera, likeliest first. */
  readonly startRooms: readonly Room[];
  /** Why the frustum alone decided some or all of the view; null if portals decided it all. */
  readonly fallback: Fallback | null;
  readonly steps: readonly PortalStep[];
  toString(): string;
}

const FALLBACKS: Record<Fallback, string> = {
  "no-room": "the camera is in no room",
  "near-plane": "the near plane cuts through a wall",
  "leaky-room": "a room in view has a broken portal, or a wall that is not drawn opaque",
  budget: "the portals took too long to follow",
  "unusable-view": "the camera's matrices are not usable",
};

const RESULTS: Record<PortalResult, string> = {
  passed: "seen through",
  closed: "closed",
  "one-way": "one-way, and this is its back",
  "facing-away": "faces away from the camera",
  "outside-frustum": "outside the frustum",
  "outside-opening": "outside the openings that lead to it",
  "outside-pvs": "leads outside the potentially visible set",
  occluded: "behind an occluder",
  "depth-limit": "past the depth limit",
};

const quoted = (items: readonly (Room | Portal)[]): string =>
  items.map(({ node }) => `"${node.name}"`).join(", ");

export function explainUnmanaged(mesh: AbstractMesh, why: string): Explanation {
  const message = `"${mesh.name}" is left to Babylon: ${why}.`;
  return hiddenOtherwise(mesh, []) ?? { drawn: true, reason: "not-managed", message, rooms: [], portals: [] };
}

function hiddenOtherwise(mesh: AbstractMesh, rooms: Room[]): Explanation | null {
  if (mergedInto.has(mesh)) {
    const message = `"${mesh.name}" is not drawn itself: it is merged into "${mergedInto.get(mesh)?.name ?? "nothing"}".`;
    return { drawn: false, reason: "merged", message, rooms, portals: [] };
  }
  if (mesh.isEnabled() && mesh.isVisible && mesh.visibility > 0 && !mesh.isDisposed()) return null;
  const message = `"${mesh.name}" is not drawn: it is hidden, disabled or disposed, and not by culling.`;
  return { drawn: false, reason: "hidden", message, rooms, portals: [] };
}

export function explainMesh(level: Level, view: CameraView, mesh: AbstractMesh): Explanation {
  const { tracker, world, graph } = level;
  if (tracker.markers.has(mesh)) {
    const message = `"${mesh.name}" is not drawn: it only marks a portal, a bound or an occluder.`;
    return { drawn: false, reason: "marker", message, rooms: [], portals: [] };
  }
  level.cull(view);
  const object = tracker.slots.objectOf(mesh);
  if (object < 0) {
    const ignored = level.queue.isInScope(mesh)
      ? 'its portal mode is "ignore"'
      : "it is outside what was converted";
    const unmeasured = tracker.findings.about(mesh).length > 0 ? "it has no usable bounds" : null;
    return explainUnmanaged(mesh, whyNeverCulled(mesh, tracker) ?? unmeasured ?? ignored);
  }

  const rooms = world.getRoomsOf(object).map((handle) => graph.roomByHandle(handle));
  const { drawn, reason, portals: handles } = explainObject(world, object, view.viewProjection, view);
  const portals = handles.map((handle) => standingFor(graph.portals.byHandle[handle]!));
  const { fallback, startRooms } = world.cull(view.viewProjection, view);
  const starts = startRooms.data.subarray(0, startRooms.length);
  const texts: Record<ObjectReason, string> = {
    "same-room": rooms.some((room) => starts.includes(room._handle))
      ? "is drawn: it is in the camera's room"
      : "is drawn: it is seen through a wall that is not drawn opaque",
    "through-portals": `is drawn: it is seen through ${quoted(portals)}`,
    global: "is drawn: it is in the frustum, and in no room that portals could hide",
    "frustum-only": `is drawn: it is in the frustum, and ${
      portals.length > 0
        ? `${quoted(portals.slice(-1))} leads out of the rooms`
        : FALLBACKS[fallback ?? "no-room"]
    }`,
    "outside-frustum": "is culled: it is outside the frustum",
    "room-not-seen": `is culled: no open portal in view leads to ${quoted(rooms)}`,
    "outside-portals": `is culled: it is outside what the portals show of ${quoted(rooms)}`,
    occluded: "is culled: occluders hide it",
  };
  return (
    hiddenOtherwise(mesh, rooms) ?? {
      drawn,
      reason,
      message: `"${mesh.name}" ${texts[reason]}.`,
      rooms,
      portals,
    }
  );
}

export function traceFrame(level: Level, view: CameraView): FrameTrace {
  const { world, graph } = level;
  level.cull(view);
  const trace = traceView(world, view.viewProjection, view);
  const steps = trace.steps.flatMap(({ portal: handle, from, to, result, outline }): PortalStep[] => {
    const portal = graph.portals.byHandle[handle]!;
    if (portal._folded && result !== "passed") return [];
    const target = to === null ? null : graph.roomByHandle(to);
    return [{ portal: standingFor(portal), from: graph.roomByHandle(from), to: target, result, outline }];
  });
  return describeTrace(
    trace.startRooms.map((handle) => graph.roomByHandle(handle)),
    trace.fallback,
    steps,
  );
}

export function describeTrace(
  startRooms: Room[],
  fallback: Fallback | null,
  steps: PortalStep[],
): FrameTrace {
  const toString = (): string =>
    [
      ...(startRooms.length > 0 ? [`Starts in ${quoted(startRooms)}.`] : []),
      ...(fallback ? [`Falls back on the frustum: ${FALLBACKS[fallback]}.`] : []),
      ...steps.map(({ portal, from, to, result }) => {
        return `${from.name} → ${to?.name ?? "nowhere"} by ${quoted([portal])}: ${RESULTS[result]}`;
      }),
    ].join("\n");
  return { startRooms, fallback, steps, toString };
}

function standingFor(portal: Portal): Portal {
  return portal._folded ? portal._twin! : portal;
}
