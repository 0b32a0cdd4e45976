import { boxAroundVectors, padBox, toleranceOf, type Boxes, type Volume } from "../../geometry/box.js";
import { Bvh, type BoxSource } from "../../geometry/bvh.js";
import type { Hull } from "../../geometry/hull.js";
import type { ClipPolygon } from "../../geometry/planes.js";
import { areaVector, flatOutline, inflate, radiusAbout } from "../../geometry/polygon.js";
import { average, dot, length, normalize, toVectors, vectorAt, type Vec3 } from "../../geometry/vector.js";
import { allocate } from "../../util/pool.js";
import type { Hole, HoleOpening } from "./hole.js";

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
  /** Null for a room that has only its hull. */
  cells: RoomCells | null = null;
  enclosure: Enclosure = Enclosure.Bare;
  /** Null until it has been worked out. */
  fillsHull: boolean | null = null;
  /** The portals that start here, linked or not, and those that lead here. */
  portals: PortalRecord[] = [];
  /** The still objects that can be seen from inside it. */
  readonly statics: Bvh;
  readonly roamers: number[] = [];
  /** Null while it has none, as most rooms never do. */
  holes: Hole[] | null = null;
  /** False if none of its holes has its openings worked out. */
  hasSurveyedHoles = false;
  /** Shared by all the objects and portals that name this room and no other. */
  readonly alone: readonly RoomRecord[] = [this];
  /** Whether it has an opening that nothing describes. */
  leaky = false;
  indexed = false;
  /** A portal may still name it as a target. */
  removed = false;

  constructor(
    readonly handle: number,
    objects: BoxSource,
  ) {
    this.statics = new Bvh(objects);
  }

  /** Whether this room is the likelier to lie inside the other, where both hulls hold a point. */
  nestsIn(other: RoomRecord): boolean {
    return this.priority === other.priority
      ? this.hull!.volume < other.hull!.volume
      : this.priority > other.priority;
  }
}

/** Where a portal's plane and outline start in its data. Its box comes first. */
export const PLANE_AT = 6;
export const OUTLINE_AT = 10;

const scratchBox = new Float64Array(6);

/** A flat convex opening. Its numbers share one array, as each array costs more than the numbers in it. */
export class PortalShape {
  /** Its box, its plane, and its outline: its corners grown by the tolerance. */
  readonly data: Float64Array;
  readonly tolerance: number;

  private constructor(corners: Vec3[], normal: Vec3) {
    this.tolerance = 4 * toleranceOf(boxAroundVectors(corners, scratchBox), 0);
    const outline = inflate(corners, normal, this.tolerance);
    this.data = allocate(OUTLINE_AT + outline.length * 3);
    padBox(boxAroundVectors(outline, this.data), this.tolerance);
    this.data.set(normal, PLANE_AT);
    this.data[PLANE_AT + 3] = -dot(normal, corners[0]);
    outline.forEach((corner, i) => this.data.set(corner, OUTLINE_AT + i * 3));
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

  /** An array that starts with its box. */
  get bounds(): Float64Array {
    return this.data;
  }

  /** Convex, and anticlockwise about the normal. */
  get outline(): Vec3[] {
    return toVectors(this.data, OUTLINE_AT);
  }

  /** As given, but flat and convex. */
  get corners(): Vec3[] {
    return inflate(this.outline, this.normal, -this.tolerance);
  }

  /** Writes the triangle from its first corner to the edge that starts at `at` in its data. */
  readTriangle(at: number, out: Float64Array): void {
    for (let k = 0; k < 3; k++) out[k] = this.data[OUTLINE_AT + k];
    for (let k = 0; k < 6; k++) out[3 + k] = this.data[at + k];
  }

  loadOutline(polygon: ClipPolygon): ClipPolygon {
    return polygon.set(this.data, OUTLINE_AT);
  }

  /** 1 if a homogeneous point is in front of the plane, -1 if behind, 0 if in it. */
  sideOf(point: Float64Array): number {
    const { data, tolerance } = this;
    let side = 0;
    for (let k = 0; k < 4; k++) side += data[PLANE_AT + k] * point[k];
    return side > tolerance ? 1 : side < -tolerance ? -1 : 0;
  }

  /** Whether a point projects into its outline, from one side of its plane and from no farther than a thick wall. */
  isFacedBy(point: Float64Array, side: number): boolean {
    const { data } = this;
    const n = PLANE_AT;
    const depth = (data[n] * point[0] + data[n + 1] * point[1] + data[n + 2] * point[2] + data[n + 3]) * side;
    const sizeSquared = (data[3] - data[0]) ** 2 + (data[4] - data[1]) ** 2 + (data[5] - data[2]) ** 2;
    if (depth < 0 || depth * depth > sizeSquared / 25) return false;
    for (let at = OUTLINE_AT, last = data.length - 3; at < data.length; last = at, at += 3) {
      let inward = 0;
      for (let k = 0; k < 3; k++) {
        const i = (k + 1) % 3;
        const j = (k + 2) % 3;
        const across =
          data[n + i] * (data[at + j] - data[last + j]) - data[n + j] * (data[at + i] - data[last + i]);
        inward += across * (point[k] - data[at + k]);
      }
      if (inward < 0) return false;
    }
    return true;
  }

  get normal(): Vec3 {
    return vectorAt(this.data, PLANE_AT);
  }

  get centre(): Vec3 {
    return average(this.outline);
  }

  get radius(): number {
    const { outline } = this;
    return radiusAbout(average(outline), outline);
  }
}

export class PortalRecord {
  /** The rooms that it may lead to, or null for whichever it opens onto. */
  targets: readonly RoomRecord[] | null = null;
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

/** The exact shape of a room, as convex cells. Such a room is trusted only as far as its boundary is proven closed. */
export interface RoomCells extends Volume {
  /** In the units of the world. */
  readonly metre: number;
  holds(points: Float64Array, at: number): boolean;
  /** A face this close to its boundary lies on it. */
  readonly tolerance: number;
  /** Whether a drawn side of a static object is in it. */
  reaches(object: number): boolean;
  /** 1 if a portal's normal points out of it, -1 if into it, 0 if it is on both sides or neither. */
  facingOf(portal: PortalShape): number;
  /** Where its boundary is neither an opaque face nor a portal. It proves what is not proven yet. */
  gaps(): readonly HoleOpening[];
  /** Has the cells in a box proven again. */
  forget(boxes: Boxes, at: number): void;
}
