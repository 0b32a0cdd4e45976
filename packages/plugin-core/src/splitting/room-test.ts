import { boxesOverlap, copyBox } from "../geometry/box.js";
import type { IntList } from "../util/int-list.js";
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
  /** The room that a static object was put in by its author. */
  private owner: RoomRecord | null = null;
  private isOwnerSeen = false;
  /** Of the seen rooms that their walls do not close, the one with the lowest priority. */
  private openRoom: RoomRecord | null = null;
  /** The diagonal of the room last measured. */
  private readonly size = new Float64Array(1);
  private readonly corner = new Float64Array(3);
  private readonly near = new Float64Array(6);
  private readonly doorway = new Float64Array(6);

  constructor(
    private readonly store: Store,
    private readonly culler: Culler,
  ) {}

  /** For the parts of this object. */
  begin(object: number): void {
    const { objects, rooms, unoccluded } = this.store;
    const home = objects.home[object] === NONE ? null : rooms.get(objects.home[object]);
    const isOwned = objects.is(object, ObjectFlag.Owned) && !objects.is(object, ObjectFlag.Roaming);
    const owner = (this.owner = isOwned ? home : null);
    // An occluder may have hidden the portal that leads to an object which occluders must not hide.
    this.isUsable = !objects.is(object, ObjectFlag.Global) && !unoccluded.has(object) && home?.hull !== null;
    if (!this.isUsable) return;
    if (!owner) return this.findOpenRoom();
    this.isUsable = !this.isSeenFromOpenRoom(objects.rooms[object]);
    this.isOwnerSeen = this.culler.rooms.includes(owner.handle);
    this.measure(owner);
  }

  hides(box: Float64Array): boolean {
    const { near, owner } = this;
    if (!this.isUsable) return false;
    // A room shows its own meshes wherever they reach.
    if (owner ? this.isOwnerSeen && !owner.hull!.touches(box, 0) : !this.isInRooms(box)) return false;
    const slack = this.size[0] * (owner ? ROUNDING_SLACK : AUTOPLACE_SLACK);
    for (let k = 0; k < 6; k++) near[k] = box[k] + (k < 3 ? -slack : slack);
    return !this.culler.sees(near) && !this.isInClosedDoorway(box);
  }

  private measure({ hull }: RoomRecord): void {
    const { bounds } = hull!;
    let squared = 0;
    for (let k = 0; k < 3; k++) squared += (bounds[k + 3] - bounds[k]) ** 2;
    this.size[0] = Math.sqrt(squared);
  }

  /** An open room sees past its hull: a street sees all of a house's front, however low its hull is. */
  private isSeenFromOpenRoom(listing: readonly RoomRecord[]): boolean {
    for (let i = 0; i < listing.length; i++) {
      const room = listing[i];
      const isOpen = room !== this.owner && room.enclosure !== Enclosure.Whole;
      if (room.handle === NONE || (isOpen && this.culler.rooms.includes(room.handle))) return true;
    }
    return false;
  }

  private findOpenRoom(): void {
    const { data, length } = this.culler.rooms;
    let lowest: RoomRecord | null = null;
    for (let i = 0; i < length; i++) {
      const room = this.store.rooms.get(data[i]);
      if (room.enclosure !== Enclosure.Whole && (!lowest || room.priority < lowest.priority)) lowest = room;
    }
    this.openRoom = lowest;
  }

  /** Whether each corner of a box is in some room. It measures one of those rooms. */
  private isInRooms(box: Float64Array): boolean {
    const { corner } = this;
    const touched = this.culler.roomsTouching(box);
    if (touched.length === 0) return false;
    this.measure(this.store.rooms.get(touched.data[0]));
    for (let index = 0; index < 8; index++) {
      for (let k = 0; k < 3; k++) {
        const inset = Math.min(this.size[0] * ROUNDING_SLACK, (box[k + 3] - box[k]) / 2);
        corner[k] = (index >> k) & 1 ? box[k + 3] - inset : box[k] + inset;
      }
      if (!this.holdsCorner(touched)) return false;
    }
    return true;
  }

  private holdsCorner({ data, length }: IntList): boolean {
    const { openRoom } = this;
    for (let i = 0; i < length; i++) {
      const room = this.store.rooms.get(data[i]);
      // From an open room, the outside of a building is seen, and that may lie within the building's hull.
      const isBuilding = openRoom && (room.enclosure !== Enclosure.Bare || room.priority > openRoom.priority);
      if (!isBuilding && room.hull!.holds(this.corner, 0)) return true;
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
