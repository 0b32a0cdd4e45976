import { boxesOverlap } from "../../geometry/box.js";
import { areaVector } from "../../geometry/polygon.js";
import { cross, extentAlong, length, normalize, scale, subtract } from "../../geometry/vector.js";
import { PLANE_AT, type PortalRecord, type PortalShape, type RoomRecord } from "../model/records.js";
import { copyWindow, narrowWindow, type Frame, type Window } from "./window.js";

/** How finely a window grows, as a share of its portal. It bounds how often that can happen. */
const GROWTH_STEP = 1 / 32;

const scratch: Window = [0.5, 0.5, 0.5, 0.5];

/** One way through a portal. */
export class PvsPortal {
  readonly shape: PortalShape;
  /** Inside these planes is what lies beyond it, and what lies before it. Each includes the portal itself. */
  readonly beyond: Float64Array;
  readonly before: Float64Array;
  readonly frame: Frame;
  readonly whole: Window;
  readonly isRectangle: boolean;

  /** The last search that reached it, and where that search's lines cross its first portal and this one. */
  search = 0;
  readonly source: Window;
  readonly pass: Window;
  isQueued = false;

  private onward: readonly PvsPortal[] = [];
  private onwardAmong: readonly PvsPortal[] | null = null;

  /** `sign` makes the portal's normal point the way through. */
  constructor(
    readonly portal: PortalRecord,
    readonly to: RoomRecord | null,
    sign: number,
  ) {
    const { data, tolerance, outline, normal } = (this.shape = portal.shape);
    const planeFor = (way: number, slack: number): Float64Array =>
      Float64Array.of(...scale(normal, way), data[PLANE_AT + 3] * way + slack);
    this.beyond = planeFor(sign, tolerance / 2);
    this.before = planeFor(-sign, tolerance / 2);
    const u = normalize(subtract(outline[1], outline[0]));
    const v = cross(normal, u);
    this.frame = Float64Array.of(...u, 0, ...v, 0, ...planeFor(sign, 0));
    this.whole = [...extentAlong(outline, u), ...extentAlong(outline, v)];
    this.source = [...this.whole];
    this.pass = [...this.whole];
    const [left, right, bottom, top] = this.whole;
    this.isRectangle = length(areaVector(outline)) > 0.999 * (right - left) * (top - bottom);
  }

  /** Those of the next room's exits that any line through this portal can go on to. */
  onwardOf(exits: readonly PvsPortal[]): readonly PvsPortal[] {
    if (this.onwardAmong === exits) return this.onward;
    this.onwardAmong = exits;
    return (this.onward = exits.filter(
      (next) =>
        next.portal !== this.portal &&
        !this.isEdgeOnTo(next) &&
        narrowWindow(copyWindow(next.whole, scratch), next.frame, this.beyond, 1) &&
        narrowWindow(copyWindow(this.whole, scratch), this.frame, next.before, 1),
    ));
  }

  /** A line through two portals in one plane lies in that plane and shows nothing, unless they are in one opening. */
  isEdgeOnTo({ beyond: b, shape: other }: PvsPortal): boolean {
    const { beyond: a, shape } = this;
    const alike = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    if (
      Math.abs(alike) < 1 - 1e-9 ||
      Math.abs(a[3] - b[3] * Math.sign(alike)) > shape.tolerance + other.tolerance
    )
      return false;
    return alike < 0 || !boxesOverlap(shape.bounds, 0, other.bounds, 0);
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
