import { boxesOverlap, copyBox } from "../geometry/box.js";
import { AUTOPLACE_SLACK } from "../world/build/static-placer.js";
import type { Culler } from "../world/cull/culler.js";
import { growToDoorway } from "../world/model/doorway.js";
import { NONE } from "../world/model/handle-list.js";
import { ObjectFlag } from "../world/model/object-table.js";
import { Enclosure, type RoomRecord } from "../world/model/records.js";
import type { Store } from "../world/model/store.js";

/** As a share of a room's size. Walls lie on its hull, and rounding must not put them outside. */
const ROUNDING_SLACK = 1e-3;

/**
 * Tells whether the portals of the view last culled hide a part of an object. `Culler.sees` knows only hulls, but an object
 * can also be seen from a room whose hull it is not in. Each such case is left to the frustum.
 */
export class RoomTest {
  private isUsable = false;
  private home: RoomRecord | null = null;
  /** Whether the object is seen from its home wherever it reaches. */
  private followsHome = false;
  private readonly slack = new Float64Array(1);
  private readonly near = new Float64Array(6);
  private readonly doorway = new Float64Array(6);

  constructor(
    private readonly store: Store,
    private readonly culler: Culler,
  ) {}

  /** For the parts of this object. */
  begin(object: number): void {
    const { objects, rooms, unoccluded } = this.store;
    const home = (this.home = objects.home[object] === NONE ? null : rooms.get(objects.home[object]));
    // An occluder may have hidden the portal that leads to an object which occluders must not hide.
    this.isUsable =
      Boolean(home?.hull) && !unoccluded.has(object) && !this.isSeenOverHulls(objects.rooms[object]);
    if (!this.isUsable) return;
    this.followsHome = objects.is(object, ObjectFlag.Owned | ObjectFlag.Roaming);
    const { bounds } = home!.hull!;
    const squared =
      (bounds[3] - bounds[0]) ** 2 + (bounds[4] - bounds[1]) ** 2 + (bounds[5] - bounds[2]) ** 2;
    this.slack[0] = Math.sqrt(squared) * (this.followsHome ? ROUNDING_SLACK : AUTOPLACE_SLACK);
  }

  hides(box: Float64Array): boolean {
    const { near, slack } = this;
    if (!this.isUsable || (this.followsHome && !this.home!.hull!.touches(box, 0))) return false;
    for (let k = 0; k < 6; k++) near[k] = box[k] + (k < 3 ? -slack[0] : slack[0]);
    return !this.culler.sees(near) && !this.isInClosedDoorway(box);
  }

  /** Whether an object is in no room, or in one that stands in an open room of this view, as a hut does in a yard. */
  private isSeenOverHulls(listing: readonly RoomRecord[]): boolean {
    const seen = this.culler.rooms;
    for (let i = 0; i < listing.length; i++) {
      const room = listing[i];
      if (room.handle === NONE || !room.hull) return true;
      if (room.enclosure === Enclosure.Whole || !seen.includes(room.handle)) continue;
      for (let k = 0; k < listing.length; k++) if (listing[k].priority > room.priority) return true;
    }
    return false;
  }

  /** A shut door is seen from both sides, though it may stand wholly in one room. */
  private isInClosedDoorway(box: Float64Array): boolean {
    const { portalViews } = this.culler.walk;
    for (let i = 0; i < portalViews.count; i++) {
      if (!portalViews.closed[i]) continue;
      copyBox(this.store.portals.get(portalViews.portal[i]).shape.bounds, 0, this.doorway, 0);
      if (boxesOverlap(growToDoorway(this.doorway), 0, box, 0)) return true;
    }
    return false;
  }
}
