import {
  boxesOverlap,
  boxHoldsPoint,
  BoxVolume,
  FLOAT32_ERROR,
  type Boxes,
  type Volume,
} from "../../geometry/box.js";
import { ClipPolygon } from "../../geometry/planes.js";
import {
  clearRegion,
  isRegionEmpty,
  mergeRegion,
  REGION_SIZE,
  WHOLE_SCREEN,
} from "../../geometry/screen-region.js";
import type { TriangleMesh } from "../../geometry/triangle-mesh.js";
import type { View } from "../../geometry/view.js";
import { IntList } from "../../util/int-list.js";
import type { Locator } from "../locate/locator.js";
import { NONE, type HandleList } from "../model/handle-list.js";
import type { PortalRecord, RoomRecord, RoomCells } from "../model/records.js";
import type { Store } from "../model/store.js";
import type { HoleWalk } from "./hole-walk.js";

/** Past this many objects cut by the near plane, the rest are taken for walls untested. */
const MAX_CUTS_PROBED = 12;
/** In tolerances. Every plane through its middle has a corner more than three of them behind it. */
const TETRAHEDRON = [6, 6, 6, 6, -6, -6, -6, 6, -6, -6, -6, 6];

/**
 * Finds where a view starts.
 *
 * The rule: a view starts, over the whole screen, in every room that may hold the eye (see `Locator`), and on both sides of a
 * portal that the eye is in. Geometry between the eye and the near plane is not drawn. So where the near plane cuts a wall,
 * that part of the screen may show any room, and is returned as `nearPlaneCutRegion`.
 *
 * In doubt, a cut mesh counts as a wall; it counts as furniture only if the point just behind it is in a start room too.
 * If no room holds the eye, there is no start room, and the whole view is culled by the frustum alone.
 */
export class StartFinder implements Volume {
  /** None if the camera is in no room. */
  readonly rooms = new IntList();
  /** Empty unless the near plane shows what lies behind a wall. */
  readonly nearPlaneCutRegion = new Float64Array(REGION_SIZE);

  private readonly nearRooms = new IntList();
  private readonly nearObjects = new IntList();
  private readonly triangles = new IntList();
  private readonly corners = new Float64Array(9);
  private readonly piece = new ClipPolygon();
  private readonly pieceRegion = new Float64Array(REGION_SIZE);
  private readonly cutRegion = new Float64Array(REGION_SIZE);
  private readonly behindCut = new Float64Array(3);
  private readonly around = new BoxVolume();
  private readonly middle = new Float64Array(3);
  private readonly tetrahedron = new Float64Array(12);
  private largestCut = 0.5;

  constructor(
    private readonly store: Store,
    private readonly locator: Locator,
    private readonly view: View,
    private readonly holes: HoleWalk,
  ) {}

  get nearPlaneCutsWall(): boolean {
    return !isRegionEmpty(this.nearPlaneCutRegion, 0);
  }

  find(): void {
    const { rooms, view } = this;
    rooms.length = 0;
    clearRegion(this.nearPlaneCutRegion, 0);
    if (!view.isUsable) return;
    this.findNearObjects();
    if (!this.addSoleRoom() && !this.addRoomsAt(view.origin, 0)) return;
    const { cells } = this.store.rooms.get(rooms.data[0]);
    const corners = view.isParallel ? view.nearCorners : cells && this.cornersAroundEye(cells);
    for (let at = 0; corners && at < 12; at += 3) {
      if (!this.addRoomsAt(corners, at)) mergeRegion(this.nearPlaneCutRegion, 0, WHOLE_SCREEN, 0);
    }
    for (let i = 0; i < rooms.length; i++) {
      const room = this.store.rooms.get(rooms.data[i]);
      // A parallel view's near plane may pass through a gap, where it cuts no mesh.
      if (view.isParallel && room.cells && this.holes.opens(room))
        mergeRegion(this.nearPlaneCutRegion, 0, WHOLE_SCREEN, 0);
      for (let p = 0; p < room.portals.length; p++) {
        if (!this.startsInPortal(room.portals[p])) continue;
        const next = room.portals[p].across(room);
        if (!next) mergeRegion(this.nearPlaneCutRegion, 0, WHOLE_SCREEN, 0);
        else if (!rooms.includes(next.handle)) rooms.push(next.handle);
      }
    }
    this.findNearPlaneCuts();
  }

  take({ data, length }: HandleList): void {
    this.rooms.length = 0;
    clearRegion(this.nearPlaneCutRegion, 0);
    for (let i = 0; i < length && this.view.isUsable; i++) this.rooms.push(data[i]);
  }

  /** Whether the near plane may cut a box. */
  touches(boxes: Boxes, at: number): boolean {
    return boxesOverlap(this.view.nearBounds, 0, boxes, at) && this.view.nearVolume.touches(boxes, at);
  }

  /** The common case, which needs no ray: the eye is in the hull of one convex room, and the near plane touches no mesh. */
  private addSoleRoom(): boolean {
    const { store, view, locator, nearRooms } = this;
    if (this.nearObjects.length > 0) return false;
    let sole: RoomRecord | null = null;
    for (let i = 0; i < nearRooms.length; i++) {
      const room = store.rooms.get(nearRooms.data[i]);
      if (!room.hull?.holds(view.origin, 0)) continue;
      if (sole) return false;
      sole = room;
    }
    if (!sole || !locator.fillsHull(sole)) return false;
    this.rooms.push(sole.handle);
    return true;
  }

  /** Cells hold an eye that is on a wall or just behind it. A corner of this tetrahedron is then clearly behind it. */
  private cornersAroundEye(cells: RoomCells): Float64Array {
    for (let i = 0; i < 12; i++)
      this.tetrahedron[i] = this.view.origin[i % 3] + TETRAHEDRON[i] * cells.tolerance;
    return this.tetrahedron;
  }

  /** The rays cannot be trusted to tell rooms apart where a wall is missing, so then every candidate is kept, or none. */
  private addRoomsAt(points: Float64Array, at: number): boolean {
    const { locator, store } = this;
    let found = locator.locate(points, at);
    for (let i = 0; i < locator.candidates.length; i++) {
      if (!this.holes.opens(store.rooms.get(locator.candidates.data[i]))) continue;
      if (!locator.isCertain) return false;
      found = locator.candidates;
      break;
    }
    for (let i = 0; i < found.length; i++)
      if (!this.rooms.includes(found.data[i])) this.rooms.push(found.data[i]);
    return found.length > 0;
  }

  private startsInPortal({ shape }: PortalRecord): boolean {
    const { eye, isParallel, nearVolume } = this.view;
    if (!isParallel) return boxHoldsPoint(shape.bounds, 0, eye, 0) && shape.sideOf(eye) === 0;
    return (
      this.touches(shape.bounds, 0) &&
      shape.loadOutline(this.piece).clipAll(nearVolume.planes, nearVolume.count)
    );
  }

  private findNearObjects(): void {
    const { store, nearRooms, nearObjects } = this;
    nearRooms.length = nearObjects.length = 0;
    store.roomIndex.collect(this, nearRooms);
    for (let i = 0; i < nearRooms.length; i++)
      store.rooms.get(nearRooms.data[i]).statics.collect(this, nearObjects);
    store.outside.statics.collect(this, nearObjects);
  }

  private findNearPlaneCuts(): void {
    const { store, nearObjects, view } = this;
    // Any face may be a part of what closes a room with cells, so no cut in one is taken for furniture.
    const isInCells = store.rooms.get(this.rooms.data[0]).cells !== null;
    let cuts = isInCells ? MAX_CUTS_PROBED : 0;
    for (let i = 0; i < nearObjects.length; i++) {
      const mesh = store.surfaces.get(nearObjects.data[i]);
      if (!mesh || mesh.hidden || !this.measureCut(mesh)) continue;
      if (++cuts <= MAX_CUTS_PROBED && !this.slicesOtherRoom(nearObjects.data[i]) && this.isFurnitureCut())
        continue;
      mergeRegion(this.nearPlaneCutRegion, 0, view.isParallel ? WHOLE_SCREEN : this.cutRegion, 0);
    }
  }

  /** Finds where on the screen the near plane cuts a mesh away, and a point just behind the largest triangle cut. */
  private measureCut(mesh: TriangleMesh): boolean {
    const { triangles, corners, piece, view } = this;
    clearRegion(this.cutRegion, 0);
    this.largestCut = 0;
    mesh.collect(this, triangles);
    for (let i = 0; i < triangles.length; i++) {
      mesh.read(triangles.data[i], mesh.transform, corners);
      if (!piece.set(corners).clipAll(view.nearVolume.planes, view.nearVolume.count)) continue;
      this.stepBehindIfLargest(mesh.twoSided);
      view.project(piece, this.pieceRegion, 0);
      mergeRegion(this.cutRegion, 0, this.pieceRegion, 0);
    }
    return this.largestCut > 0;
  }

  private stepBehindIfLargest(twoSided: boolean): void {
    const { corners: c, behindCut } = this;
    const { points, length } = this.piece;
    const { origin, nearBounds: box } = this.view;
    const nx = (c[4] - c[1]) * (c[8] - c[2]) - (c[5] - c[2]) * (c[7] - c[1]);
    const ny = (c[5] - c[2]) * (c[6] - c[0]) - (c[3] - c[0]) * (c[8] - c[2]);
    const nz = (c[3] - c[0]) * (c[7] - c[1]) - (c[4] - c[1]) * (c[6] - c[0]);
    const size = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const facesEye = nx * (origin[0] - c[0]) + ny * (origin[1] - c[1]) + nz * (origin[2] - c[2]) > 0;
    // A back that is not drawn hid nothing, so cutting it away shows nothing.
    if (!(size > this.largestCut) || !(facesEye || twoSided || this.view.isParallel)) return;
    this.largestCut = size;
    const rounding = (Math.abs(c[0]) + Math.abs(c[1]) + Math.abs(c[2])) * FLOAT32_ERROR;
    const depth = (box[3] - box[0] + box[4] - box[1] + box[5] - box[2]) * 1e-3 + rounding;
    const step = (facesEye || !twoSided ? -depth : depth) / size;
    behindCut[0] = nx * step;
    behindCut[1] = ny * step;
    behindCut[2] = nz * step;
    for (let i = 0; i < length; i++) behindCut[i % 3] += (points[i] * 3) / length;
  }

  /** A parallel view's near plane may pass through the corner of a room that holds none of its own corners. */
  private slicesOtherRoom(object: number): boolean {
    const owner = this.store.objects.ownerOf(object);
    return this.view.isParallel && owner !== NONE && !this.rooms.includes(owner);
  }

  /** Whether all that lies just behind the last cut measured is in the start rooms. */
  private isFurnitureCut(): boolean {
    if (!this.isInStartRooms(this.behindCut, 0) || this.isInShellOfOtherRoom()) return false;
    const { cutRegion } = this;
    for (let corner = 0; corner < 4; corner++) {
      const isCut = cutRegion[corner & 1] > 0.999 && cutRegion[2 + (corner >> 1)] > 0.999;
      if (isCut && !this.isInStartRooms(this.view.nearCorners, corner * 3)) return false;
    }
    return true;
  }

  /** Whether the near plane cut the outer wall of a nested room, and not furniture. It reads the probe of the last `locate()`. */
  private isInShellOfOtherRoom(): boolean {
    const { store, nearRooms, behindCut } = this;
    const reach = this.locator.probe.sizeOfSolid;
    if (reach === 0) return false;
    const { box } = this.around;
    for (let k = 0; k < 6; k++) box[k] = behindCut[k % 3] + (k < 3 ? -reach : reach);
    nearRooms.length = 0;
    store.roomIndex.collect(this.around, nearRooms);
    for (let i = 0; i < nearRooms.length; i++) {
      const bounds = store.rooms.get(nearRooms.data[i]).hull?.bounds;
      if (!bounds || this.rooms.includes(nearRooms.data[i])) continue;
      for (let k = 0; k < 3; k++) this.middle[k] = (bounds[k] + bounds[k + 3]) / 2;
      if (boxHoldsPoint(box, 0, this.middle, 0)) return true;
    }
    return false;
  }

  private isInStartRooms(points: Float64Array, at: number): boolean {
    const found = this.locator.locate(points, at);
    for (let i = 0; i < found.length; i++) if (!this.rooms.includes(found.data[i])) return false;
    return found.length > 0;
  }
}
