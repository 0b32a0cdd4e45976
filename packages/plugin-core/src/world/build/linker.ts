import { boxAround } from "../../geometry/box.js";
import { addScaled, flatten, scale } from "../../geometry/vector.js";
import { SixRayProbe, RAY_COUNT } from "../locate/six-ray-probe.js";
import { PLANE_AT, type PortalRecord, type PortalShape, type RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

/** How far ahead a portal looks for a room, in steps. */
const STEPS = [0.001, 0.005, 0.02, 0.1, 0.25, 0.5, 1, 2];
/** Up to here, a room of higher priority is preferred to the one around it: only a wall lies between. */
const WALL_STEP = 0.5;

/** The weight of each ray's hit. Floor and ceiling count the most: walls may be shared, and rays may leave by other portals. */
const DOOR_WEIGHTS = [1, 0, 1, 1, 3, 3];
const HATCH_WEIGHTS = [6, 0, 1, 1, 1, 1];
const FLOOR_AND_CEILING = 6;

/** A small window may be in a thick wall, so a step is at least a third of the room's least extent. */
function stepLength({ shape, from }: PortalRecord): number {
  return Math.max(shape.radius, (from.ownHull?.width ?? 0) / 3);
}

/** The box in which a portal looks for the room that it opens onto. */
export function searchBox(portal: PortalRecord): Float64Array {
  const { centre, normal } = portal.shape;
  const depth = stepLength(portal) * STEPS.at(-1)!;
  return boxAround(flatten([addScaled(centre, normal, depth), addScaled(centre, normal, -depth)]));
}

/** A room found on one side of a portal. */
interface Find {
  readonly room: RoomRecord;
  /** Whether no more than a wall lies between. */
  readonly isAdjacent: boolean;
}

/** Works out which room a portal leads to and which way it faces, from the rooms' own hulls and surfaces. */
export class Linker {
  private readonly probe: SixRayProbe;
  /** For the last cast. */
  private weights = DOOR_WEIGHTS;

  constructor(private readonly store: Store) {
    this.probe = new SixRayProbe(store);
  }

  findTarget(portal: PortalRecord): RoomRecord | null {
    const { from, shape } = portal;
    const targets = portal.targets?.filter((room) => !room.removed);
    if (targets && targets.length < 2) return targets.at(0) ?? null;
    const rooms = (targets ?? this.store.roomsNear(searchBox(portal), 0)).filter(
      (r) => r !== from && r.ownHull,
    );
    const outward = this.evidence(shape, from, null) < 0 ? -1 : 1;
    const [ahead, behind] = [this.lookAhead(portal, outward, rooms), this.lookBehind(portal, outward, rooms)];
    const isBehind =
      behind && (!ahead || this.presence(portal, -outward, behind) > this.presence(portal, outward, ahead));
    const found = (isBehind ? behind : ahead)?.room ?? null;
    if (found || !targets) return found;
    const { centre } = shape;
    return rooms.sort((a, b) => a.ownHull!.excess(centre, 0) - b.ownHull!.excess(centre, 0)).at(0) ?? null;
  }

  /** Turning a portal the wrong way would lose a room, so that takes more evidence than leaving it. */
  findFacing({ shape, from, to }: PortalRecord): number {
    const evidence = this.evidence(shape, from, to);
    return evidence > 0 ? 1 : evidence < -1 ? -1 : 0;
  }

  /** Positive if the normal points from `from` to `to`, negative if the other way. */
  private evidence(shape: PortalShape, from: RoomRecord, to: RoomRecord | null): number {
    const exact = (from.cells?.facingOf(shape) ?? 0) - (to?.cells?.facingOf(shape) ?? 0);
    if (exact !== 0) return exact * RAY_COUNT;
    const [fromLean, toLean] = [leanOf(shape, from), to ? leanOf(shape, to) : 0];
    const isOneSided = (lean: number): boolean => Math.abs(lean) > 0.999;
    const proof =
      (isOneSided(toLean) ? Math.sign(toLean) : 0) - (isOneSided(fromLean) ? Math.sign(fromLean) : 0);
    if (proof !== 0) return proof * RAY_COUNT;

    // Both hulls straddle the plane, so ask whose floor, ceiling and walls are on each side.
    let votes = 0;
    for (const side of [1, -1]) {
      this.cast(shape, side, shape.radius * STEPS[0], to ? [from, to] : [from]);
      for (let ray = 0; ray < RAY_COUNT; ray++) {
        if (!this.hitsOwnSide(ray)) continue;
        votes += side * (this.probe.rayHitsRoom(ray, from) ? -1 : 1);
      }
    }
    if (Math.abs(votes) > 2) return votes;
    // The hull of an outer room says nothing about a door in the middle of it.
    const weight = (room: RoomRecord, other: RoomRecord | null): number =>
      other && room.priority < other.priority ? 0 : 1;
    const lean = (to ? toLean * weight(to, from) : 0) - fromLean * weight(from, to);
    return Math.abs(lean) > 0.6 ? votes + 3 * Math.sign(lean) : votes;
  }

  private lookAhead(portal: PortalRecord, side: number, rooms: RoomRecord[]): Find | null {
    const { shape } = portal;
    const met = new Set<RoomRecord>();
    let best: RoomRecord | null = null;
    let isAdjacent = false;
    for (const step of STEPS) {
      if (best && step > WALL_STEP) break;
      const depth = step * stepLength(portal);
      const holders = holding(shape, side * depth, rooms);
      for (const room of holders) met.add(room);
      const found = this.choose(shape, side, depth, holders);
      if (found && (!best || this.liesInWallOf(shape, side, found, best))) best = found;
      isAdjacent = step <= WALL_STEP;
    }
    return best && { room: this.settleByFloors(portal, side, best, [...met]), isAdjacent };
  }

  /** In a deep reveal no room has a floor, and the wall straight ahead may be any neighbour's. */
  private settleByFloors(
    portal: PortalRecord,
    side: number,
    best: RoomRecord,
    met: RoomRecord[],
  ): RoomRecord {
    const equals = met.filter(({ priority }) => priority === best.priority);
    for (const step of equals.length > 1 ? STEPS : []) {
      const depth = step * stepLength(portal);
      const holders = holding(portal.shape, side * depth, equals);
      if (!holders.includes(best)) continue;
      this.cast(portal.shape, side, depth, holders);
      const hits = (room: RoomRecord): number => this.ownHits(room, FLOOR_AND_CEILING / 2);
      if (hits(best) > 0) break;
      const floored = holders.find((room) => hits(room) === FLOOR_AND_CEILING);
      if (floored) return floored;
    }
    return best;
  }

  /** A concave room lies on both sides of its portals, so its own shape may be wrong about the way out. */
  private lookBehind(portal: PortalRecord, outward: number, rooms: RoomRecord[]): Find | null {
    const { shape, from } = portal;
    if (Math.abs(leanOf(shape, from)) > 0.999) return null;
    const found = this.lookAhead(portal, -outward, rooms);
    // A room around the portal's own is on both sides of it.
    return found && found.room.priority >= from.priority ? found : null;
  }

  /** How much of a room is right beside one side of a portal, and not behind the walls of the portal's own. */
  private presence({ shape, from }: PortalRecord, side: number, { room, isAdjacent }: Find): number {
    this.cast(shape, side, shape.radius * STEPS[0], [room, from]);
    // Being adjacent outweighs being met straight ahead.
    return this.ownHits(room) + (isAdjacent ? 1.5 : 0);
  }

  /** Whether the first room found merely has its hull over the gap between the portal and the second. */
  private liesInWallOf(shape: PortalShape, side: number, second: RoomRecord, first: RoomRecord): boolean {
    if (second === first || second.priority !== first.priority) return second.priority > first.priority;
    this.cast(shape, side, shape.radius * STEPS[0], [first, second]);
    return (
      this.ownHits(first) === 0 &&
      (this.ownHits(second) > 0 || second.ownHull!.volume < first.ownHull!.volume)
    );
  }

  /** Of the rooms whose hulls hold a point ahead, the one whose surfaces are around it. */
  private choose(
    shape: PortalShape,
    side: number,
    depth: number,
    rooms: RoomRecord[],
  ): RoomRecord | undefined {
    if (rooms.length < 2) return rooms.at(0);
    rooms.sort((a, b) => b.priority - a.priority || a.ownHull!.volume - b.ownHull!.volume);
    // The outer wall of a building may belong to any of its rooms, and a window only passes through that.
    const onlyOwnsTheWall = (room: RoomRecord): boolean => {
      if (room.priority === rooms.at(-1)!.priority || leanOf(shape, room) * side > -0.8) return false;
      this.cast(shape, side, depth, [room]);
      return this.probe.escapes(0);
    };
    rooms = rooms.filter((room) => !onlyOwnsTheWall(room));
    this.cast(shape, side, depth, rooms);
    return rooms.reduce((best, room) =>
      room.priority === best.priority && this.ownHits(room) > this.ownHits(best) ? room : best,
    );
  }

  /** Four rays run beside the portal, so they stay in the thinnest room; ray 0 leads away from it. */
  private cast({ centre, normal }: PortalShape, side: number, depth: number, rooms: RoomRecord[]): void {
    const away = scale(normal, side);
    this.probe.aim(away);
    this.weights = Math.abs(normal[1]) > 0.8 ? HATCH_WEIGHTS : DOOR_WEIGHTS;
    this.probe.begin(flatten([addScaled(centre, away, depth)]), 0);
    for (const room of rooms) this.probe.castAtSurfaces(room, true);
  }

  /** Ray 1 goes back through the portal, and so tells nothing about this side. */
  private hitsOwnSide(ray: number): boolean {
    return ray !== 1 && !this.probe.escapes(ray) && !this.probe.seesThroughBack(ray);
  }

  private ownHits(room: RoomRecord, leastWeight = 1): number {
    const counts = (ray: number): boolean => this.hitsOwnSide(ray) && this.probe.rayHitsRoom(ray, room);
    return this.weights.reduce(
      (sum, weight, ray) => (weight >= leastWeight && counts(ray) ? sum + weight : sum),
      0,
    );
  }
}

/** The rooms whose hulls hold the point that is so far in front of a portal's centre. */
function holding({ centre, normal }: PortalShape, depth: number, rooms: RoomRecord[]): RoomRecord[] {
  const point = flatten([addScaled(centre, normal, depth)]);
  return rooms.filter((room) => room.ownHull!.holds(point, 0));
}

/** From -1, for a room wholly behind a portal's plane, to 1 for one wholly in front. */
function leanOf(shape: PortalShape, room: RoomRecord): number {
  if (!room.ownHull) return 0;
  const { normal } = shape;
  const level = -shape.data[PLANE_AT + 3];
  const { corners } = room.ownHull;
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = 0; at < corners.length; at += 3) {
    const along = corners[at] * normal[0] + corners[at + 1] * normal[1] + corners[at + 2] * normal[2];
    least = Math.min(least, along);
    greatest = Math.max(greatest, along);
  }
  const behind = Math.max(level - least - shape.tolerance, 0);
  const ahead = Math.max(greatest - level - shape.tolerance, 0);
  return (ahead - behind) / (ahead + behind || 1);
}
