import type { Boxes, Volume } from "../../geometry/box.js";
import type { HoleOpening } from "./hole.js";
import type { PortalShape } from "./records.js";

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
