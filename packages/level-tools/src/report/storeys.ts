// Decides what the plan of each storey shows.
import type { FindRoomsReport, FoundRoom, Portal, Room, RoomGap, RoomManager } from "@babylon-portals/core";
import { planOf, type RoomPlan } from "@babylon-portals/core/debug";
import { Ray } from "@babylonjs/core/Culling/ray.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { byStorey } from "./room-words.js";
import { rangeOf, type Section } from "./section.js";

/** In metres above the floor: where a plan is cut, and the highest that a door may start. */
const [CUT_HEIGHT, DOOR_STEP] = [1.2, 0.5];
/** In metres: glass this near to a portal's plane is in its opening. */
const GLASS_REACH = 0.5;
/** In metres. */
const LOWEST_DOOR = 1.9;

export interface Storey {
  readonly number: number;
  readonly rooms: readonly FoundRoom[];
  /** The height of its floor. */
  readonly floor: number;
  /** Of its own rooms, and of the others that reach into it, such as a stairwell. */
  readonly sections: Map<Room, Section>;
  readonly portals: Map<Portal, "door" | "window" | "hatch">;
  /** With the room that each is a gap of. */
  readonly gaps: Map<RoomGap, Room>;
}

export function storeysOf(
  { rooms: all, scene }: RoomManager,
  { rooms, portals, unitsPerMetre }: FindRoomsReport,
): Storey[] {
  const outdoors = rooms.find(({ storey }) => storey === null)?.room;
  const plans = new Map<Room, RoomPlan>();
  for (const room of all) {
    const plan = room === outdoors ? null : planOf(room);
    if (plan) plans.set(room, plan);
  }
  // A door shows best where people walk, since a room may include the space below its floor.
  const thresholds = new Map<Room | null, number>();
  for (const portal of portals) {
    const [bottom, top] = rangeOf(portal.getWorldPoints().map(({ y }) => y));
    if (top - bottom < LOWEST_DOOR * unitsPerMetre) continue;
    for (const room of [portal.room, portal.linkedRoom])
      thresholds.set(room, Math.min(thresholds.get(room) ?? Infinity, bottom));
  }
  const floorOf = (room: Room): number => {
    const [floor = 0, threshold = Infinity] = [plans.get(room)?.floor, thresholds.get(room)];
    return threshold < floor + LOWEST_DOOR * unitsPerMetre ? threshold : floor;
  };
  const storeys = [...byStorey(rooms)].map(([number, members]): Storey => {
    const floors = members.map(({ room }) => floorOf(room)).sort((a, b) => a - b);
    const floor = floors[(floors.length - 1) >> 1];
    const height = floor + CUT_HEIGHT * unitsPerMetre;
    const own = new Set(members.map(({ room }) => room));
    const sections = new Map<Room, Section>();
    for (const [room, plan] of plans) {
      const section = own.has(room) ? plan.footprintAt(height) : plan.sectionAt(height);
      if (section.length > 0) sections.set(room, section);
    }
    return { number, rooms: members, floor, sections, portals: new Map(), gaps: new Map() };
  });

  const step = DOOR_STEP * unitsPerMetre;
  const storeyOf = (room: Room | null, bottom: number): Storey | undefined => {
    const showing = storeys.filter(({ sections }) => room && sections.has(room));
    return showing.findLast(({ floor }) => floor <= bottom + step) ?? showing.at(0);
  };
  const glass = scene.meshes.filter(
    (mesh) => mesh.isVisible && mesh.material?.needAlphaBlendingForMesh(mesh),
  );
  for (const portal of portals) {
    const hasGlass = isGlazed(portal, glass, GLASS_REACH * unitsPerMetre);
    const [bottom] = rangeOf(portal.getWorldPoints().map(({ y }) => y));
    for (const room of [portal.room, portal.linkedRoom]) {
      const storey = storeyOf(room, bottom);
      if (!storey || storey.portals.get(portal) === "door") continue;
      const isRaised = bottom > Math.max(storey.floor, floorOf(room!)) + step;
      const isLevel = Math.abs(portal.getWorldNormal().y) > Math.SQRT1_2;
      storey.portals.set(portal, isLevel ? "hatch" : isRaised || hasGlass ? "window" : "door");
    }
  }
  for (const { room, gaps } of rooms)
    for (const gap of gaps) storeyOf(room, gap.minimum.y - 2 * step)?.gaps.set(gap, room);
  return storeys;
}

/** Two lines are tried, as one may meet a glazing bar. */
function isGlazed(portal: Portal, glass: readonly AbstractMesh[], reach: number): boolean {
  const corners = portal.getWorldPoints();
  const normal = portal.getWorldNormal();
  const middle = corners.reduce((sum, corner) => sum.add(corner), Vector3.Zero()).scale(1 / corners.length);
  return corners.slice(0, 2).some((corner) => {
    const start = Vector3.Lerp(middle, corner, 0.3).subtract(normal.scale(reach));
    const ray = new Ray(start, normal, 2 * reach);
    return glass.some((mesh) => {
      const { hit, distance } = ray.intersectsMesh(mesh);
      return hit && distance <= 2 * reach;
    });
  });
}
