import { addScaled, cross, dot, subtract, type Vec3 } from "../geometry/vector.js";
import type { Level } from "../conversion/level.js";
import { MultiMap } from "../util/multi-map.js";
import type { Portal } from "../rooms/portal.js";
import type { Room } from "../rooms/room.js";

/** A portal as a way out of one of its rooms. */
export interface Exit {
  readonly portal: Portal;
  /** Null for a portal to nowhere. */
  readonly to: Room | null;
  readonly isBack: boolean;
  readonly corners: readonly Vec3[];
  /** Points out of the room. */
  readonly normal: Vec3;
}

/** How far portals take a sight line. */
export interface Path {
  /** The last room that it enters; null past a portal to nowhere. */
  readonly room: Room | null;
  /** The portal that it enters by, and how far off that is. */
  readonly entry: Exit | null;
  readonly distance: number;
  /** Whether it ends where the author meant it to: at a closed portal, or at the back of a one-way one. */
  readonly isBarred: boolean;
}

/** Follows single sight lines through portals, sharing no code with the culler. */
export class PortalPaths {
  private readonly exits = new MultiMap<Room, Exit>();

  constructor({ graph }: Level) {
    for (const portal of graph.portals.byNode.values()) {
      if (portal._handle < 0 || !portal._room) continue;
      const { corners, normal } = portal._opening;
      const { _room: from, _target: to } = portal;
      this.exits.add(from, { portal, to, isBack: false, corners, normal });
      if (to)
        this.exits.add(to, { portal, to: from, isBack: true, corners, normal: subtract([0, 0, 0], normal) });
    }
  }

  exitsOf(room: Room): readonly Exit[] {
    return this.exits.get(room);
  }

  follow(start: Room, eye: Vec3, direction: Vec3, reach: number): Path {
    let path: Path = { room: start, entry: null, distance: 0, isBarred: false };
    while (path.room && !path.isBarred) {
      let nearest: Exit | null = null;
      let least = reach;
      for (const exit of this.exits.get(path.room)) {
        const distance = distanceToPlane(exit, eye, direction);
        if (distance > path.distance && distance < least && holds(exit, addScaled(eye, direction, distance)))
          [nearest, least] = [exit, distance];
      }
      if (!nearest) break;
      const { portal, to, isBack } = nearest;
      const isBarred = !portal.active || (isBack && !portal.twoWay && !portal._twin);
      path = { room: to, entry: nearest, distance: least, isBarred };
    }
    return path;
  }
}

/** The distance along the line to the portal's plane; negative unless the line leaves the room through it. */
export function distanceToPlane({ corners, normal }: Exit, eye: Vec3, direction: Vec3): number {
  const speed = dot(direction, normal);
  return speed > 0 ? (dot(corners[0], normal) - dot(eye, normal)) / speed : -1;
}

/** Whether the portal's polygon contains a point, which must lie in its plane. */
export function holds({ corners, normal }: Exit, point: Vec3): boolean {
  let sides = 0;
  for (let i = 0, last = corners.length - 1; i < corners.length; last = i++)
    sides |= dot(cross(subtract(corners[i], corners[last]), subtract(point, corners[i])), normal) < 0 ? 1 : 2;
  return sides !== 3;
}
