import { grown } from "../../util/int-list.js";
import { clearRegion, REGION_SIZE } from "../../geometry/screen-region.js";
import { NONE } from "../model/handle-list.js";

/** In place of a room: the view has left the rooms, and may meet any of them. */
export const ANYWHERE = -1;

/**
 * The ways in which one view sees into rooms. There is a portal view for each start room and at most one for
 * each side of a portal, however many paths lead there: this bounds the work of a walk.
 */
export class PortalViews {
  count = 0;
  /** The room seen, or {@link ANYWHERE}. */
  room = new Int32Array(0);
  /** The portal that it is seen through, or {@link NONE}. */
  portal = new Int32Array(0);
  /** The portal view through which it was first reached, or {@link NONE}. */
  parent = new Int32Array(0);
  depth = new Int32Array(0);
  /** The sign that makes the portal's normal point away from the eye; 0 if that is unsure. */
  away = new Int8Array(0);
  queued = new Uint8Array(0);
  /** Where the portal is on the screen. */
  opening = new Float64Array(0);
  /** How much of that can be seen; empty while nothing is known to be. */
  region = new Float64Array(0);

  /** The room that it is seen from, or {@link NONE}. */
  from = new Int32Array(0);
  /** Whether its portal is closed, so that it shows only what stands in the opening: the door itself. */
  closed = new Uint8Array(0);
  /** Whether `opening` has been worked out. */
  projected = new Uint8Array(0);

  add(room: number, portal: number, from: number): number {
    const portalView = this.count++;
    if (portalView === this.room.length) this.reserve(portalView * 2 + 64);
    this.room[portalView] = room;
    this.portal[portalView] = portal;
    this.from[portalView] = from;
    this.parent[portalView] = NONE;
    this.depth[portalView] =
      this.away[portalView] =
      this.queued[portalView] =
      this.projected[portalView] =
      this.closed[portalView] =
        0;
    clearRegion(this.region, portalView * REGION_SIZE);
    return portalView;
  }

  private reserve(count: number): void {
    this.room = grown(this.room, count);
    const capacity = this.room.length;
    this.portal = grown(this.portal, capacity);
    this.parent = grown(this.parent, capacity);
    this.depth = grown(this.depth, capacity);
    this.from = grown(this.from, capacity);
    this.closed = grown(this.closed, capacity);
    this.projected = grown(this.projected, capacity);
    this.away = grown(this.away, capacity);
    this.queued = grown(this.queued, capacity);
    this.opening = grown(this.opening, capacity * REGION_SIZE);
    this.region = grown(this.region, capacity * REGION_SIZE);
  }
}
