import { boxesOverlap, BoxVolume, clearBox, enclosePoint } from "../../geometry/box.js";
import { grown, IntList } from "../../util/int-list.js";
import { ClipPolygon } from "../../geometry/planes.js";
import { trianglePlane } from "../../geometry/triangle.js";
import type { Locator } from "../locate/locator.js";
import { Enclosure, OUTLINE_AT, type RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

/** Past either limit, an object is listed in the room untested. */
const MAX_PROBES = 400;
const MAX_CUTTERS = 2000;

/** A cutter is a triangle of the room or of one of its portals: its box, its plane, and its corners. */
const CUTTER_PLANE = 6;
const CUTTER_CORNERS = 10;
const CUTTER_SIZE = 19;

/**
 * Looks for a bit of one object in one room's open space. A piece of the object is cut along the room's
 * own surfaces and portals, so that each fragment is wholly in that space or wholly out, and a probe tells which.
 */
export class FragmentSearch {
  private home!: RoomRecord;
  private room!: RoomRecord;
  private slack = 0.5;
  private probesLeft = 0;
  private readonly query = new BoxVolume();
  private cutters = new Float64Array(CUTTER_SIZE * 16);
  /** -1 until they have been gathered. */
  private cutterCount = -1;
  private readonly cellsRuledOut = new Set<number>();

  private readonly lastRuledOut = new Float64Array(3);
  private readonly lastFacing = new Float64Array(4);

  /** One for each depth of cutting. */
  private readonly fragments: ClipPolygon[] = [];
  private readonly fragmentBox = new Float64Array(6);
  private readonly triangles = new IntList();
  private readonly corners = new Float64Array(9);
  private readonly plane = new Float64Array(4);
  private readonly centre = new Float64Array(3);
  private readonly sample = new Float64Array(3);

  constructor(
    private readonly store: Store,
    private readonly locator: Locator,
  ) {}

  /** `box` holds the object, and nothing within `slack` of a plane counts as crossing it. */
  begin(home: RoomRecord, room: RoomRecord, box: Float64Array, slack: number): void {
    this.home = home;
    this.room = room;
    this.slack = slack;
    this.probesLeft = MAX_PROBES;
    this.query.set(box, 0);
    this.cutterCount = -1;
    this.lastFacing.fill(0);
    if (this.cellsRuledOut.size > 0) this.cellsRuledOut.clear();
  }

  /** `facing` is the plane that the piece lies in. */
  finds(piece: ClipPolygon, facing: Float64Array): boolean {
    if (this.cutterCount < 0) this.gatherCutters();
    return this.cutterCount > MAX_CUTTERS || this.findsAfterCutting(piece, facing, 0, 0);
  }

  private gatherCutters(): void {
    const { store, room, query, triangles, corners } = this;
    this.cutterCount = 0;
    for (const { shape } of room.portals) {
      if (!query.touches(shape.bounds, 0)) continue;
      for (let at = OUTLINE_AT + 3; at + 3 < shape.data.length; at += 3) {
        shape.readTriangle(at, corners);
        this.addCutter();
      }
    }
    for (const object of store.staticsNear(room, query.box, 0)) {
      const mesh = store.objects.ownerOf(object) === room.handle ? store.surfaces.get(object) : null;
      if (!mesh || mesh.hidden) continue;
      mesh.collect(query, triangles);
      for (let i = 0; i < triangles.length && this.cutterCount <= MAX_CUTTERS; i++) {
        mesh.read(triangles.data[i], mesh.transform, corners);
        this.addCutter();
      }
    }
  }

  private addCutter(): void {
    const { corners, plane } = this;
    const at = this.cutterCount * CUTTER_SIZE;
    const cutters = (this.cutters = grown(this.cutters, at + CUTTER_SIZE));
    clearBox(cutters, at);
    for (let i = 0; i < 9; i += 3) enclosePoint(cutters, at, corners, i);
    if (!this.query.touches(cutters, at) || !trianglePlane(corners, plane)) return;
    cutters.set(plane, at + CUTTER_PLANE);
    cutters.set(corners, at + CUTTER_CORNERS);
    this.cutterCount++;
  }

  private findsAfterCutting(piece: ClipPolygon, facing: Float64Array, first: number, depth: number): boolean {
    const { cutters, fragmentBox, plane, slack } = this;
    const { points, length } = piece;
    clearBox(fragmentBox, 0);
    for (let at = 0; at < length; at += 3) enclosePoint(fragmentBox, 0, points, at);
    for (let i = first; i < this.cutterCount; i++) {
      const at = i * CUTTER_SIZE;
      if (!boxesOverlap(fragmentBox, 0, cutters, at)) continue;
      if (!straddles(points, 0, length, cutters, at + CUTTER_PLANE, slack)) continue;
      if (!straddles(cutters, at + CUTTER_CORNERS, at + CUTTER_SIZE, facing, 0, 0)) continue;
      const half = (this.fragments[depth] ??= new ClipPolygon());
      for (let side = -1; side <= 1; side += 2) {
        for (let k = 0; k < 4; k++) plane[k] = cutters[at + CUTTER_PLANE + k] * side;
        half.set(points, 0, length).clip(plane, 0);
        if (this.findsAfterCutting(half, facing, i + 1, depth + 1)) return true;
      }
      return false;
    }
    return this.findsInFragment(piece, facing);
  }

  private findsInFragment({ points, length }: ClipPolygon, facing: Float64Array): boolean {
    const { centre, sample } = this;
    centre.fill(0);
    for (let i = 0; i < length; i++) centre[i % 3] += (points[i] * 3) / length;
    if (this.isOpen(centre, facing)) return true;
    // Where other rooms' meshes bound the room, nothing was cut along them: try the fragment's ends too.
    for (let at = 0; at < length && this.room.enclosure !== Enclosure.Whole; at += 3) {
      for (let k = 0; k < 3; k++) sample[k] = points[at + k] + (centre[k] - points[at + k]) * 0.02;
      if (this.isOpen(sample, facing)) return true;
    }
    return false;
  }

  private isOpen(point: Float64Array, facing: Float64Array): boolean {
    // With nothing of the room nearby, neighbouring triangles that face alike get one answer.
    const cell = this.cutterCount === 0 ? this.cellOf(point, facing) : -1;
    if (cell >= 0 && this.cellsRuledOut.has(cell)) return false;
    if (this.seesLastRuledOut(point, facing)) return false;
    if (--this.probesLeft < 0) return true;
    const place = this.locator.placeIn(point, 0, this.room, this.home);
    if (cell >= 0 && (place === "outside" || this.room.enclosure === Enclosure.Whole))
      this.cellsRuledOut.add(cell);
    if (place === "outside") {
      this.lastRuledOut.set(point);
      this.lastFacing.set(facing);
    }
    return place === "open";
  }

  /** Two points of one flat surface, with nothing of a closed room between them, are on the same side of its walls. */
  private seesLastRuledOut(point: Float64Array, facing: Float64Array): boolean {
    const { lastRuledOut: last, lastFacing, cutters } = this;
    const alike = facing[0] * lastFacing[0] + facing[1] * lastFacing[1] + facing[2] * lastFacing[2];
    const height = facing[0] * last[0] + facing[1] * last[1] + facing[2] * last[2] + facing[3];
    if (this.room.enclosure !== Enclosure.Whole || alike < 0.9999 || Math.abs(height) > this.slack)
      return false;
    for (let at = 0; at < this.cutterCount * CUTTER_SIZE; at += CUTTER_SIZE) {
      const p = at + CUTTER_PLANE;
      const from =
        cutters[p] * last[0] + cutters[p + 1] * last[1] + cutters[p + 2] * last[2] + cutters[p + 3];
      const to =
        cutters[p] * point[0] + cutters[p + 1] * point[1] + cutters[p + 2] * point[2] + cutters[p + 3];
      if (from * to > 0) continue;
      let isNear = true;
      for (let k = 0; k < 3; k++) {
        const crossing = last[k] + ((point[k] - last[k]) * from) / (from - to);
        isNear &&= !(crossing < cutters[at + k] - this.slack || crossing > cutters[at + k + 3] + this.slack);
      }
      if (isNear) return false;
    }
    return true;
  }

  /** Which quarter of the object's longest side a point is in, along each axis, and the way it mostly faces. */
  private cellOf(point: Float64Array, facing: Float64Array): number {
    const { box } = this.query;
    const hull = this.room.hull!.bounds;
    const longest = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
    const size = Math.max(longest / 4, Math.min(hull[3] - hull[0], hull[4] - hull[1], hull[5] - hull[2]) / 8);
    let axis = 0;
    let cell = 0;
    for (let k = 0; k < 3; k++) {
      if (Math.abs(facing[k]) > Math.abs(facing[axis])) axis = k;
      cell = cell * 5 + Math.floor(Math.max(point[k] - box[k], 0) / size);
    }
    return cell * 6 + axis * 2 + (facing[axis] < 0 ? 1 : 0);
  }
}

/** Whether some points lie at least `slack` to each side of a plane. */
function straddles(
  points: Float64Array,
  start: number,
  end: number,
  planes: Float64Array,
  p: number,
  slack: number,
): boolean {
  let sides = 0;
  for (let at = start; at < end; at += 3) {
    const side =
      planes[p] * points[at] +
      planes[p + 1] * points[at + 1] +
      planes[p + 2] * points[at + 2] +
      planes[p + 3];
    sides |= (side >= slack ? 1 : 0) | (side <= -slack ? 2 : 0);
  }
  return sides === 3;
}
