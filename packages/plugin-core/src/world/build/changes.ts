import { boxDiagonal, padBox, type Boxes } from "../../geometry/box.js";
import type { RoomRecord } from "../model/records.js";

/** What has changed since the last commit, as far as it says which earlier findings about sprawl still hold. */
export class Changes {
  /** Rooms with a new hull or new walls. */
  readonly reshaped = new Set<RoomRecord>();
  /** Rooms that moved as one. */
  readonly carried = new Set<RoomRecord>();
  /** Objects that are new, or in a new place. */
  readonly objects = new Set<number>();
  /** Where rooms or portals have been, or have come to be. */
  boxes: Float64Array[] = [];

  clear(): void {
    this.reshaped.clear();
    this.carried.clear();
    this.objects.clear();
    this.boxes = [];
  }

  /** Whether the last result for an object of one room, seen from another, still holds. */
  isUnaffected(object: number, bounds: Boxes, home: RoomRecord, room: RoomRecord): boolean {
    const { reshaped, carried } = this;
    if (this.objects.has(object) || reshaped.has(home) || reshaped.has(room)) return false;
    if (carried.has(home) || carried.has(room)) return carried.has(home) && carried.has(room);
    const hull = room.hull!.bounds;
    const at = object * 6;
    // A change that only touches this room's hull cannot affect what is inside it.
    return !this.boxes.some((box) => {
      const slack = boxDiagonal(box, 0) * 1e-3;
      return [0, 1, 2].every(
        (k) =>
          Math.max(bounds[at + k] - slack, hull[k], box[k] + slack) <=
          Math.min(bounds[at + k + 3] + slack, hull[k + 3], box[k + 3] - slack),
      );
    });
  }
}

/** Wide enough to catch whatever only touches the box. */
export function padded(box: Float64Array, share = 1e-3): Float64Array {
  return padBox(box.slice(0, 6), boxDiagonal(box, 0) * share);
}
