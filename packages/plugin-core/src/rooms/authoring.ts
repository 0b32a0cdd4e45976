// Rooms, portals and groups made in code. They are written to their nodes' extras and then read like any others.
import type { Vector2, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Node } from "@babylonjs/core/node.js";
import { outlineOfPoints, XY_PLANE } from "../format/portal-outline.js";
import {
  NODE_PROPERTIES,
  PORTAL_PROPERTIES,
  ROOM_GROUP_PROPERTIES,
  ROOM_PROPERTIES,
} from "../format/properties.js";
import { toExtras, type Extras } from "../format/settings.js";
import { extrasOf } from "../babylon/extras.js";
import { meshesOf } from "../babylon/nodes.js";
import type { Room } from "./room.js";

export interface RoomOptions {
  /** What portals call it. Default: from the node's name. */
  readonly name?: string;
  /** The points of its hull, in the node's space. Default: from a bound mesh, or else from its meshes. */
  readonly points?: readonly Vector3[];
  /** From 0, the tightest hull, to 1, the fewest planes. Default: the manager's `roomSimplify`. */
  readonly simplify?: number;
}

export interface PortalOptions {
  /** Its corners in the node's XY plane, with +Z out of its room. Default: the node's mesh, or else a square from -1 to 1. */
  readonly points?: readonly Vector2[];
  /** The room that it leads out of. Default: the one that the node is below. */
  readonly room?: Room;
  /** The room that it leads to. Default: the one that the node's name gives, or else the one that it opens onto. */
  readonly linkedRoom?: Room;
  /** Default: true. */
  readonly active?: boolean;
  /** Default: true. */
  readonly twoWay?: boolean;
  /** Default: the manager's `defaultPortalMargin`. */
  readonly margin?: number;
}

export interface RoomGroupOptions {
  /** From -16 to 16. Its rooms may lie inside rooms of a lower priority. Default: that of the group above, or 0. */
  readonly priority?: number;
}

const DEFAULT_SQUARE = [-1, -1, 1, -1, 1, 1, -1, 1];

export function roomExtras({ name, points, simplify }: RoomOptions): Extras {
  return {
    ...toExtras(NODE_PROPERTIES, { role: "room" }),
    ...toExtras(ROOM_PROPERTIES, { name, simplify, points: points?.flatMap((point) => point.asArray()) }),
  };
}

export function portalExtras(node: Node, options: PortalOptions): Extras {
  const { room, linkedRoom, active, twoWay, margin } = options;
  if (room && room === linkedRoom)
    throw new RangeError("A portal cannot lead to the room that it starts in.");
  const hasShape = meshesOf(node).length > 0 || extrasOf(node)?.points;
  const points =
    options.points?.flatMap((point) => point.asArray()) ?? (hasShape ? undefined : DEFAULT_SQUARE);
  const plane =
    options.points && meshesOf(node).length > 0
      ? [XY_PLANE.origin, XY_PLANE.u, XY_PLANE.v].flat()
      : undefined;
  const settings = {
    active,
    twoWay,
    margin,
    points,
    plane,
    sourceRoom: room?.name,
    linkedRoom: linkedRoom?.name,
  };
  const extras = {
    ...toExtras(NODE_PROPERTIES, { role: "portal" }),
    ...toExtras(PORTAL_PROPERTIES, settings),
  };
  if (points && !outlineOfPoints(points, XY_PLANE))
    throw new RangeError("A portal's points must enclose an area.");
  return extras;
}

export function groupExtras({ priority }: RoomGroupOptions): Extras {
  return {
    ...toExtras(NODE_PROPERTIES, { role: "roomgroup" }),
    ...toExtras(ROOM_GROUP_PROPERTIES, { priority }),
  };
}
