import {
  boxAround,
  boxDiagonal,
  boxesOverlap,
  boxHoldsPoint,
  BoxVolume,
  encloseBox,
  padBox,
  toleranceOf,
} from "../../geometry/box.js";
import { areaVector } from "../../geometry/polygon.js";
import {
  addScaled,
  average,
  flatten,
  normalize,
  subtract,
  toVectors,
  type Vec3,
} from "../../geometry/vector.js";
import { IntList, removeUnordered } from "../../util/int-list.js";
import type { Hole, HoleOpening } from "../model/hole.js";
import { NONE } from "../model/handle-list.js";
import { NO_ROOMS } from "../model/object-table.js";
import { Enclosure, OUTLINE_AT, type RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";
import { Locator } from "./locator.js";
import { SixRayProbe } from "./six-ray-probe.js";
import { uncoveredSides, type Face } from "./side-cover.js";

/** Past either limit, the work is cut short in a way that draws more. */
const MAX_PARTS = 48;
const MAX_FACES = 4000;
/** A view surveys holes until it has read this many faces. The rest wait for later views, and until then lead anywhere. */
const FACES_PER_VIEW = 2000;
/** What the rays of one box cost, in faces. */
const RAY_COST = 20;
/** The outer wall of a nested room is taken to be within this share of its size from its hull. */
const SHELL_REACH = 0.1;

/**
 * Works out whether a hole opens a room, and to where.
 *
 * The rule: a sight line that enters the hole's box must leave it by one of the six sides. Each part of each side is
 * covered by another mesh or a portal, or lies inside a solid, or lies in the open space of some room. If all that is
 * this room's, the object was furniture, and the hole opens nothing. Otherwise it leads to the other rooms that were met.
 *
 * In doubt, and wherever a side lies in no room, that side may lead anywhere.
 */
export class HoleSurvey {
  private readonly locator: Locator;
  private readonly plumbLine: SixRayProbe;
  private budget = FACES_PER_VIEW;

  constructor(private readonly store: Store) {
    this.locator = new Locator(store, true);
    this.plumbLine = new SixRayProbe(store, true);
    this.plumbLine.aim([0, -1, 0]);
  }

  beginView(): void {
    this.budget = FACES_PER_VIEW;
  }

  /** The result is kept. A hole that opens nothing, and has no object to come back, leaves the room. */
  openingsOf(hole: Hole, room: RoomRecord): readonly HoleOpening[] {
    return hole.openings.get(room.handle) ?? this.survey(hole, room);
  }

  private survey(hole: Hole, room: RoomRecord): readonly HoleOpening[] {
    const tolerance = 8 * Math.max(toleranceOf(hole.bounds, 0), room.hull?.tolerance ?? 0);
    if (this.budget <= 0) return [{ rooms: null, box: padBox(hole.bounds.slice(), tolerance) }];
    const parts = this.isFilled(hole, room, tolerance) ? [] : this.partsOf(hole, room, tolerance);
    const openings = parts.flatMap((box) => this.openingsThrough(box, room, tolerance));
    for (const { box } of openings) padBox(box, 2 * tolerance);
    hole.openings.set(room.handle, openings);
    room.hasSurveyedHoles = true;
    if (openings.length === 0 && hole.object === NONE) {
      hole.openings.delete(room.handle);
      removeUnordered(room.holes!, hole);
    }
    return openings;
  }

  private isFilled({ bounds, isFilledBy }: Hole, room: RoomRecord, tolerance: number): boolean {
    const { store } = this;
    const hasSameBox = (object: number): boolean =>
      bounds.every((value, k) => Math.abs(value - store.objects.bounds[object * 6 + k]) <= tolerance);
    return isFilledBy !== null && store.staticsNear(room, bounds, 0).filter(hasSameBox).some(isFilledBy);
  }

  /** One mesh may be all the panes of a room, so triangles that do not touch get boxes of their own. */
  private partsOf(
    { object, bounds, parts: copies }: Hole,
    { hull }: RoomRecord,
    tolerance: number,
  ): Float64Array[] {
    if (copies && hull) {
      const near = padBox(hull.bounds.slice(0, 6), boxDiagonal(hull.bounds, 0) * SHELL_REACH);
      const inRoom = copies.filter((box) => boxesOverlap(box, 0, near, 0));
      return (inRoom.length <= MAX_PARTS ? inRoom : [bounds]).map((box) => box.slice());
    }
    const mesh = object === NONE ? null : this.store.surfaces.get(object);
    const corners = new Float64Array(9);
    let parts: Float64Array[] = [];
    for (let triangle = 0; mesh && triangle < mesh.count && parts.length <= MAX_PARTS; triangle++) {
      mesh.read(triangle, mesh.transform, corners);
      const box = boxAround(corners);
      const near = padBox(box.slice(), tolerance);
      const touching = parts.filter((part) => boxesOverlap(part, 0, near, 0));
      for (const part of touching) encloseBox(box, 0, part, 0);
      parts = [...parts.filter((part) => !touching.includes(part)), box];
    }
    return mesh && parts.length <= MAX_PARTS ? parts : [bounds.slice()];
  }

  /** One opening for the other rooms that a box leads to, and one for each of its sides that may lead anywhere. */
  private openingsThrough(box: Float64Array, room: RoomRecord, tolerance: number): HoleOpening[] {
    const { store } = this;
    const faces = this.facesNear(padBox(box.slice(), 2 * tolerance));
    this.budget -= faces.length + RAY_COST;
    if (!room.hull || faces.length > MAX_FACES || this.mayBeShellOfNestedRoom(box, room))
      return [{ box, rooms: null }];
    const rooms = new Set<RoomRecord>();
    const reveal = ({ object }: { object: number }): void => {
      const listed = object === NONE ? NO_ROOMS : store.objects.rooms[object];
      if (listed.length > 0 && !listed.includes(room) && !listed.includes(store.outside))
        rooms.add(listed[0]);
    };
    const inner = padBox(box.slice(), -tolerance);
    for (const face of faces) if (boxesOverlap(boxAround(flatten(face.corners)), 0, inner, 0)) reveal(face);

    const leadsToRooms = (point: Vec3): boolean => {
      const found = this.locator.locate(flatten([point]), 0).toArray();
      if (this.isInPlainSolid()) reveal({ object: this.locator.probe.solid });
      else if (!this.locator.isCertain || this.isOffFloor(point, store.rooms.get(found[0]))) return false;
      else for (const handle of found) rooms.add(store.rooms.get(handle));
      return true;
    };
    const leaks = uncoveredSides(box, faces, tolerance, reveal)
      .filter(({ pieces }) => !pieces?.flatMap(samplesOf).every(leadsToRooms))
      .map((side) => ({ box: side.box, rooms: null }));
    rooms.delete(room);
    return rooms.size > 0 ? [...leaks, { box, rooms: [...rooms] }] : leaks;
  }

  /** Only its floor says where a room with no roof ends. The locator's rays are skewed, and reach a floor from just beside it. */
  private isOffFloor(point: Vec3, room: RoomRecord): boolean {
    if (room.enclosure === Enclosure.Whole || room.enclosure === Enclosure.Bare) return false;
    this.plumbLine.begin(flatten([point]), 0);
    this.plumbLine.castAtPortals(room);
    this.plumbLine.castAtSurfaces(room, false);
    return this.plumbLine.escapes(0);
  }

  /** A sight line cannot enter a solid, unless the solid is the outer shell of a room and the line starts in that. */
  private isInPlainSolid(): boolean {
    const { store, locator } = this;
    const at = locator.probe.solid * 6;
    if (locator.candidates.length === 0 || at < 0) return false;
    const { bounds } = store.objects;
    return !store
      .roomsNear(bounds, at)
      .some(({ hull }) => hull && boxHoldsPoint(bounds, at, middleOf(hull.bounds), 0));
  }

  /** The gap between a hut's outer wall and its lining is in the hull of the room around it, and looks like open space. */
  private mayBeShellOfNestedRoom(box: Float64Array, room: RoomRecord): boolean {
    return this.store.roomsNear(room.hull!.bounds, 0).some((other) => {
      if (other === room || !other.hull || !other.nestsIn(room)) return false;
      const { bounds } = other.hull;
      const shell = padBox(bounds.slice(0, 6), boxDiagonal(bounds, 0) * SHELL_REACH);
      return boxesOverlap(shell, 0, box, 0) && room.hull!.holds(middleOf(bounds), 0);
    });
  }

  /** Of portals, and of the static objects that are drawn and have no hole. Larger objects come first, as they cover more. */
  private facesNear(box: Float64Array): Face[] {
    const { store } = this;
    const faces: Face[] = [];
    const [corners, triangles, query] = [new Float64Array(9), new IntList(), new BoxVolume().set(box, 0)];
    const add = (object: number, twoSided: boolean): void => {
      if (!query.touches(boxAround(corners), 0)) return;
      const points = toVectors(corners);
      faces.push({ corners: points, normal: normalize(areaVector(points)), twoSided, object });
    };
    const rooms = [...store.roomsNear(box, 0), store.outside];
    for (const { shape } of new Set(rooms.flatMap((room) => room.portals))) {
      for (let at = OUTLINE_AT + 3; at + 3 < shape.data.length; at += 3) {
        shape.readTriangle(at, corners);
        add(NONE, true);
      }
    }
    const sizeOf = (object: number): number => boxDiagonal(store.objects.bounds, object * 6);
    const objects = [...new Set(rooms.flatMap((room) => store.staticsNear(room, box, 0)))];
    for (const object of objects.sort((a, b) => sizeOf(b) - sizeOf(a))) {
      const mesh = store.holeOf.has(object) ? null : store.surfaces.get(object);
      if (!mesh || mesh.hidden) continue;
      mesh.collect(query, triangles);
      for (let i = 0; i < triangles.length && faces.length <= MAX_FACES; i++) {
        mesh.read(triangles.data[i], mesh.transform, corners);
        add(object, mesh.drawsAllBacks);
      }
    }
    return faces;
  }
}

/** The middle of a piece can look enclosed where its corners do not: past the edge of a floor, or in the gap between two walls. */
function samplesOf(piece: Vec3[]): Vec3[] {
  const centre = average(piece);
  return [centre, ...piece.map((corner) => addScaled(corner, subtract(centre, corner), 0.05))];
}

function middleOf(box: Float64Array): Float64Array {
  return box.slice(0, 3).map((least, k) => (least + box[k + 3]) / 2);
}
