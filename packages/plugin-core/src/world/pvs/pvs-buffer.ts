// The format is little-endian, in 32-bit words:
//   "BPVS", version, room count, portal count
//   per portal: from, to (or -1), two-way; and five floats that place it relative to the portal before
//   per room: 1 if it leaks, and then a bit for each room
//   a hash of all the bytes before it
// Rooms and portals are numbered in the order of their handles.
import { hashOf } from "../../util/hash.js";
import { radiusAbout } from "../../geometry/polygon.js";
import { distance, dot, subtract } from "../../geometry/vector.js";
import type { PortalShape } from "../model/records.js";
import type { Store } from "../model/store.js";
import type { PvsTable } from "./pvs-table.js";

const MAGIC = 0x53565042;
const VERSION = 1;
const HEADER_WORDS = 4;
const PORTAL_WORDS = 8;
const LINK_WORDS = 3;

const live = <T>(items: readonly (T | null)[]): T[] => items.filter((item) => item !== null);

/** It changes when a portal is turned within its own plane. */
function spanBetween(a: PortalShape, b: PortalShape): number {
  return Math.max(...b.outline.map((corner) => radiusAbout(corner, a.outline)));
}

/** What the sets depend on, in terms that stay the same if the level is moved, turned or mirrored. */
function describePortals(store: Store): number[] {
  const ranks = new Map(live(store.rooms.items).map((room, rank) => [room, rank]));
  const portals = live(store.portals.items);
  return portals.flatMap(({ from, to, twoWay, shape }, i) => {
    const last = portals.at(i - 1)!.shape;
    const offset = subtract(shape.centre, last.centre);
    const links = [ranks.get(from)!, to ? ranks.get(to)! : -1, Number(twoWay)];
    const spread = distance(shape.centre, portals[0].shape.centre);
    return [
      ...links,
      shape.radius,
      spread,
      Math.abs(dot(offset, shape.normal)),
      Math.abs(dot(offset, last.normal)),
      spanBetween(shape, last),
    ];
  });
}

export function writePvs(store: Store, table: PvsTable): Uint8Array {
  const rooms = live(store.rooms.items);
  const ranks = new Map(rooms.map((room, rank) => [room.handle, rank]));
  const portals = describePortals(store);
  const rowWords = 1 + Math.ceil(rooms.length / 32);
  const rowsAt = HEADER_WORDS + portals.length;
  const bytes = new Uint8Array((rowsAt + rooms.length * rowWords + 1) * 4);
  const view = new DataView(bytes.buffer);
  [MAGIC, VERSION, rooms.length, portals.length / PORTAL_WORDS].forEach((word, i) =>
    view.setInt32(i * 4, word, true),
  );
  portals.forEach((value, i) => {
    view[i % PORTAL_WORDS < LINK_WORDS ? "setInt32" : "setFloat32"]((HEADER_WORDS + i) * 4, value, true);
  });
  rooms.forEach((room, row) => {
    const at = (rowsAt + row * rowWords) * 4;
    const { rooms: seen, leaks } = table.get(room);
    bytes[at] = Number(leaks);
    for (const handle of seen) bytes[at + 4 + (ranks.get(handle)! >> 3)] |= 1 << (ranks.get(handle)! & 7);
  });
  view.setUint32(bytes.length - 4, hashOf(bytes.subarray(0, -4)), true);
  return bytes;
}

/** Throws, and changes nothing, unless the bytes are whole and were written for this level. */
export function readPvs(store: Store, table: PvsTable, bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (index: number): number => view.getInt32(index * 4, true);
  if (bytes.length < HEADER_WORDS * 4 || word(0) !== MAGIC) throw new Error("These bytes are no PVS.");
  if (word(1) !== VERSION)
    throw new Error(`This PVS has format ${word(1)}, and only format ${VERSION} can be read.`);

  const stale = new Error("This PVS was made for other rooms or portals. Build it again.");
  const rooms = live(store.rooms.items);
  const portals = describePortals(store);
  if (word(2) !== rooms.length || word(3) * PORTAL_WORDS !== portals.length) throw stale;
  const rowWords = 1 + Math.ceil(rooms.length / 32);
  const rowsAt = HEADER_WORDS + portals.length;
  if (bytes.length !== (rowsAt + rooms.length * rowWords + 1) * 4)
    throw new Error("This PVS is cut short or padded.");
  if (view.getUint32(bytes.length - 4, true) !== hashOf(bytes.subarray(0, -4)))
    throw new Error("This PVS is damaged.");
  const tolerances = live(store.portals.items).map(({ shape }) => shape.tolerance);
  portals.forEach((value, i) => {
    const at = HEADER_WORDS + i;
    const slack = 8 * tolerances[Math.floor(i / PORTAL_WORDS)] + 1e-5 * portals[i - (i % PORTAL_WORDS) + 4];
    const isSame =
      i % PORTAL_WORDS < LINK_WORDS
        ? word(at) === value
        : Math.abs(view.getFloat32(at * 4, true) - value) <= slack;
    if (!isSame) throw stale;
  });

  const holds = (row: number, rank: number): boolean =>
    ((bytes[(rowsAt + row * rowWords + 1) * 4 + (rank >> 3)] >> (rank & 7)) & 1) === 1;
  rooms.forEach(({ handle }, row) => {
    const seen = rooms.filter((_, rank) => holds(row, rank));
    table.put(handle, {
      rooms: Int32Array.from(seen, (room) => room.handle),
      leaks: word(rowsAt + row * rowWords) !== 0,
    });
  });
}
