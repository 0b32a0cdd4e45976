import { BoxIndex, type BoxSource } from "../geometry/box-index.js";
import { boxAround, padBox, toleranceOf } from "../geometry/box.js";
import type { Hull } from "../geometry/hull.js";
import { areaVector, flatOutline, inflate, radiusAbout } from "../geometry/polygon.js";
import { average, dot, flatten, length, normalize, toVectors, type Vec3 } from "../geometry/vector.js";

/** How much of a room its own surfaces and portals close off, which says how far they can be trusted. */
export const Enclosure = {
  /** Next to no walls: the room is whatever its hull says. */
  Bare: 0,
  /** Open to the sky, or walled in part by other rooms' meshes. */
  Partial: 1,
  Whole: 2,
} as const;
export type Enclosure = (typeof Enclosure)[keyof typeof Enclosure];

export class RoomRecord {
  priority = 0;
  simplify = 0;
  /** Points that wait to become `ownHull`. */
  newPoints: Float64Array | null = null;
  /** Around the room's points. */
  ownHull: Hull | null = null;
  /** Around its points and its portals, so that no doorway falls between two rooms. */
  hull: Hull | null = null;
  enclosure: Enclosure = Enclosure.Bare;
  /** The portals that start here, linked or not, and those that lead here. */
  readonly portals: PortalRecord[] = [];
  /** The still objects that can be seen from inside it. */
  readonly statics: BoxIndex;
  readonly roamers: number[] = [];
  /** Shared by all the objects that are in this room and no other. */
  readonly alone: readonly RoomRecord[] = [this];
  indexed = false;
  /** A portal may still name it as a target. */
  removed = false;

  constructor(
    readonly handle: number,
    objects: BoxSource,
  ) {
    this.statics = new BoxIndex(objects);
  }

  /** Whether this room is the likelier to lie inside the other, where both hulls hold a point. */
  nestsIn(other: RoomRecord): boolean {
    return this.priority === other.priority
      ? this.hull!.volume < other.hull!.volume
      : this.priority > other.priority;
  }
}

/** A flat convex opening. */
export class PortalShape {
  /** As given, but flat, convex, and anticlockwise about the plane's normal. */
  readonly points: Float64Array;
  /** Grown by the tolerance: what the view is narrowed to. */
  readonly outline: Float64Array;
  readonly plane: Float64Array;
  readonly bounds: Float64Array;
  readonly tolerance: number;

  private constructor(corners: Vec3[], normal: Vec3) {
    this.points = flatten(corners);
    this.tolerance = 4 * toleranceOf(boxAround(this.points), 0);
    this.outline = flatten(inflate(corners, normal, this.tolerance));
    this.plane = Float64Array.of(...normal, -dot(normal, corners[0]));
    this.bounds = padBox(boxAround(this.outline), this.tolerance);
  }

  /** Null if the points enclose no area. */
  static from(points: ArrayLike<number>): PortalShape | null {
    const given = toVectors(points);
    const area = areaVector(given);
    if (!(length(area) > 0)) return null;
    const normal = normalize(area);
    const corners = flatOutline(given, normal);
    return corners.length < 3 ? null : new PortalShape(corners, normal);
  }

  get normal(): Vec3 {
    return [this.plane[0], this.plane[1], this.plane[2]];
  }

  get centre(): Vec3 {
    return average(toVectors(this.points));
  }

  get radius(): number {
    return radiusAbout(this.centre, toVectors(this.points));
  }
}

export class PortalRecord {
  /** The rooms that it may lead to, or null for whichever it opens onto. */
  targets: RoomRecord[] | null = null;
  /** Null for a portal to nowhere. */
  to: RoomRecord | null = null;
  /** 1 if the plane's normal points out of `from`, -1 if into it, 0 if nothing shows which. */
  facing = 0;
  active = true;
  twoWay = true;
  margin = 0;
  includeInHull = true;

  constructor(
    readonly handle: number,
    readonly from: RoomRecord,
    public shape: PortalShape,
  ) {}

  across(room: RoomRecord): RoomRecord | null {
    return room === this.from ? this.to : this.from;
  }

  /** The sign that makes the plane's normal point out of the room; 0 in doubt. */
  outwardFrom(room: RoomRecord): number {
    return room === this.from ? this.facing : 0 - this.facing;
  }
}
