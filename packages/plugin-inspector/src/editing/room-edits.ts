import type { Room } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { EditContext } from "./edit-context.js";
import { toLocal } from "./node-place.js";
import { centreOf } from "./portal-edits.js";

/** Edits to the points of a room's hull. Points are in the room's own space unless a name says otherwise. */
export class RoomEdits {
  constructor(private readonly context: EditContext) {}

  /** Turns the hull in use into points that can be edited. */
  generatePoints(room: Room): void {
    const hull = room.getHull();
    if (!hull) throw new Error("This room has no hull to take points from.");
    this.setPoints(
      room,
      hull.vertices.map((vertex) => toLocal(room.node, vertex)),
      "Generate a room's points",
    );
  }

  revertToAutomatic(room: Room): void {
    this.context.set(room.node, "room", { points: null }, "Revert a room's hull");
  }

  setPoints(room: Room, points: readonly Vector3[], label = "Change a room's points"): void {
    if (points.length < 4) throw new RangeError("A hull needs at least four points.");
    this.context.set(room.node, "room", { points: points.flatMap((point) => point.asArray()) }, label);
  }

  movePoint(room: Room, index: number, to: Vector3): void {
    this.setPoints(room, room.points.with(index, to), "Move a room's point");
  }

  /** Adds a point beside another, a little farther out so that it shapes the hull, and gives its index. */
  addPoint(room: Room, beside: number): number {
    const { points } = room;
    if (points.length === 0) throw new Error("Generate the room's points first.");
    const others = points.filter((_, index) => index !== beside);
    const nearest = others.sort(
      (a, b) => Vector3.Distance(a, points[beside]) - Vector3.Distance(b, points[beside]),
    )[0];
    const added = Vector3.Lerp(centreOf(points), Vector3.Center(points[beside], nearest), 1.1);
    this.setPoints(room, [...points, added], "Add a point to a room");
    return points.length;
  }

  removePoint(room: Room, index: number): void {
    this.setPoints(room, room.points.toSpliced(index, 1), "Remove a point from a room");
  }
}
