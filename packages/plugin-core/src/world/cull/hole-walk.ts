import { ClipPolygon, planesTouchBox } from "../../geometry/planes.js";
import { clearRegion, intersectRegions, mergeRegion, REGION_SIZE } from "../../geometry/screen-region.js";
import type { View } from "../../geometry/view.js";
import { IntList } from "../../util/int-list.js";
import { HoleSurvey } from "../locate/hole-survey.js";
import type { Hole, HoleOpening } from "../model/hole.js";
import { NONE } from "../model/handle-list.js";
import type { RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";
import { ANYWHERE, type PortalViews } from "./portal-views.js";

/** Follows a view through the holes of a room, as a portal walk follows it through the portals. */
export class HoleWalk {
  /** Whether the view being culled looks through holes at all. */
  isEnabled = false;
  /** Whether a hole of the last view may lead anywhere. */
  hasLeaked = false;
  /** The portal views that holes have started, of which there are few. */
  private readonly started = new IntList();
  private readonly survey: HoleSurvey;
  private readonly polygon = new ClipPolygon();
  private readonly side = new Float64Array(12);
  private readonly ofSide = new Float64Array(REGION_SIZE);
  private readonly ofBox = new Float64Array(REGION_SIZE);
  private readonly shared = new Float64Array(REGION_SIZE);

  constructor(
    store: Store,
    private readonly view: View,
    private readonly portalViews: PortalViews,
    private readonly queue: IntList,
  ) {
    this.survey = new HoleSurvey(store);
  }

  reset(): void {
    this.started.length = 0;
    this.hasLeaked = false;
    this.survey.beginView();
  }

  /** Whether a hole lets this view out of a room, in any direction. */
  opens(room: RoomRecord): boolean {
    const { holes, cells } = room;
    if (cells) return cells.gaps().length > 0;
    if (!holes || !this.isEnabled) return false;
    for (let i = holes.length - 1; i >= 0; i--) if (this.openingsOf(holes[i], room).length > 0) return true;
    return false;
  }

  /** `beyond` is the plane that all of the portal view lies beyond, if there is one. */
  lookThrough(room: RoomRecord, portalView: number, beyond: Float64Array | null): void {
    const { holes, cells } = room;
    const { frustum } = this.view;
    if (cells) return this.lookThroughOpenings(cells.gaps(), portalView, beyond);
    if (!holes || !this.isEnabled) return;
    // Backwards, as a survey may take its hole out of the list.
    for (let i = holes.length - 1; i >= 0; i--) {
      if (planesTouchBox(frustum.planes, 4, holes[i].bounds, 0))
        this.lookThroughOpenings(this.openingsOf(holes[i], room), portalView, beyond);
    }
  }

  private lookThroughOpenings(
    openings: readonly HoleOpening[],
    portalView: number,
    beyond: Float64Array | null,
  ): void {
    for (let k = 0; k < openings.length; k++) {
      const { box, rooms } = openings[k];
      if (
        !planesTouchBox(this.view.frustum.planes, 4, box, 0) ||
        (beyond && !planesTouchBox(beyond, 1, box, 0))
      )
        continue;
      this.project(box);
      if (!intersectRegions(this.ofBox, 0, this.portalViews.region, portalView * REGION_SIZE, this.shared))
        continue;
      if (!rooms) this.enter(ANYWHERE);
      for (let r = 0; rooms && r < rooms.length; r++)
        this.enter(rooms[r].removed ? ANYWHERE : rooms[r].handle);
    }
  }

  private openingsOf(hole: Hole, room: RoomRecord): readonly HoleOpening[] {
    const isFurniture = hole.openings.get(room.handle)?.length === 0;
    return isFurniture || !hole.isOpen() ? CLOSED : this.survey.openingsOf(hole, room);
  }

  /** A room gets one portal view for all its holes. Views of anywhere are joined only where they overlap, as they cost more. */
  private enter(room: number): void {
    const { portalViews, started, shared, ofSide } = this;
    let portalView = NONE;
    for (let i = 0; i < started.length && portalView === NONE; i++) {
      const other = started.data[i];
      if (portalViews.room[other] !== room) continue;
      if (room !== ANYWHERE || intersectRegions(portalViews.region, other * REGION_SIZE, shared, 0, ofSide))
        portalView = other;
    }
    if (portalView === NONE) started.push((portalView = portalViews.add(room, NONE, NONE)));
    const grew = mergeRegion(portalViews.region, portalView * REGION_SIZE, shared, 0);
    this.hasLeaked ||= room === ANYWHERE;
    if (!grew || room === ANYWHERE || portalViews.queued[portalView]) return;
    portalViews.queued[portalView] = 1;
    this.queue.push(portalView);
  }

  /** Writes the part of the screen that a box covers: that of its sides that face away from the eye. */
  private project(box: Float64Array): void {
    const { side, ofSide, ofBox, view } = this;
    clearRegion(ofBox, 0);
    for (let face = 0; face < 6; face++) {
      const axis = face % 3;
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      if ((box[face] * view.eye[3] - view.eye[axis]) * (face < 3 ? -1 : 1) < 0) continue;
      for (let corner = 0; corner < 4; corner++) {
        side[corner * 3 + axis] = box[face];
        side[corner * 3 + u] = box[u + (corner === 1 || corner === 2 ? 3 : 0)];
        side[corner * 3 + v] = box[v + (corner < 2 ? 0 : 3)];
      }
      view.project(this.polygon.set(side), ofSide, 0);
      mergeRegion(ofBox, 0, ofSide, 0);
    }
  }
}

const CLOSED: readonly HoleOpening[] = [];
