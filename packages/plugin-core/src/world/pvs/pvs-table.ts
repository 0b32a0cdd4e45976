import type { HandleList } from "../model/handle-list.js";
import type { RoomRecord } from "../model/records.js";
import type { RoomFilter, RoomSet } from "../model/room-filter.js";
import type { Store } from "../model/store.js";
import { exitsOf, type PvsPortal } from "./pvs-portal.js";
import { followSightLines } from "./sight-lines.js";

/** Steps taken between looks at the clock. A call takes at least this many, so small levels finish at once. */
const STEPS_PER_TICK = 50;

/** The potentially visible set of each room, worked out only when wanted and dropped when the level changes near it. */
export class PvsTable implements RoomFilter {
  /** Goes up whenever a set is made or dropped. */
  revision = 0;
  private readonly sets = new Map<number, RoomSet>();
  private readonly exits = new Map<RoomRecord, PvsPortal[]>();
  private job: { readonly room: RoomRecord; readonly steps: Generator<void> } | null = null;

  constructor(private readonly store: Store) {}

  peek(room: number): RoomSet | undefined {
    return this.sets.get(room);
  }

  get(room: RoomRecord): RoomSet {
    while (!this.sets.has(room.handle)) this.advance(room);
    return this.sets.get(room.handle)!;
  }

  put(room: number, set: RoomSet): void {
    this.sets.set(room, set);
    this.revision++;
  }

  /** Works on the sets of these rooms, and then of their neighbours, for about so long. True once the first are all there. */
  prepare(rooms: HandleList, milliseconds: number): boolean {
    let next = this.nextWanted(rooms);
    if (next) {
      const deadline = performance.now() + milliseconds;
      let steps = 0;
      while (next && (++steps % STEPS_PER_TICK !== 0 || performance.now() < deadline)) {
        if (this.advance(next)) next = this.nextWanted(rooms);
      }
    }
    return this.hasAll(rooms);
  }

  hasAll({ data, length }: HandleList): boolean {
    for (let i = 0; i < length; i++) if (!this.sets.has(data[i])) return false;
    return true;
  }

  /** Drops the sets that hold a room whose portals changed. */
  invalidate(changed: ReadonlySet<RoomRecord>): void {
    if (this.sets.size + this.exits.size === 0 || changed.size === 0) return;
    const handles = new Set<number>();
    for (const room of changed) {
      handles.add(room.handle);
      this.exits.delete(room);
    }
    for (const [room, { rooms }] of this.sets)
      if (rooms.some((seen) => handles.has(seen))) this.sets.delete(room);
    this.job = null;
    this.revision++;
  }

  /** Rooms that moved as one still see each other, from new places. */
  forgetShapes(moved: ReadonlySet<RoomRecord>): void {
    for (const room of moved) if (this.exits.delete(room)) this.job = null;
  }

  private nextWanted({ data, length }: HandleList): RoomRecord | null {
    const { rooms } = this.store;
    for (let i = 0; i < length; i++) if (!this.sets.has(data[i])) return rooms.get(data[i]);
    for (let i = 0; i < length; i++) {
      const room = rooms.get(data[i]);
      for (let p = 0; p < room.portals.length; p++) {
        const neighbour = room.portals[p].across(room);
        if (neighbour && !this.sets.has(neighbour.handle)) return neighbour;
      }
    }
    return null;
  }

  /** Follows a few beams; true if that finished the room. */
  private advance(room: RoomRecord): boolean {
    if (this.job?.room !== room) this.job = { room, steps: this.build(room) };
    if (!this.job.steps.next().done) return false;
    this.job = null;
    return true;
  }

  private *build(room: RoomRecord): Generator<void> {
    const cachedExitsOf = (of: RoomRecord): PvsPortal[] => {
      if (!this.exits.has(of)) this.exits.set(of, exitsOf(of));
      return this.exits.get(of)!;
    };
    const seen = new Set<RoomRecord | null>([room]);
    for (const exit of cachedExitsOf(room)) yield* followSightLines(exit, cachedExitsOf, seen);
    const leaks = seen.delete(null);
    const rooms = [...seen] as RoomRecord[];
    this.put(room.handle, {
      rooms: Int32Array.from(rooms, ({ handle }) => handle).sort(),
      leaks: leaks || rooms.some(({ leaky }) => leaky),
    });
  }
}
