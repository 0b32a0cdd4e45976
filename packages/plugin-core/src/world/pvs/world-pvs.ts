import type { HandleList } from "../model/handle-list.js";
import type { Store } from "../model/store.js";
import type { WorldCore } from "../world-core.js";
import { readPvs, writePvs } from "./pvs-buffer.js";
import { PvsTable } from "./pvs-table.js";

/**
 * The potentially visible sets of a world: for each room, those that a straight line through portals
 * can reach from anywhere in it, with every portal open. A set is worked out when first wanted.
 */
export class WorldPvs {
  private readonly store: Store;
  /** @internal */
  readonly table: PvsTable;

  /** @internal Plugs a PVS into a world. */
  constructor(private readonly world: WorldCore) {
    this.store = world.parts.store;
    this.table = this.store.roomFilter = new PvsTable(this.store);
  }

  /** Changes whenever a set is made or dropped. */
  get revision(): number {
    return this.table.revision;
  }

  /** The set of a room, itself included, working it out now if need be. */
  get(room: number): number[] {
    this.world.commit();
    return Array.from(this.table.get(this.store.rooms.get(room)).rooms);
  }

  /** The set of a room, and every room one portal away from it. */
  getSecondary(room: number): number[] {
    const rooms = this.get(room).map((handle) => this.store.rooms.get(handle));
    const around = rooms.flatMap((seen) => seen.portals.flatMap((portal) => portal.across(seen) ?? []));
    return [...new Set([...rooms, ...around].map(({ handle }) => handle))].sort((a, b) => a - b);
  }

  /** Whether the set of a room is there already. */
  has(room: number): boolean {
    this.world.commit();
    return this.table.peek(room) !== undefined;
  }

  /**
   * Works for about so long on the sets of some rooms, and then of their neighbours; with all of them
   * there it costs next to nothing. True once those of the rooms themselves are there.
   */
  prepare(rooms: HandleList, milliseconds: number): boolean {
    this.world.commit();
    return this.table.prepare(rooms, milliseconds);
  }

  /** The sets of all rooms as a versioned buffer, working out those that are missing. */
  serialize(): Uint8Array {
    this.world.commit();
    return writePvs(this.store, this.table);
  }

  /** Takes the sets from a buffer. It throws, and changes nothing, if they were made for other rooms or portals. */
  load(bytes: Uint8Array): void {
    this.world.commit();
    readPvs(this.store, this.table, bytes);
  }
}
