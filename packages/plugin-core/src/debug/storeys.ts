import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { RoomManager } from "../room-manager.js";
import type { Portal } from "../rooms/portal.js";
import type { Room } from "../rooms/room.js";
import { planOf, type RoomPlan, type RoomSection } from "./room-plan.js";

/** As shares of the usual height of a room: how much higher a floor must be to start a new storey, and where a storey is cut. */
const [STOREY_STEP, CUT_HEIGHT] = [0.6, 0.4];

/** A found room is outdoors if this share of its height is above its meshes. */
const OPEN_SKY = 0.2;

/** Rooms whose floors are at about one height, seen from above. */
export interface Storey {
  /** The lowest floor of its rooms. */
  readonly floor: number;
  /** The usual top of its rooms. */
  readonly ceiling: number;
  /** Its own rooms and those that reach into it, such as a stairwell. The tallest come first, as a yard is taller than its hut. */
  readonly rooms: ReadonlyMap<Room, RoomSection>;
  /** With their corners. */
  readonly portals: ReadonlyMap<Portal, readonly Vector3[]>;
}

interface PlannedRoom {
  readonly room: Room;
  readonly plan: RoomPlan;
}

/** Groups the rooms by the heights of their floors, lowest first. The outdoor room of a found level is in none. */
export function storeysOf(manager: RoomManager): Storey[] {
  const planned = manager.rooms
    .map((room) => ({ room, plan: planOf(room) }))
    .filter((each): each is PlannedRoom => each.plan !== null);
  const usualHeight = medianOf(planned.map(({ plan }) => plan.top - plan.floor));
  const all = planned
    .filter((each) => !isFoundOutdoors(each, usualHeight))
    .sort((a, b) => a.plan.floor - b.plan.floor);
  const groups: PlannedRoom[][] = [];
  for (const each of all) {
    const group = groups.at(-1);
    if (group && each.plan.floor <= group[0].plan.floor + STOREY_STEP * usualHeight) group.push(each);
    else groups.push([each]);
  }

  const tallestFirst = all.toSorted((a, b) => b.plan.top - b.plan.bottom - (a.plan.top - a.plan.bottom));
  const portals = manager.portals.map((portal) => [portal, portal.getWorldPoints()] as const);
  return groups.map((group) => {
    const { floor } = group[0].plan;
    const height = medianOf(group.map(({ plan }) => plan.floor)) + CUT_HEIGHT * usualHeight;
    const own = new Set<Room | null>(group.map(({ room }) => room));
    const sections = tallestFirst.map(
      ({ room, plan }) => [room, own.has(room) ? plan.footprintAt(height) : plan.sectionAt(height)] as const,
    );
    const rooms = new Map(sections.filter(([, section]) => section.length > 0));
    const isShown = ([{ room, linkedRoom }, corners]: (typeof portals)[number]): boolean =>
      [room, linkedRoom].some((end) => end && rooms.has(end)) &&
      corners.some(({ y }) => y > floor) &&
      corners.some(({ y }) => y < height + (1 - CUT_HEIGHT) * usualHeight);
    const ceiling = medianOf(group.map(({ plan }) => plan.top));
    return { floor, ceiling, rooms, portals: new Map(portals.filter(isShown)) };
  });
}

/** The index of the storey that an eye is on: the highest floor below it, of those that show its room. -1 if there are no storeys. */
export function storeyAt(storeys: readonly Storey[], eyeHeight: number, room: Room | null): number {
  const showing = storeys.filter(({ rooms }) => room && rooms.has(room));
  const choices = showing.length > 0 ? showing : storeys;
  return storeys.indexOf(choices.findLast(({ floor }) => floor <= eyeHeight) ?? choices[0]);
}

/** Such a room reaches far above the meshes that are seen from it. */
function isFoundOutdoors({ room, plan: { bottom, top } }: PlannedRoom, usualHeight: number): boolean {
  if (!room._isFound || top - bottom < 2 * usualHeight) return false;
  const tops = room.getMeshes().map((mesh) => mesh.getBoundingInfo().boundingBox.maximumWorld.y);
  const highest = tops.reduce((most, y) => Math.max(most, y), bottom);
  return top - highest > OPEN_SKY * (top - bottom);
}

function medianOf(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
}
