import { boxHoldsPoint, type Boxes, type Volume } from "../../geometry/box.js";
import { addScaled, average, scale, subtract } from "../../geometry/vector.js";
import { IntList } from "../../util/int-list.js";
import { Enclosure, type PortalRecord, type RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";
import { DOWN_RAY, RAY_COUNT, SixRayProbe } from "./six-ray-probe.js";

/** Where a point is, as far as one room is concerned. */
export type PointPlace = "open" | "outside" | "in-solid";

/**
 * Finds the rooms that may hold a point.
 *
 * The rule: every room whose hull holds the point is a candidate. Hulls overlap wherever a room is concave or lies inside
 * another, so six rays are cast from the point. A ray "votes" for a room if the first thing that it hits is that room's own
 * surface, or its side of a portal. A candidate is dropped only if the votes show that another room surrounds the point.
 *
 * In doubt a candidate is kept, so several rooms may be returned. If the rays show that the point is inside a wall, or out of
 * doors, none is returned, and the caller must then cull by the frustum alone. Both kinds of doubt only draw more.
 */
export class Locator implements Volume {
  /** The rooms whose hulls hold the point, innermost first. */
  readonly candidates = new IntList();
  /** Those that the surfaces do not rule out, likeliest first. None if the point is outside, or in a wall. */
  readonly rooms = new IntList();
  readonly probe: SixRayProbe;
  private readonly doorwayProbe: SixRayProbe;
  private readonly point = new Float64Array(3);

  /** With `skipsHoles`, the rays pass through objects that have a hole. */
  constructor(
    private readonly store: Store,
    skipsHoles = false,
  ) {
    this.probe = new SixRayProbe(store, skipsHoles);
    this.doorwayProbe = new SixRayProbe(store);
  }

  locate(points: Float64Array, at: number): IntList {
    const { candidates, rooms, probe } = this;
    rooms.length = 0;
    if (this.findCandidates(points, at).length === 0) return rooms;
    probe.begin(points, at);
    // Cells are exact, so they need no rays.
    for (let i = 0; i < candidates.length; i++) if (this.candidate(i).cells) rooms.push(candidates.data[i]);
    const isInCells = rooms.length > 0;
    for (let i = 0; isInCells && i < candidates.length; i++)
      if (!this.candidate(i).cells) rooms.push(candidates.data[i]);
    if (isInCells) return rooms;
    for (let i = 0; i < candidates.length; i++) probe.castAtPortals(this.candidate(i));
    for (let i = 0; i < candidates.length; i++) probe.castAtSurfaces(this.candidate(i), false);
    if (probe.escapeCount > 1) this.addRoomAcrossDoorway();
    if (this.isInWallOrOutdoors()) return rooms;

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

  /** Whether the last `locate` found a room by what the rays hit, and did not only keep it in doubt. */
  get isCertain(): boolean {
    const { probe, rooms } = this;
    if (rooms.length === 0) return false;
    const { enclosure } = this.store.rooms.get(rooms.data[0]);
    let backs = 0;
    for (let ray = 0; ray < RAY_COUNT; ray++) if (probe.seesThroughBack(ray)) backs++;
    if (enclosure === Enclosure.Whole || probe.escapeCount === 0) return backs + probe.escapeCount <= 1;
    return backs === 0 && (enclosure === Enclosure.Bare || !probe.escapes(DOWN_RAY));
  }

  /** Locates a point just off a surface of `home`. It casts only at each room's own meshes, as it is used to decide the others. */
  placeIn(points: Float64Array, at: number, room: RoomRecord, home: RoomRecord): PointPlace {
    const { candidates, probe } = this;
    for (let k = 0; k < 3; k++) this.point[k] = points[at + k];
    // A nested room has fewer meshes to cast at, and usually encloses the point, which settles the question.
    if (home.nestsIn(room) && this.encloses(home) && !this.doorwayOf(room)) return "outside";
    probe.begin(points, at);
    probe.castAtPortals(room);
    probe.castAtSurfaces(room, true);
    if (probe.isInSolidOf(room)) return this.isInClearDoorwayOf(room) ? "open" : "in-solid";
    if (room.enclosure === Enclosure.Whole && probe.votesFor(room) === 0 && !this.doorwayOf(room))
      return "outside";

    this.findCandidates(points, at);
    for (let i = 0; i < candidates.length; i++) {
      const other = this.candidate(i);
      if (other === room) continue;
      probe.castAtPortals(other);
      probe.castAtSurfaces(other, true);
    }
    if (probe.votesFor(room) > 0) return this.isOutvoted(room) ? "outside" : "open";
    if (probe.isInSolidOf(room)) return this.isInClearDoorwayOf(room) ? "open" : "in-solid";
    if (this.isOutvoted(room)) return "outside";
    const mayLackWallsHere = room.enclosure !== Enclosure.Whole && !this.isInRoomNestedIn(room);
    return mayLackWallsHere || this.doorwayOf(room) ? "open" : "outside";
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

  /** Whether a room is convex, so that a point in its hull is in the room. It is worked out on first use. */
  fillsHull(room: RoomRecord): boolean {
    return (room.fillsHull ??= room.enclosure === Enclosure.Whole && this.enclosesPointsNearFaces(room));
  }

  /** A concave part of a room reaches a face of its hull, so points just inside each face are tested. */
  private enclosesPointsNearFaces(room: RoomRecord): boolean {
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

  /** Where a portal is set back from its doorway, rays pass beside it into the next room, and so seem to escape. */
  private addRoomAcrossDoorway(): void {
    const { candidates, probe } = this;
    const room = this.candidate(0);
    const across = this.doorwayOf(room)?.across(room);
    if (!across?.hull || candidates.includes(across.handle)) return;
    probe.castAtSurfaces(across, false);
    if (probe.votesFor(across) > 0) candidates.push(across.handle);
  }

  /** Whether the point is inside a wall, or out of doors in the hull of a concave room. Any room may be visible from there. */
  private isInWallOrOutdoors(): boolean {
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
    // Inside furniture, the rays pass through back faces but all still hit one room. A single ray may escape through a crack.
    return backs >= RAY_COUNT - 1 ? mostVotes < RAY_COUNT : allWhole && probe.escapeCount > 1;
  }

  private isRuledOut(room: RoomRecord): boolean {
    const { candidates, probe } = this;
    const innermost = this.candidate(0);
    if (innermost.priority > room.priority && innermost.enclosure === Enclosure.Bare)
      return !this.isWalledBy(innermost, room);
    if (this.isOutvoted(room)) return true;
    if (probe.votesFor(room) > 0 || this.doorwayOf(room)) return false;
    if (room.enclosure !== Enclosure.Whole) return this.isInRoomNestedIn(room);
    if (probe.escapeCount > 0) return false;
    for (let i = 0; i < candidates.length; i++) if (probe.votesFor(this.candidate(i)) > 0) return true;
    return false;
  }

  /** For an inner room with no walls of its own: whether most rays hit the outer room's meshes close by. */
  private isWalledBy(inner: RoomRecord, outer: RoomRecord): boolean {
    const { probe } = this;
    const box = inner.hull!.bounds;
    const reach = (box[3] - box[0]) ** 2 + (box[4] - box[1]) ** 2 + (box[5] - box[2]) ** 2;
    let walls = 0;
    for (let ray = 0; ray < RAY_COUNT; ray++)
      if (probe.rayHitsRoom(ray, outer) && probe.distance[ray] ** 2 < reach) walls++;
    return walls >= RAY_COUNT / 2;
  }

  /** The portal in whose doorway the point stands, on this room's side. There every ray may hit the other room's door frame. */
  private doorwayOf(room: RoomRecord): PortalRecord | null {
    for (let i = 0; i < room.portals.length; i++) {
      const portal = room.portals[i];
      const outward = portal.outwardFrom(room);
      if (outward <= 0 && portal.shape.isFacedBy(this.point, 1)) return portal;
      if (outward >= 0 && portal.shape.isFacedBy(this.point, -1)) return portal;
    }
    return null;
  }

  /** A doorway can look like the inside of its wall. It is open if a ray along the portal's normal hits no back face first. */
  private isInClearDoorwayOf(room: RoomRecord): boolean {
    const portal = this.doorwayOf(room);
    if (!portal) return false;
    const { doorwayProbe } = this;
    doorwayProbe.aim(scale(portal.shape.normal, -portal.outwardFrom(room) || 1));
    doorwayProbe.begin(this.point, 0);
    doorwayProbe.castAtSurfaces(room, true);
    return portal.facing === 0 || !doorwayProbe.meetsBackFirst(0);
  }

  /** Whether another room has so many more votes that this one's must come from a portal that is larger than its opening. */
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

  /** A room that lacks some walls may get no vote though it holds the point. So only votes for a room nested in it rule it out. */
  private isInRoomNestedIn(room: RoomRecord): boolean {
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
    // If a ray escapes, the point is more likely in a room that is open to the sky than in a closed one.
    const isOpen = other.enclosure === Enclosure.Whole && room.enclosure !== Enclosure.Whole;
    if (isOpen && probe.escapeCount > 0) return true;
    return room.priority === other.priority && probe.votesFor(room) > probe.votesFor(other);
  }
}
