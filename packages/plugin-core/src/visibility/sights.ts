import { grown } from "../geometry/int-list.js";
import { clearRegion, REGION_SIZE } from "../geometry/screen-region.js";
import { NONE } from "./object-table.js";

/** In place of a room: the view has left the rooms, and may meet any of them. */
export const ANYWHERE = -1;

/**
 * The ways in which one view sees into rooms. There is a sight for each start room and at most one for
 * each side of a portal, however many paths lead there: that is what bounds the work.
 */
export class Sights {
  count = 0;
  /** The room seen, or {@link ANYWHERE}. */
  room = new Int32Array(0);
  /** The portal that it is seen through, or {@link NONE}. */
  portal = new Int32Array(0);
  /** The sight through which it was first reached, or {@link NONE}. */
  parent = new Int32Array(0);
  depth = new Int32Array(0);
  /** The sign that makes the portal's normal point away from the eye; 0 if that is unsure. */
  away = new Int8Array(0);
  queued = new Uint8Array(0);
  /** Where the portal is on the screen. */
  opening = new Float64Array(0);
  /** How much of that can be seen; empty while nothing is known to be. */
  region = new Float64Array(0);

  /** Per side of a portal, its sight. Stale values are told by checking back, so this is never cleared. */
  private ofSide = new Int32Array(0);
  private side = new Int32Array(0);

  find(side: number): number {
    const sight = side < this.ofSide.length ? this.ofSide[side] : this.count;
    return sight < this.count && this.side[sight] === side ? sight : NONE;
  }

  /** `side` is twice the portal's handle, plus one for the way back; or {@link NONE}. */
  add(room: number, side: number): number {
    const sight = this.count++;
    if (sight === this.room.length) this.reserve(sight * 2 + 64);
    if (side !== NONE) {
      this.ofSide = grown(this.ofSide, side + 1);
      this.ofSide[side] = sight;
    }
    this.side[sight] = side;
    this.room[sight] = room;
    this.portal[sight] = side >> 1;
    this.parent[sight] = NONE;
    this.depth[sight] = this.away[sight] = this.queued[sight] = 0;
    clearRegion(this.region, sight * REGION_SIZE);
    return sight;
  }

  private reserve(count: number): void {
    this.room = grown(this.room, count);
    const capacity = this.room.length;
    this.portal = grown(this.portal, capacity);
    this.parent = grown(this.parent, capacity);
    this.depth = grown(this.depth, capacity);
    this.side = grown(this.side, capacity);
    this.away = grown(this.away, capacity);
    this.queued = grown(this.queued, capacity);
    this.opening = grown(this.opening, capacity * REGION_SIZE);
    this.region = grown(this.region, capacity * REGION_SIZE);
  }
}
