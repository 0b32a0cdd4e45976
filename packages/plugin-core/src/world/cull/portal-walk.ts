import { ClipPolygon, planesTouchBox } from "../../geometry/planes.js";
import {
  clearRegion,
  intersectRegions,
  isRegionEmpty,
  mergeRegion,
  REGION_SIZE,
  WHOLE_SCREEN,
} from "../../geometry/screen-region.js";
import { FAR_PLANE, NEAR_PLANE, type View } from "../../geometry/view.js";
import { grown, IntList } from "../../util/int-list.js";
import { Marks } from "../../util/marks.js";
import { NONE } from "../model/handle-list.js";
import { PLANE_AT, type PortalRecord, type PortalShape, type RoomRecord } from "../model/records.js";
import type { Store } from "../model/store.js";
import { HoleWalk } from "./hole-walk.js";
import type { OcclusionStage } from "./occlusion-stage.js";
import { ANYWHERE, PortalViews } from "./portal-views.js";

/** What became of a portal when a view reached the room in front of it. */
export type PortalResult =
  | "passed"
  | "closed"
  | "one-way"
  | "facing-away"
  | "outside-frustum"
  | "outside-opening"
  | "outside-pvs"
  | "occluded"
  | "depth-limit";

export type PortalListener = (portal: PortalRecord, room: RoomRecord, result: PortalResult) => void;

/** Steps allowed for each portal of the level, on top of a fixed allowance. Real levels need a small part of it. */
const STEPS_PER_PORTAL = 64;
const STEP_ALLOWANCE = 50_000;

/**
 * Follows a view through the portals. Each side of a portal has a region of the screen that grows
 * until nothing changes, so rings of rooms and many paths to one room cost no recursion.
 */
export class PortalWalk {
  readonly portalViews = new PortalViews();
  depthLimit = Number.MAX_SAFE_INTEGER;
  /** If set, no other room is entered. */
  allowed: Marks | null = null;
  listener: PortalListener | null = null;
  occlusion: OcclusionStage | null = null;
  endsAtLeak = false;
  portalsTested = 0;

  /** Whether the last view reached a leaky room. */
  hasLeaked = false;
  /** Whether occluders hid a portal from the last view. */
  wasOccluded = false;

  readonly holes: HoleWalk;
  private readonly queue = new IntList();
  /** The rooms whose exits have been added, and for each the range of its portal views. */
  private readonly expanded = new Marks();
  private exits = new Int32Array(0);
  private readonly polygon = new ClipPolygon();
  private readonly shared = new Float64Array(REGION_SIZE);
  private readonly leak = new Float64Array(REGION_SIZE);
  private readonly beyond = new Float64Array(4);

  constructor(
    private readonly store: Store,
    private readonly view: View,
  ) {
    this.holes = new HoleWalk(store, view, this.portalViews, this.queue);
  }

  reset(): void {
    const roomCount = this.store.rooms.items.length;
    this.portalViews.count = this.queue.length = this.portalsTested = 0;
    this.wasOccluded = false;
    this.holes.reset();
    this.expanded.reset(roomCount);
    this.exits = grown(this.exits, roomCount * 2);
    clearRegion(this.leak, 0);
  }

  /** Starts seeing a room, or {@link ANYWHERE}, in a region of the screen. */
  start(room: number, region: Float64Array): void {
    const portalView = this.portalViews.add(room, NONE, NONE);
    mergeRegion(this.portalViews.region, portalView * REGION_SIZE, region, 0);
    if (room !== ANYWHERE) this.queue.push(portalView);
  }

  /** Sees all of a room, and does not look on through its portals. */
  include(room: number): void {
    const portalView = this.portalViews.add(room, NONE, NONE);
    mergeRegion(this.portalViews.region, portalView * REGION_SIZE, WHOLE_SCREEN, 0);
  }

  /** False if the budget ran out; the view then sees anywhere. */
  run(): boolean {
    const { queue, portalViews, store, exits } = this;
    let budget = STEP_ALLOWANCE + STEPS_PER_PORTAL * store.portals.items.length;
    for (let head = 0; head < queue.length; head++) {
      const portalView = queue.data[head];
      portalViews.queued[portalView] = 0;
      const room = store.rooms.get(portalViews.room[portalView]);
      if (room.leaky) mergeRegion(this.leak, 0, portalViews.region, portalView * REGION_SIZE);
      if (this.expanded.add(room.handle)) this.addExits(room);
      const bounded = this.writeBeyondPlane(portalView, this.beyond);
      for (let exit = exits[room.handle * 2]; exit < exits[room.handle * 2 + 1]; exit++, budget--) {
        if (portalViews.portal[exit] === portalViews.portal[portalView]) continue;
        const result = this.lookThrough(exit, portalView, bounded);
        this.listener?.(
          store.portals.get(portalViews.portal[exit]),
          room,
          portalViews.closed[exit] ? "closed" : result,
        );
      }
      this.holes.lookThrough(room, portalView, bounded ? this.beyond : null);

      // The surfaces then decide the whole view.
      if (this.holes.hasLeaked && this.endsAtLeak) break;
      if (budget < 0) {
        this.start(ANYWHERE, WHOLE_SCREEN);
        return false;
      }
    }
    this.hasLeaked = !isRegionEmpty(this.leak, 0);
    if (this.hasLeaked) this.start(ANYWHERE, this.leak);
    this.hasLeaked ||= this.holes.hasLeaked;
    return true;
  }

  /** Writes the plane that all of a portal view lies beyond; false if there is none. */
  writeBeyondPlane(portalView: number, out: Float64Array): boolean {
    const away = this.portalViews.away[portalView];
    if (away === 0) return false;
    const { shape, margin } = this.store.portals.get(this.portalViews.portal[portalView]);
    for (let k = 0; k < 4; k++) out[k] = shape.data[PLANE_AT + k] * away;
    out[3] += shape.tolerance + margin;
    return true;
  }

  /** Makes the tests that hold for every way into a room, once, and gives a portal view to each portal that passes them. */
  private addExits(room: RoomRecord): void {
    const { portalViews, view } = this;
    this.exits[room.handle * 2] = portalViews.count;
    for (let i = 0; i < room.portals.length; i++) {
      const portal = room.portals[i];
      const eyeSide = portal.shape.sideOf(view.eye);
      const next = portal.across(room);
      let refusal: PortalResult | null = null;
      if (!portal.twoWay && room !== portal.from) refusal = "one-way";
      else if (eyeSide !== 0 && eyeSide === portal.outwardFrom(room)) refusal = "facing-away";
      else if (next && this.allowed?.has(next.handle) === false) refusal = "outside-pvs";
      else if (!planesTouchBox(view.frustum.planes, 4, portal.shape.bounds, 0)) refusal = "outside-frustum";
      else if (portal.active && this.occlusion?.hidesPortal(portal)) refusal = "occluded";
      this.wasOccluded ||= refusal === "occluded";
      if (refusal) {
        this.listener?.(portal, room, portal.active ? refusal : "closed");
      } else {
        const portalView = portalViews.add(next ? next.handle : ANYWHERE, portal.handle, room.handle);
        portalViews.away[portalView] = 0 - eyeSide;
        portalViews.closed[portalView] = portal.active ? 0 : 1;
      }
    }
    this.exits[room.handle * 2 + 1] = portalViews.count;
    this.portalsTested += room.portals.length;
  }

  private lookThrough(exit: number, from: number, bounded: boolean): PortalResult {
    const { portalViews, shared } = this;
    if (portalViews.depth[from] >= this.depthLimit) return "depth-limit";
    const { shape } = this.store.portals.items[portalViews.portal[exit]]!;
    if (bounded && !planesTouchBox(this.beyond, 1, shape.bounds, 0)) return "outside-opening";
    if (!portalViews.projected[exit]) this.projectOpening(shape, exit);
    const at = exit * REGION_SIZE;
    if (isRegionEmpty(portalViews.opening, at)) return "outside-frustum";
    if (!intersectRegions(portalViews.opening, at, portalViews.region, from * REGION_SIZE, shared))
      return "outside-opening";
    if (portalViews.parent[exit] === NONE) {
      portalViews.parent[exit] = from;
      portalViews.depth[exit] = portalViews.depth[from] + 1;
    }
    if (
      mergeRegion(portalViews.region, at, shared, 0) &&
      !portalViews.queued[exit] &&
      !portalViews.closed[exit] &&
      portalViews.room[exit] !== ANYWHERE
    ) {
      portalViews.queued[exit] = 1;
      this.queue.push(exit);
    }
    return "passed";
  }

  private projectOpening(shape: PortalShape, portalView: number): void {
    const { view, polygon, portalViews } = this;
    const { planes } = view.frustum;
    portalViews.projected[portalView] = 1;
    // A portal between the eye and the near plane is still looked through, unless there is no eye.
    const inRange =
      shape.loadOutline(polygon).clip(planes, FAR_PLANE) &&
      (!view.isParallel || polygon.clip(planes, NEAR_PLANE));
    if (inRange) view.project(polygon, portalViews.opening, portalView * REGION_SIZE);
    else clearRegion(portalViews.opening, portalView * REGION_SIZE);
  }
}
