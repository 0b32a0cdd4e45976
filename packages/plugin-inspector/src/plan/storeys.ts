import type { Portal, Room, RoomManager } from "@babylon-portals/core";
import { planOf, type RoomPlan, type RoomSection } from "@babylon-portals/core/debug";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { innerCornersOf, isFound } from "../editing/room-space.js";

/** As shares of the usual height of a room: how much higher a floor must be to start a new storey, and where a storey is cut. */
const [STOREY_STEP, CUT_HEIGHT] = [0.6, 0.4];

export interface Storey {
  /** The lowest floor of its rooms. */
  readonly floor: number;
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
  const all = manager.rooms
    .flatMap((room) => {
      const plan = isFound(room) && innerCornersOf(room).length === 0 ? null : planOf(room);
      return plan ? [{ room, plan }] : [];
    })
    .sort((a, b) => a.plan.floor - b.plan.floor);
  const usualHeight = medianOf(all.map(({ plan }) => plan.top - plan.floor));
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
    return { floor, rooms, portals: new Map(portals.filter(isShown)) };
  });
}

/** The index of the storey that an eye is on: the highest floor below it, of those that show its room. */
export function storeyAt(storeys: readonly Storey[], eyeHeight: number, room: Room | null): number {
  const showing = storeys.filter(({ rooms }) => room && rooms.has(room));
  const choices = showing.length > 0 ? showing : storeys;
  return storeys.indexOf(choices.findLast(({ floor }) => floor <= eyeHeight) ?? choices[0]);
}

function medianOf(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
}
