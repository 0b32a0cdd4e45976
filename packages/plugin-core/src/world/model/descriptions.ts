import type { Surface } from "../../geometry/triangle-mesh.js";
import { allUsable, MAX_COORDINATE } from "../../geometry/vector.js";
import { PortalShape } from "./records.js";

export interface WorldOptions {
  /**
   * Gives the triangles of a still object, or null if it has none. With them, objects sprawl by their
   * real shape and concave rooms are told apart; without, boxes and hulls decide. The world keeps few
   * surfaces, so it may ask again at any time.
   */
  readonly surfaceOf?: (object: number) => Surface | null;
  /** Asked once in a view before an object's occluding surface is relied on; false passes it over. Default: always true. */
  readonly confirmSurface?: (object: number) => boolean;
  /** Whether occluders are drawn by a WebAssembly kernel where one can run. Default: true. */
  readonly useWebAssembly?: boolean;
  /** Called during a commit for each portal whose target and facing were worked out. */
  readonly onPortalLinked?: (portal: number) => void;
  /** Called during a commit for each room whose hull was worked out. */
  readonly onRoomBuilt?: (room: number) => void;
}

export interface RoomDescription {
  /** x, y and z of each point that the hull must hold. */
  readonly points: ArrayLike<number>;
  /** From 0, the tightest hull, to 1, the fewest planes. Default: 0. */
  readonly simplify?: number;
  /** A room may lie inside one of lower priority. Default: 0. */
  readonly priority?: number;
  /** Whether it has an opening with no portal, so that a view into it may go on to anywhere. Default: false. */
  readonly leaky?: boolean;
}

export interface PortalDescription {
  /** The room that it leads out of. */
  readonly from: number;
  /** x, y and z of each corner, in order around it. Either winding will do. */
  readonly points: ArrayLike<number>;
  /** The room that it leads to, or several to choose the one it opens onto. Default: null, any that it opens onto. */
  readonly to?: number | readonly number[] | null;
  /** Whether it is open. Default: true. */
  readonly active?: boolean;
  /** Whether it is also seen through from `to`. Default: true. */
  readonly twoWay?: boolean;
  /** How far a still object may reach through without being listed on the other side. Default: 0. */
  readonly margin?: number;
  /** Whether the hulls of its rooms stretch to hold it. Default: true. */
  readonly includeInHull?: boolean;
}

export interface ObjectDescription {
  /** Least x, y and z, then greatest. */
  readonly bounds: ArrayLike<number>;
  /** For a still object, the room that it belongs to; for a roaming one, where it starts if rooms overlap. Default: found from its place. */
  readonly room?: number | null;
  /** Whether it will be moved often. Default: false. */
  readonly roaming?: boolean;
  /** Whether only the frustum may cull it. Default: false. */
  readonly global?: boolean;
  /** For a still object with no `room`, the priority of the room to prefer. Default: 0, the highest. */
  readonly autoplacePriority?: number;
  /** Whether occluders never hide it. Default: false. */
  readonly ignoreOcclusion?: boolean;
}

/** What the world made of a portal. */
export interface PortalLink {
  /** Null if it leads nowhere. */
  readonly to: number | null;
  /** 1 if its points wind anticlockwise about the way out of `from`, -1 if clockwise, 0 if nothing shows which. */
  readonly facing: number;
}

function checkPoints(points: ArrayLike<number>, subject: string): void {
  if (points.length % 3 !== 0 || !allUsable(points)) {
    throw new RangeError(
      `${subject} takes three numbers for each point, all finite and within ±${MAX_COORDINATE}.`,
    );
  }
}

export function checkBounds(bounds: ArrayLike<number>): void {
  if (
    bounds.length !== 6 ||
    !allUsable(bounds) ||
    bounds[0] > bounds[3] ||
    bounds[1] > bounds[4] ||
    bounds[2] > bounds[5]
  ) {
    throw new RangeError("An object's bounds are six finite numbers: least x, y and z, then greatest.");
  }
}

export function shapeOf(points: ArrayLike<number>): PortalShape {
  checkPoints(points, "A portal");
  const shape = PortalShape.from(points);
  if (!shape) throw new RangeError("A portal's points must enclose an area.");
  return shape;
}

/** Throws unless a setting is left out or within its range. */
export function checkRange(
  name: string,
  value: number | undefined,
  least: number,
  greatest = MAX_COORDINATE,
): void {
  if (value === undefined || (value >= least && value <= greatest)) return;
  throw new RangeError(`${name} is ${value}, but must be from ${least} to ${greatest}.`);
}

export function checkRoom({ points, simplify, priority }: Partial<RoomDescription>): void {
  if (points) checkPoints(points, "A room");
  checkRange("simplify", simplify, 0, 1);
  checkRange("priority", priority, -128, 127);
}
