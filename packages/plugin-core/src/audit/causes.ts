import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { LevelOcclusion } from "../features/occluders/level-occlusion.js";
import type { Occluder } from "../features/occluders/occluder.js";
import { radiusAbout } from "../geometry/polygon.js";
import { addScaled, average, distance, normalize, subtract, type Vec3 } from "../geometry/vector.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";
import type { Portal } from "../rooms/portal.js";
import type { Room } from "../rooms/room.js";
import type { CullCheck, Sight } from "./cull-check.js";
import { distanceToPlane, holds, type Exit, type Path, type PortalPaths } from "./portal-path.js";
import type { LeakCause } from "./report.js";
import type { Solids } from "./solids.js";

/** What is at fault for one lost sight line. */
export interface Blame {
  readonly cause: LeakCause;
  /** The rooms on each side of the fault, the camera's side first. */
  readonly rooms: readonly Room[];
  readonly portal?: Portal;
  readonly occluder?: Occluder;
  /** How far along the line the fault lies. */
  readonly distance: number;
}

const STEPS = 32;

/** Works out why a sight line is lost, by comparing the rooms that it passes through with those that portals lead it to. */
export class CauseFinder {
  constructor(
    private readonly manager: RoomManager,
    private readonly solids: Solids,
    private readonly paths: PortalPaths,
    private readonly check: CullCheck,
  ) {}

  /** Null if the author chose the loss, by a closed or one-way portal or a depth limit. */
  blame(sight: Sight): Blame | null {
    const { manager } = this;
    const { from, direction, distance, mesh } = sight;
    const listing = manager.getRoomsOf(mesh);
    const ends = [...new Set([from.room ?? [], listing.slice(0, 1)].flat())];
    if (this.check.isOccluded(sight))
      return { cause: "occluder-too-large", rooms: ends, occluder: this.occluderBefore(sight), distance };
    const path = from.room && this.paths.follow(from.room, from.eye, direction, distance);
    if (path?.isBarred) return null;
    const blame =
      path?.room &&
      (this.blameDeparture(sight, path, path.room, listing) ?? this.blameListing(sight, path.room, listing));
    return (
      blame ??
      (manager.options.portalDepthLimit === null ? { cause: "unknown", rooms: ends, distance } : null)
    );
  }

  /** The fault, if the line leaves its room through no portal; otherwise null. The line may end outside all rooms, on an outer wall. */
  private blameDeparture(
    sight: Sight,
    { entry, distance: start }: Path,
    room: Room,
    listing: readonly Room[],
  ): Blame | null {
    const roomAt = (along: number): Room | null =>
      this.manager.roomAt(new Vector3(...addScaled(sight.from.eye, sight.direction, along)));
    const end = sight.distance - Math.min(sight.from.near, (sight.distance - start) / 2);
    const step = (end - start) / STEPS;
    const passed = Array.from({ length: STEPS }, (_, i) => roomAt(start + (i + 1) * step));
    const last = passed.lastIndexOf(room);
    let next =
      passed.slice(last + 1).find((other) => other !== null) ?? listing.find((other) => other !== room);
    if (last === STEPS - 1 || !next) return null;
    let [inside, outside] = [start + (last + 1) * step, start + (last + 2) * step];
    let wasInside = last >= 0;
    for (let halvings = 0; halvings < 8; halvings++) {
      const middle = (inside + outside) / 2;
      const found = roomAt(middle);
      wasInside ||= found === room;
      if (found === room) inside = middle;
      else [outside, next] = [middle, found ?? next];
    }
    const rooms = [room, next];
    const near = this.paths.exitsOf(room).find((exit) => this.passesBeside(sight, exit, outside, next));
    if (near) return { cause: "portal-too-small", rooms, portal: near.portal, distance: outside };
    if (entry && !wasInside)
      return { cause: "portal-wrong-link", rooms, portal: entry.portal, distance: start };
    return { cause: "portal-missing", rooms, distance: outside };
  }

  /** The fault, if the mesh is seen from a room that does not list it; otherwise null. */
  private blameListing(sight: Sight, room: Room, listing: readonly Room[]): Blame | null {
    if (listing.includes(room) || listing.length === 0) return null;
    const point = addScaled(sight.from.eye, sight.direction, sight.distance);
    const exits = this.paths.exitsOf(room).filter(({ to }) => listing.includes(to!));
    const blame = { rooms: [room, listing[0]], distance: sight.distance };
    const cutOff = exits.find(({ portal: { margin }, corners }) => {
      const centre = average(corners);
      return margin > 0 && distance(centre, point) <= radiusAbout(centre, corners) + margin;
    });
    if (cutOff) return { ...blame, cause: "margin-too-large", portal: cutOff.portal };
    const standsIn = this.manager.roomAt(sight.mesh.getBoundingInfo().boundingBox.centerWorld);
    if (standsIn === room || listing[0].priority < room.priority)
      return { ...blame, cause: "mesh-in-wrong-room" };
    // The line has only just left its room when it meets the mesh.
    const beside = exits.find((exit) => this.passesBeside(sight, exit, sight.distance, exit.to!));
    return { ...blame, cause: beside ? "portal-too-small" : "portal-missing", portal: beside?.portal };
  }

  /** Whether the line, which leaves its room at `departure`, passes through the same doorway as a portal, but outside its polygon. */
  private passesBeside({ from, direction }: Sight, exit: Exit, departure: number, next: Room): boolean {
    const { solids } = this;
    const along = distanceToPlane(exit, from.eye, direction);
    const crossing = addScaled(from.eye, direction, along);
    const centre = average(exit.corners);
    const radius = radiusAbout(centre, exit.corners);
    const gap = distance(crossing, centre);
    const reach = exit.to === next ? 2 * radius : radius / 2;
    const isNear = Math.abs(along - departure) < reach && gap < 4 * reach;
    if (along < 0 || !isNear || holds(exit, crossing)) return false;
    // A wall between the line and the portal means that they are in different openings. The wall may be a sheet that lies in the portal's plane.
    const across = normalize(subtract(centre, crossing));
    const depth = radius / 4;
    const isWallAt = (point: Vec3): boolean =>
      solids.cast(addScaled(point, exit.normal, -depth), exit.normal, 2 * depth, true) !== null;
    for (let i = 0; i < STEPS; i++) {
      const point = addScaled(crossing, across, (gap * i) / STEPS);
      if (holds(exit, point)) return true;
      if (isWallAt(point) || solids.cast(point, across, gap / STEPS, true)) return false;
    }
    return true;
  }

  /** Switches the placed occluders off, one more each time, until the mesh comes back. */
  private occluderBefore(sight: Sight): Occluder | undefined {
    const occluders = levelOf(this.manager)!.feature(LevelOcclusion)!.inWorld;
    const inForce = this.manager.occluders.filter((occluder) => occluder._isInForce);
    const culprit = inForce.find(({ _handle }) => {
      occluders.update(_handle, { active: false });
      return !this.check.isOccluded(sight);
    });
    for (const { _handle } of inForce) occluders.update(_handle, { active: true });
    return culprit;
  }
}
