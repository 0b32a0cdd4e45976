import type { HandleList } from "./handle-list.js";
import type { RoomRecord } from "./records.js";

/** The rooms that can be seen from somewhere in one room, itself included. */
export interface RoomSet {
  /** In ascending order. */
  readonly rooms: Int32Array;
  /** Whether a sight line leaves the rooms, and so may meet any. */
  readonly leaks: boolean;
}

/** The optional stage that knows ahead which rooms can be seen from which: the PVS. */
export interface RoomFilter {
  /** Whether the sets of all these rooms have been worked out. */
  hasAll(rooms: HandleList): boolean;
  /** Undefined until it has been worked out. */
  peek(room: number): RoomSet | undefined;
  /** Told of the rooms whose portals changed. */
  invalidate(changed: ReadonlySet<RoomRecord>): void;
  /** Told of the rooms that moved together. */
  forgetShapes(moved: ReadonlySet<RoomRecord>): void;
}
