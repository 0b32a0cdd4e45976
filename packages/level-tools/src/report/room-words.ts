import type { FindRoomsReport, FoundRoom } from "@babylon-portals/core";
import { counted } from "../terminal.js";

/** The proof of a room stops once it has more gaps than this. */
const MOST_GAPS = 48;
const [LISTED_STOREYS, LISTED_NAMES, LISTED_OPEN_ROOMS] = [12, 4, 8];

export function describeScale(unitsPerMetre: number, isGiven: boolean): string {
  const units = `${Number(unitsPerMetre.toPrecision(4))} unit${unitsPerMetre === 1 ? "" : "s"}`;
  return `Scale: ${units} to the metre, ${isGiven ? "as given" : "inferred (--units-per-metre sets it)"}.`;
}

/** The rooms of each storey, from the lowest. The outdoor room is on none. */
export function byStorey(rooms: readonly FoundRoom[]): Map<number, FoundRoom[]> {
  const storeys = [...new Set(rooms.flatMap(({ storey }) => storey ?? []))].sort((a, b) => a - b);
  return new Map(storeys.map((storey) => [storey, rooms.filter((room) => room.storey === storey)]));
}

export function describeStorey(rooms: readonly FoundRoom[]): string {
  const area = rooms.reduce((sum, { floorArea }) => sum + floorArea!, 0);
  const closed = rooms.filter(({ isClosed }) => isClosed).length;
  return `${counted(rooms.length, "room")}, ${Math.round(area).toLocaleString("en")} m², ${closed} closed`;
}

/** Places are in the file's units, and sizes in metres. */
export function describeGaps({ gaps }: FoundRoom, unitsPerMetre: number): string {
  const [{ minimum, maximum, room }] = gaps;
  const [length, width] = maximum
    .subtract(minimum)
    .asArray()
    .sort((a, b) => b - a)
    .map((size) => Number((size / unitsPerMetre).toPrecision(2)));
  const middle = minimum
    .add(maximum)
    .asArray()
    .map((sum) => Number((sum / 2).toFixed(2)));
  const count = gaps.length > MOST_GAPS ? `over ${MOST_GAPS} gaps` : counted(gaps.length, "gap");
  const largest = `${length} × ${width} m at (${middle.join(", ")})${room ? `, to ${room.name}` : ""}`;
  return `${count}, ${gaps.length > 1 ? "the largest " : ""}${largest}`;
}

/** At most about two dozen lines, however many rooms there are. */
export function describeRooms({ rooms, unitsPerMetre }: FindRoomsReport): string[] {
  const storeys = [...byStorey(rooms)].map(([storey, members]) => {
    const closed = members.filter(({ isClosed }) => isClosed).map(({ room }) => room.name);
    const names = closed.length > 0 ? `: ${firstOf(closed, LISTED_NAMES).join(", ")}` : "";
    return `Storey ${storey}: ${describeStorey(members)}${names}`;
  });
  const open = rooms
    .filter(({ storey, isClosed }) => storey !== null && !isClosed)
    .sort((a, b) => b.floorArea! - a.floorArea!)
    .map((found) => `${found.room.name}: ${describeGaps(found, unitsPerMetre)}`);
  return [
    ...firstOf(storeys, LISTED_STOREYS),
    ...(open.length > 0 ? ["Open rooms, the largest first (--report and --json give them all):"] : []),
    ...firstOf(open, LISTED_OPEN_ROOMS).map((line) => `  ${line}`),
  ];
}

function firstOf(items: string[], most: number): string[] {
  return items.length > most ? [...items.slice(0, most), `and ${items.length - most} more`] : items;
}
