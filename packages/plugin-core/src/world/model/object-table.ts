import { grown } from "../../util/int-list.js";
import { NONE } from "./handle-list.js";
import type { RoomRecord } from "./records.js";

export const NO_ROOMS: readonly RoomRecord[] = [];

export const ObjectFlag = {
  Alive: 1,
  Roaming: 2,
  /** Never culled by portals. */
  Global: 4,
  /** Its author put it in its home room, so its surface says where that room is. */
  Owned: 8,
} as const;

/** Every object of a world, column by column: there may be a hundred thousand. */
export class ObjectTable {
  bounds = new Float32Array(0);
  flags = new Uint8Array(0);
  /** The room that it belongs to, or {@link NONE}. */
  home = new Int32Array(0);
  autoplacePriority = new Int8Array(0);
  /** The rooms that list it. */
  readonly rooms: (readonly RoomRecord[])[] = [];
  private readonly free: number[] = [];

  /** One more than the greatest handle. */
  get extent(): number {
    return this.rooms.length;
  }

  allocate(): number {
    const object = this.free.pop() ?? this.rooms.length;
    this.rooms[object] = NO_ROOMS;
    this.bounds = grown(this.bounds, object * 6 + 6);
    this.flags = grown(this.flags, object + 1);
    this.home = grown(this.home, object + 1);
    this.autoplacePriority = grown(this.autoplacePriority, object + 1);
    return object;
  }

  release(object: number): void {
    this.flags[object] = 0;
    this.free.push(object);
  }

  is(object: number, flag: number): boolean {
    return (this.flags[object] & flag) !== 0;
  }

  /** The room whose own surface this object is, or {@link NONE}. */
  ownerOf(object: number): number {
    return this.is(object, ObjectFlag.Owned) ? this.home[object] : NONE;
  }
}
