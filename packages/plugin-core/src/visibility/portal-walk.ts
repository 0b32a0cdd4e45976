import { IntList } from "../geometry/int-list.js";
import { ClipPolygon, planesTouchBox } from "../geometry/planes.js";
import {
  clearRegion,
  intersectRegions,
  isRegionEmpty,
  mergeRegion,
  REGION_SIZE,
  WHOLE_SCREEN,
} from "../geometry/screen-region.js";
import { NONE } from "./object-table.js";
import { PLANE_AT, type PortalRecord, type RoomRecord } from "./records.js";
import { ANYWHERE, Sights } from "./sights.js";
import type { Store } from "./store.js";
import type { View } from "./view.js";

/** What became of a portal when a view reached the room in front of it. */
export type PortalResult =
  "passed" | "closed" | "one-way" | "facing-away" | "outside-frustum" | "outside-opening" | "depth-limit";

export type PortalListener = (portal: PortalRecord, room: RoomRecord, result: PortalResult) => void;

/** Steps allowed for each portal of the level, on top of a fixed allowance. Real levels need a small part of it. */
const STEPS_PER_PORTAL = 64;
const STEP_ALLOWANCE = 50_000;

/**
 * Follows a view through the portals. Each side of a portal has a region of the screen that grows
 * until nothing changes, so rings of rooms and many paths to one room cost no recursion.
 */
export class PortalWalk {
  readonly sights = new Sights();
  depthLimit = Number.MAX_SAFE_INTEGER;
  listener: PortalListener | null = null;
  portalsTested = 0;

  private readonly queue = new IntList();
  private readonly polygon = new ClipPolygon();
  private readonly shared = new Float64Array(REGION_SIZE);
  private readonly beyond = new Float64Array(4);

  constructor(
    private readonly store: Store,
    private readonly view: View,
  ) {}

  reset(): void {
    this.sights.count = this.queue.length = this.portalsTested = 0;
  }

  /** Starts seeing a room, or {@link ANYWHERE}, in a region of the screen. */
  start(room: number, region: Float64Array): void {
    const sight = this.sights.add(room, NONE);
    mergeRegion(this.sights.region, sight * REGION_SIZE, region, 0);
    if (room !== ANYWHERE) this.queue.push(sight);
  }

  /** False if the budget ran out; the view then sees anywhere. */
  run(): boolean {
    const { queue, sights, store } = this;
    const budget = STEP_ALLOWANCE + STEPS_PER_PORTAL * store.portals.items.length;
    for (let head = 0; head < queue.length; head++) {
      const sight = queue.data[head];
      sights.queued[sight] = 0;
      const room = store.rooms.get(sights.room[sight]);
      const bounded = this.writeBeyondPlane(sight, this.beyond);
      for (let i = 0; i < room.portals.length; i++) {
        const portal = room.portals[i];
        if (portal.handle === sights.portal[sight]) continue;
        const result = this.lookThrough(portal, room, sight, bounded);
        this.listener?.(portal, room, result);
      }
      this.portalsTested += room.portals.length - (sights.portal[sight] === NONE ? 0 : 1);
      if (this.portalsTested > budget) {
        this.start(ANYWHERE, WHOLE_SCREEN);
        return false;
      }
    }
    return true;
  }

  /** Writes the plane that all of a sight lies beyond; false if there is none. */
  writeBeyondPlane(sight: number, out: Float64Array): boolean {
    const away = this.sights.away[sight];
    if (away === 0) return false;
    const { shape, margin } = this.store.portals.get(this.sights.portal[sight]);
    for (let k = 0; k < 4; k++) out[k] = shape.data[PLANE_AT + k] * away;
    out[3] += shape.tolerance + margin;
    return true;
  }

  private lookThrough(portal: PortalRecord, room: RoomRecord, from: number, bounded: boolean): PortalResult {
    const { sights, shared } = this;
    if (!portal.active) return "closed";
    if (!portal.twoWay && room !== portal.from) return "one-way";
    const eyeSide = portal.shape.sideOf(this.view.eye);
    if (eyeSide !== 0 && eyeSide === portal.outwardFrom(room)) return "facing-away";
    if (bounded && !planesTouchBox(this.beyond, 1, portal.shape.bounds, 0)) return "outside-opening";
    if (sights.depth[from] >= this.depthLimit) return "depth-limit";

    const side = portal.handle * 2 + (room === portal.from ? 0 : 1);
    let sight = sights.find(side);
    if (sight === NONE) {
      sight = sights.add(portal.across(room)?.handle ?? ANYWHERE, side);
      sights.away[sight] = 0 - eyeSide;
      this.projectOpening(portal, sight);
    }
    const at = sight * REGION_SIZE;
    if (isRegionEmpty(sights.opening, at)) return "outside-frustum";
    if (!intersectRegions(sights.opening, at, sights.region, from * REGION_SIZE, shared))
      return "outside-opening";
    if (sights.parent[sight] === NONE) {
      sights.parent[sight] = from;
      sights.depth[sight] = sights.depth[from] + 1;
    }
    if (
      mergeRegion(sights.region, at, shared, 0) &&
      !sights.queued[sight] &&
      sights.room[sight] !== ANYWHERE
    ) {
      sights.queued[sight] = 1;
      this.queue.push(sight);
    }
    return "passed";
  }

  private projectOpening({ shape }: PortalRecord, sight: number): void {
    const { view, polygon } = this;
    const { planes } = view.frustum;
    const { opening } = this.sights;
    // A portal between the eye and the near plane is still looked through, unless there is no eye.
    const inRange =
      planesTouchBox(planes, 4, shape.bounds, 0) &&
      shape.loadOutline(polygon).clip(planes, 20) &&
      (!view.isParallel || polygon.clip(planes, 16));
    if (inRange) view.project(polygon, opening, sight * REGION_SIZE);
    else clearRegion(opening, sight * REGION_SIZE);
  }
}
