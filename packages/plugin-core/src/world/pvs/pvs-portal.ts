import type { ClipPolygon } from "../../geometry/planes.js";
import { cross, extentAlong, normalize, scale, subtract, type Vec3 } from "../../geometry/vector.js";
import { PLANE_AT, type PortalRecord, type PortalShape, type RoomRecord } from "../model/records.js";

/** A part of a portal: the least and greatest distance along each of its two axes. */
export type Window = [number, number, number, number];

/** How finely a window grows, as a share of its portal. It bounds how often that can happen. */
const GROWTH_STEP = 1 / 32;

const corners = new Float64Array(12);

/** One way through a portal. */
export class PvsPortal {
  readonly shape: PortalShape;
  /** Inside these planes is what lies beyond it, and what lies before it. Each includes the portal itself. */
  readonly beyond: Float64Array;
  readonly before: Float64Array;
  readonly whole: Window;
  private readonly u: Vec3;
  private readonly v: Vec3;

  /** `sign` makes the portal's normal point the way through. */
  constructor(
    readonly portal: PortalRecord,
    readonly to: RoomRecord | null,
    sign: number,
  ) {
    const { data, tolerance, outline, normal } = (this.shape = portal.shape);
    const planeFor = (way: number): Float64Array =>
      Float64Array.of(...scale(normal, way), data[PLANE_AT + 3] * way + tolerance / 2);
    this.beyond = planeFor(sign);
    this.before = planeFor(-sign);
    this.u = normalize(subtract(outline[1], outline[0]));
    this.v = cross(normal, this.u);
    this.whole = [...extentAlong(outline, this.u), ...extentAlong(outline, this.v)];
  }

  load(window: Window, out: ClipPolygon): ClipPolygon {
    const { u, v } = this;
    const { data } = this.shape;
    for (let corner = 0; corner < 4; corner++) {
      const x = window[corner === 1 || corner === 2 ? 1 : 0];
      const y = window[corner < 2 ? 2 : 3];
      for (let k = 0; k < 3; k++)
        corners[corner * 3 + k] = u[k] * x + v[k] * y - data[PLANE_AT + k] * data[PLANE_AT + 3];
    }
    return out.set(corners);
  }

  /** The window around a polygon in its plane. */
  windowOf({ points, length }: ClipPolygon): Window {
    const { u, v } = this;
    const window: Window = [Infinity, -Infinity, Infinity, -Infinity];
    for (let at = 0; at < length; at += 3) {
      const x = points[at] * u[0] + points[at + 1] * u[1] + points[at + 2] * u[2];
      const y = points[at] * v[0] + points[at + 1] * v[1] + points[at + 2] * v[2];
      window[0] = Math.min(window[0], x);
      window[1] = Math.max(window[1], x);
      window[2] = Math.min(window[2], y);
      window[3] = Math.max(window[3], y);
    }
    return window;
  }

  /** Grows a window to hold another, and a step more; true if it had to. */
  grow(window: Window, other: Window): boolean {
    const { whole } = this;
    let grew = false;
    for (let k = 0; k < 4; k += 2) {
      const step = (whole[k + 1] - whole[k]) * GROWTH_STEP;
      const least = other[k] < window[k] ? Math.max(other[k] - step, whole[k]) : window[k];
      const greatest =
        other[k + 1] > window[k + 1] ? Math.min(other[k + 1] + step, whole[k + 1]) : window[k + 1];
      grew ||= least < window[k] || greatest > window[k + 1];
      window[k] = Math.min(least, window[k]);
      window[k + 1] = Math.max(greatest, window[k + 1]);
    }
    return grew;
  }
}

/** The ways out of a room. Closed portals count, as they may open. */
export function exitsOf(room: RoomRecord): PvsPortal[] {
  return room.portals.flatMap((portal) => {
    if (!portal.twoWay && room !== portal.from) return [];
    const signs = portal.facing === 0 ? [1, -1] : [portal.outwardFrom(room)];
    return signs.map((sign) => new PvsPortal(portal, portal.across(room), sign));
  });
}
