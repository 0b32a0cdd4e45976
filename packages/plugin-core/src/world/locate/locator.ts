import { boxHoldsPoint, type Volume, type Boxes } from "../../geometry/box.js";
import { IntList } from "../../util/int-list.js";
import { addScaled, average, scale, subtract } from "../../geometry/vector.js";
import { SixRayProbe, RAY_COUNT } from "./six-ray-probe.js";
import { Enclosure, type PortalRecord, type RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

/**
 * Finds the rooms that may hold a point. Hulls give the candidates; they overlap wherever a room is
 * concave or lies inside another, so a probe then asks whose walls are really around the point.
 */
export class Locator implements Volume {
  /** The rooms whose hulls hold the point, innermost first. */
  readonly candidates = new IntList();
  /** Those that the surfaces do not rule out, likeliest first. None if the point is outside, or in a wall. */
  readonly rooms = new IntList();
  readonly probe: SixRayProbe;
  private readonly squareProbe: SixRayProbe;
  private readonly point = new Float64Array(3);

  constructor(private readonly store: Store) {
    this.probe = new SixRayProbe(store);
    this.squareProbe = new SixRayProbe(store);
  }

  locate(points: Float64Array, at: number): IntList {
    const { candidates, rooms, probe } = this;
    rooms.length = 0;
    if (this.findCandidates(points, at).length === 0) return rooms;
    probe.begin(points, at);
    for (let i = 0; i < candidates.length; i++) probe.castAtPortals(this.candidate(i));
    for (let i = 0; i < candidates.length; i++) probe.castAtSurfaces(this.candidate(i), false);
    if (this.isOutside()) return rooms;

    for (let i = 0; i < candidates.length; i++) {
      const room = this.candidate(i);
      if (this.isRuledOut(room)) continue;
      let slot = rooms.length;
      rooms.push(room.handle);
      for (; slot > 0 && this.isLikelier(room, this.store.rooms.get(rooms.data[slot - 1])); slot--) {
        rooms.data[slot] = rooms.data[slot - 1];
      }
      rooms.data[slot] = room.handle;
    }
    return rooms;
  }

  /** Whether a point just off some surface may be in a room's open space. It heeds no room's list, as those are made with it. */
  isInOpenSpace(points: Float64Array, at: number, room: RoomRecord, home: RoomRecord): boolean | "buried" {
    const { candidates, probe } = this;
    for (let k = 0; k < 3; k++) this.point[k] = points[at + k];
    // The smaller room is the quicker to ask, and mostly has the point all to itself.
    if (home.nestsIn(room) && this.encloses(home) && !this.doorwayOf(room)) return false;

    probe.begin(points, at);
    probe.castAtPortals(room);
    probe.castAtSurfaces(room, true);
    if (probe.isBuriedIn(room)) return this.isInClearDoorwayOf(room) || "buried";
    if (room.enclosure === Enclosure.Whole && probe.votesFor(room) === 0 && !this.doorwayOf(room))
      return false;

    this.findCandidates(points, at);
    for (let i = 0; i < candidates.length; i++) {
      const other = this.candidate(i);
      if (other === room) continue;
      probe.castAtPortals(other);
      probe.castAtSurfaces(other, true);
    }
    if (probe.votesFor(room) > 0) return !this.isOutvoted(room);
    if (probe.isBuriedIn(room)) return this.isInClearDoorwayOf(room) || "buried";
    if (this.isOutvoted(room)) return false;
    return this.doorwayOf(room) !== null || (room.enclosure !== Enclosure.Whole && !this.isShutOutOf(room));
  }

  findCandidates(points: Float64Array, at: number): IntList {
    const { candidates, store } = this;
    for (let k = 0; k < 3; k++) this.point[k] = points[at + k];
    candidates.length = 0;
    store.roomIndex.collect(this, candidates);
    let count = 0;
    for (let i = 0; i < candidates.length; i++) {
      const room = this.candidate(i);
      if (!room.hull?.holds(points, at)) continue;
      let slot = count++;
      for (; slot > 0 && room.nestsIn(this.candidate(slot - 1)); slot--) {
        candidates.data[slot] = candidates.data[slot - 1];
      }
      candidates.data[slot] = room.handle;
    }
    candidates.length = count;
    return candidates;
  }

  touches(boxes: Boxes, at: number): boolean {
    return boxHoldsPoint(boxes, at, this.point, 0);
  }

  /** Whether a room has no notch: no part of its hull that is out of doors. It is worked out on the first visit. */
  fillsHull(room: RoomRecord): boolean {
    return (room.fillsHull ??= room.enclosure === Enclosure.Whole && this.findsNoNotch(room));
  }

  /** A notch opens onto a face of the hull, so points just inside the faces are tried. */
  private findsNoNotch(room: RoomRecord): boolean {
    const faces = room.hull!.faces();
    const centre = average(faces.flat());
    const samples = faces.flatMap((corners) => {
      const middle = average(corners);
      return [middle, ...corners.map((corner) => average([middle, corner]))];
    });
    const isFilled = samples.every((sample) => {
      this.point.set(addScaled(sample, subtract(centre, sample), 0.25));
      return this.encloses(room);
    });
    this.store.surfaces.clear();
    return isFilled;
  }

  private encloses(room: RoomRecord): boolean {
    const { probe } = this;
    probe.begin(this.point, 0);
    probe.castAtPortals(room);
    probe.castAtSurfaces(room, true);
    return probe.votesFor(room) === RAY_COUNT;
  }

  private candidate(index: number): RoomRecord {
    return this.store.rooms.items[this.candidates.data[index]]!;
  }

  /** From inside a wall, or from the notch of a concave room, any room may be on view. */
  private isOutside(): boolean {
    const { candidates, probe } = this;
    let allWhole = true;
    let mostVotes = 0;
    for (let i = 0; i < candidates.length; i++) {
      allWhole &&= this.candidate(i).enclosure === Enclosure.Whole;
      mostVotes = Math.max(mostVotes, probe.votesFor(this.candidate(i)));
    }
    let backs = 0;
    for (let ray = 0; ray < RAY_COUNT; ray++) {
      if (!probe.seesThroughBack(ray)) continue;
      if (allWhole && probe.escapes(ray)) return true;
      backs++;
    }
    // Inside a crate, one room is still all around. One ray alone may have found a crack.
    return backs >= RAY_COUNT - 1 ? mostVotes < RAY_COUNT : allWhole && probe.escapeCount > 1;
  }

  private isRuledOut(room: RoomRecord): boolean {
    const { candidates, probe } = this;
    const innermost = this.candidate(0);
    if (innermost.priority > room.priority && innermost.enclosure === Enclosure.Bare)
      return !this.givesWallsTo(innermost, room);
    if (this.isOutvoted(room)) return true;
    if (probe.votesFor(room) > 0 || this.doorwayOf(room)) return false;
    if (room.enclosure !== Enclosure.Whole) return this.isShutOutOf(room);
    if (probe.escapeCount > 0) return false;
    for (let i = 0; i < candidates.length; i++) if (probe.votesFor(this.candidate(i)) > 0) return true;
    return false;
  }

  /** Whether the walls around the point are an outer room's, though they stand at the inner one. */
  private givesWallsTo(inner: RoomRecord, outer: RoomRecord): boolean {
    const { probe } = this;
    const box = inner.hull!.bounds;
    const reach = (box[3] - box[0]) ** 2 + (box[4] - box[1]) ** 2 + (box[5] - box[2]) ** 2;
    let walls = 0;
    for (let ray = 0; ray < RAY_COUNT; ray++)
      if (probe.rayHitsRoom(ray, outer) && probe.distance[ray] ** 2 < reach) walls++;
    return walls >= RAY_COUNT / 2;
  }

  /** Between a portal and the end of its reveal, every ray may meet the other room's jambs. */
  private doorwayOf(room: RoomRecord): PortalRecord | null {
    for (let i = 0; i < room.portals.length; i++) {
      const portal = room.portals[i];
      const outward = portal.outwardFrom(room);
      if (outward <= 0 && portal.shape.isFacedBy(this.point, 1)) return portal;
      if (outward >= 0 && portal.shape.isFacedBy(this.point, -1)) return portal;
    }
    return null;
  }

  /** A reveal lies within the wall around it, and only a ray straight out of it shows that it is open. */
  private isInClearDoorwayOf(room: RoomRecord): boolean {
    const portal = this.doorwayOf(room);
    if (!portal) return false;
    const { squareProbe } = this;
    squareProbe.aim(scale(portal.shape.normal, -portal.outwardFrom(room) || 1));
    squareProbe.begin(this.point, 0);
    squareProbe.castAtSurfaces(room, true);
    return portal.facing === 0 || !squareProbe.meetsBackFirst(0);
  }

  /** Portals far larger than their openings give votes to rooms that the point is nowhere near. */
  private isOutvoted(room: RoomRecord): boolean {
    const { candidates, probe } = this;
    const votes = probe.votesFor(room);
    const isDoubted = probe.seesFromOutside(room);
    for (let i = 0; i < candidates.length; i++) {
      const other = this.candidate(i);
      const rival = probe.votesFor(other);
      if (rival <= votes) continue;
      // With every ray for the other room, this one's votes all come from portals in the plane of the other's.
      if (rival === RAY_COUNT && (votes > 0 || isDoubted)) return true;
      if (isDoubted && rival > RAY_COUNT / 2 && !probe.seesFromOutside(other)) return true;
    }
    return false;
  }

  /** A room that lacks walls of its own cannot count on a vote, so only a room within it rules it out. */
  private isShutOutOf(room: RoomRecord): boolean {
    if (this.probe.escapeCount > 0) return false;
    for (let i = 0; i < this.candidates.length; i++) {
      const other = this.candidate(i);
      if (other.nestsIn(room) && this.probe.votesFor(other) > 0) return true;
    }
    return false;
  }

  private isLikelier(room: RoomRecord, other: RoomRecord): boolean {
    const { probe } = this;
    if (room.enclosure === Enclosure.Bare || other.enclosure === Enclosure.Bare) return false;
    // A ray that gets out says that the point is not in a room with walls all round.
    const isOpen = other.enclosure === Enclosure.Whole && room.enclosure !== Enclosure.Whole;
    if (isOpen && probe.escapeCount > 0) return true;
    return room.priority === other.priority && probe.votesFor(room) > probe.votesFor(other);
  }
}
