import { boxEncloses, BoxVolume, type Boxes, type Volume } from "../../geometry/box.js";
import type { Mat4 } from "../../geometry/matrix.js";
import { PlaneSet } from "../../geometry/planes.js";
import { isRegionEmpty, REGION_SIZE, WHOLE_SCREEN } from "../../geometry/screen-region.js";
import { FAR_PLANE, NEAR_PLANE, View, type DepthConvention } from "../../geometry/view.js";
import { IntList } from "../../util/int-list.js";
import { Marks } from "../../util/marks.js";
import type { Locator } from "../locate/locator.js";
import { growToDoorway } from "../model/doorway.js";
import { NONE, type HandleList } from "../model/handle-list.js";
import type { RoomRecord } from "../model/records.js";
import type { RoomFilter } from "../model/room-filter.js";
import type { Store } from "../model/store.js";
import type { OccluderUse, OcclusionStage } from "./occlusion-stage.js";
import { ANYWHERE } from "./portal-views.js";
import { PortalWalk } from "./portal-walk.js";
import { StartFinder } from "./start-finder.js";

/** Why portals did not decide all of a view, and the frustum did. */
export type Fallback = "no-room" | "near-plane" | "leaky-room" | "budget" | "unusable-view";

/**
 * How a view uses the potentially visible sets of its rooms, once they are there.
 * - `disabled`: not at all.
 * - `partial`: portals are followed, but only into rooms of the set.
 * - `full`: no portal is followed, and each room of the set is culled by the frustum.
 */
export type PvsMode = "disabled" | "partial" | "full";

/** How to cull one view. */
export interface ViewOptions extends DepthConvention {
  /** Default: all. */
  readonly occluders?: OccluderUse;
  /** @internal Whether it looks through holes. Default: false. */
  readonly seesHoles?: boolean;
}

/** What a view sees. The world reuses this object and its lists for the next view. */
export interface CullResult {
  /** Each object that may be visible, once. */
  readonly objects: HandleList;
  /** Each room seen into, once. */
  readonly rooms: HandleList;
  /** The rooms that may hold the camera, likeliest first. */
  readonly startRooms: HandleList;
  readonly fallback: Fallback | null;
  readonly portalsTested: number;
  readonly portalsPassed: number;
  /** Boxes tested: those of objects and, in rooms with many, those of groups of objects. */
  readonly objectsTested: number;
  /** Placed occluders, and patches of surfaces, that were drawn. */
  readonly occludersDrawn: number;
  /** About how many objects they hid: a group that is hidden is counted whole, and never visited. */
  readonly objectsOccluded: number;
}

/** Turns a view into the objects that it may see. It allocates only while its lists grow. */
export class Culler implements CullResult, Volume {
  readonly objects = new IntList();
  readonly rooms = new IntList();
  readonly startRooms: IntList;
  fallback: Fallback | null = null;
  portalsPassed = 0;
  objectsTested = 0;
  objectsOccluded = 0;
  pvsMode: PvsMode = "disabled";

  readonly view = new View();
  readonly walk: PortalWalk;
  occlusion: OcclusionStage | null = null;
  private readonly start: StartFinder;
  private readonly volume = new PlaneSet(REGION_SIZE + 3 + 4 * 3);
  private readonly beyond = new Float64Array(4);
  private readonly part = new Float64Array(6);
  private readonly seenObjects = new Marks();
  private readonly seenRooms = new Marks();
  private readonly pvsRooms = new Marks();
  private readonly query = new BoxVolume();
  private readonly nearRooms = new IntList();

  constructor(
    private readonly store: Store,
    locator: Locator,
  ) {
    this.walk = new PortalWalk(store, this.view);
    this.start = new StartFinder(store, locator, this.view, this.walk.holes);
    this.startRooms = this.start.rooms;
  }

  get portalsTested(): number {
    return this.walk.portalsTested;
  }

  get occludersDrawn(): number {
    return this.occlusion?.occludersDrawn ?? 0;
  }

  /** With `from`, the view starts in those rooms wherever its eye is. */
  cull(viewProjection: Mat4, options: ViewOptions, from: HandleList | null = null): void {
    const { store, start, walk, view, occlusion } = this;
    this.objectsOccluded = 0;
    this.objects.length = this.rooms.length = this.portalsPassed = this.objectsTested = 0;
    this.seenObjects.reset(store.objects.extent);
    this.seenRooms.reset(store.rooms.items.length);
    view.set(viewProjection, options);
    walk.holes.isEnabled = options.seesHoles ?? false;
    occlusion?.begin(from ? "none" : (options.occluders ?? "all"));
    if (from) start.take(from);
    else start.find();

    walk.reset();
    walk.occlusion = occlusion;
    // Past the gaps of a found room, one walk of the whole screen costs less than one for each portal view.
    const hasHullOnly = start.rooms.length > 0 && !store.rooms.get(start.rooms.data[0]).cells;
    walk.endsAtLeak = !hasHullOnly && (occlusion?.usesSurfaces ?? false);
    this.fallback = null;
    this.startInRooms(from === null);
    if (start.rooms.length === 0) {
      this.fallback = view.isUsable ? "no-room" : "unusable-view";
      walk.start(ANYWHERE, WHOLE_SCREEN);
    } else if (start.nearPlaneCutsWall) {
      this.fallback = "near-plane";
      walk.start(ANYWHERE, start.nearPlaneCutRegion);
    }
    if (!walk.run()) this.fallback = "budget";
    else if (walk.hasLeaked) this.fallback ??= "leaky-room";

    const { portalViews } = walk;
    if (occlusion?.isActive) occlusion.noteRooms(portalViews);
    const isLeftToSurfaces = walk.endsAtLeak && this.fallback !== null;
    for (let portalView = 0; portalView < portalViews.count; portalView++) {
      if (!this.setVolumeTo(portalView)) continue;
      if (portalViews.closed[portalView]) {
        this.gatherDoor(portalView);
        continue;
      }
      if (portalViews.portal[portalView] !== NONE) this.portalsPassed++;
      if (isLeftToSurfaces) this.noteSeen(portalViews.room[portalView]);
      else if (portalViews.room[portalView] === ANYWHERE) this.gatherAnywhere();
      else this.gather(store.rooms.get(portalViews.room[portalView]));
    }
    if (isLeftToSurfaces || store.outside.statics.size + store.outside.roamers.length > 0) {
      this.setVolumeToRegion(WHOLE_SCREEN, 0);
      if (isLeftToSurfaces) this.gatherAllStatics(occlusion!, true);
      else this.gather(store.outside);
    }
    if (occlusion?.isActive) this.dropOccluded(occlusion);
  }

  /** The first portal view of the last view in which an object shows, or {@link NONE}. */
  portalViewOf(object: number): number {
    const { portalViews } = this.walk;
    const { objects } = this.store;
    for (let portalView = 0; portalView < portalViews.count; portalView++) {
      const room = objects.rooms[object].find(({ handle }) => handle === portalViews.room[portalView]);
      const isAnywhere = portalViews.room[portalView] === ANYWHERE;
      if (!(isAnywhere || room) || !this.setVolumeTo(portalView) || !this.touches(objects.bounds, object * 6))
        continue;
      if (
        portalViews.closed[portalView]
          ? room && boxEncloses(this.doorwayOf(portalView), 0, objects.bounds, object * 6)
          : isAnywhere || this.showsIn(object, room!)
      )
        return portalView;
    }
    return NONE;
  }

  /** The rooms whose hulls a box touches. */
  roomsTouching(box: Float64Array): IntList {
    const { nearRooms, store } = this;
    nearRooms.length = 0;
    store.roomIndex.collect(this.query.set(box, 0), nearRooms);
    let count = 0;
    for (let i = 0; i < nearRooms.length; i++) {
      if (store.rooms.get(nearRooms.data[i]).hull?.touches(box, 0))
        nearRooms.data[count++] = nearRooms.data[i];
    }
    nearRooms.length = count;
    return nearRooms;
  }

  /** Whether the last view may see into a box. */
  sees(box: Float64Array): boolean {
    const { portalViews } = this.walk;
    const rooms = this.roomsTouching(box);
    if (rooms.length === 0) this.setVolumeToRegion(WHOLE_SCREEN, 0);
    if (rooms.length === 0) return this.volume.touches(box, 0);
    for (let portalView = 0; portalView < portalViews.count; portalView++) {
      const isThere =
        portalViews.room[portalView] === ANYWHERE || rooms.includes(portalViews.room[portalView]);
      if (
        isThere &&
        !portalViews.closed[portalView] &&
        this.setVolumeTo(portalView) &&
        this.volume.touches(box, 0)
      )
        return true;
    }
    return false;
  }

  isInFrustum(object: number): boolean {
    this.setVolumeToRegion(WHOLE_SCREEN, 0);
    return this.touches(this.store.objects.bounds, object * 6);
  }

  touches(boxes: Boxes, at: number): boolean {
    this.objectsTested++;
    return this.volume.touches(boxes, at);
  }

  private dropOccluded(occlusion: OcclusionStage): void {
    const { objects, seenObjects, store } = this;
    const { unoccluded } = store;
    let count = 0;
    for (let i = 0; i < objects.length; i++) {
      const object = objects.data[i];
      if (!occlusion.hidesObject(object) || unoccluded.has(object)) objects.data[count++] = object;
    }
    this.objectsOccluded = occlusion.objectsSkipped + objects.length - count;
    objects.length = count;
    // These may have been passed over along with their neighbours, or with the portal that leads to them.
    for (let i = 0; i < unoccluded.items.length; i++) {
      const object = unoccluded.items[i];
      if (seenObjects.has(object) || !this.view.frustum.touches(store.objects.bounds, object * 6)) continue;
      if (this.walk.wasOccluded || occlusion.isInReachedRoom(object)) objects.push(object);
    }
  }

  /** The sets know only the portals, so they do not hold while a wall of one of their rooms is open. */
  private canUse(pvs: RoomFilter): boolean {
    const { startRooms, store, walk } = this;
    if (this.pvsMode === "disabled" || !pvs.hasAll(startRooms)) return false;
    for (let i = 0; i < startRooms.length; i++) {
      const { rooms } = pvs.peek(startRooms.data[i])!;
      for (let r = 0; r < rooms.length; r++) if (walk.holes.opens(store.rooms.get(rooms[r]))) return false;
    }
    return true;
  }

  private startInRooms(mayUsePvs: boolean): void {
    const { walk, pvsRooms, startRooms } = this;
    const { roomFilter } = this.store;
    const pvs = mayUsePvs && roomFilter && this.canUse(roomFilter) ? roomFilter : null;
    let isFull = pvs !== null && this.pvsMode === "full";
    for (let i = 0; isFull && i < startRooms.length; i++) isFull = !pvs!.peek(startRooms.data[i])!.leaks;
    walk.allowed = pvs && pvsRooms;
    if (pvs) pvsRooms.reset(this.store.rooms.items.length);
    for (let i = 0; i < startRooms.length; i++) {
      if (!isFull) walk.start(startRooms.data[i], WHOLE_SCREEN);
      if (!pvs) continue;
      const { rooms } = pvs.peek(startRooms.data[i])!;
      for (let r = 0; r < rooms.length; r++) if (pvsRooms.add(rooms[r]) && isFull) walk.include(rooms[r]);
    }
  }

  /** Makes `volume` what a portal view shows; false if it shows nothing. */
  private setVolumeTo(portalView: number): boolean {
    const { region } = this.walk.portalViews;
    if (isRegionEmpty(region, portalView * REGION_SIZE)) return false;
    this.setVolumeToRegion(region, portalView * REGION_SIZE);
    if (this.walk.writeBeyondPlane(portalView, this.beyond)) this.volume.add(this.beyond, 0);
    return true;
  }

  private setVolumeToRegion(regions: Float64Array, at: number): void {
    const { view, volume } = this;
    volume.count = 0;
    if (!view.isUsable) return;
    view.addRegion(regions, at, volume);
    volume.add(view.frustum.planes, NEAR_PLANE);
    volume.add(view.frustum.planes, FAR_PLANE);
    for (let edge = 0; edge < 4; edge++) volume.addEdgePlanes(edge & 1, 2 + (edge >> 1));
  }

  /** A door leaf seldom lies exactly in its portal, and must not vanish from the other side when it shuts. */
  private gatherDoor(portalView: number): void {
    const { store, objects, seenObjects } = this;
    const handle = this.walk.portalViews.room[portalView];
    if (handle === ANYWHERE) return;
    const { statics, roamers } = store.rooms.get(handle);
    const doorway = this.doorwayOf(portalView);
    let count = objects.length;
    statics.collect(this.query, objects);
    for (let i = 0; i < roamers.length; i++) objects.push(roamers[i]);
    for (let i = count; i < objects.length; i++) {
      const object = objects.data[i];
      const isDoor =
        boxEncloses(doorway, 0, store.objects.bounds, object * 6) &&
        this.touches(store.objects.bounds, object * 6);
      if (isDoor && seenObjects.add(object)) objects.data[count++] = object;
    }
    objects.length = count;
  }

  /** The box of a portal view's doorway. It also sets `query` to that box. */
  private doorwayOf(portalView: number): Float64Array {
    const { box } = this.query.set(
      this.store.portals.get(this.walk.portalViews.portal[portalView]).shape.bounds,
      0,
    );
    return growToDoorway(box);
  }

  private gatherAnywhere(): void {
    const { store, nearRooms } = this;
    nearRooms.length = 0;
    if (this.occlusion?.usesSurfaces) return this.gatherAllStatics(this.occlusion, false);
    store.roomIndex.collect(this, nearRooms);
    for (let i = 0; i < nearRooms.length; i++) this.gatherStatics(store.rooms.get(nearRooms.data[i]));
    this.gatherRoamers(store.roamers, store.outside);
  }

  /** Surfaces hide most if they are drawn nearest first, whatever their rooms. The rooms of what is found count as seen. */
  private gatherAllStatics(occlusion: OcclusionStage, isWholeScreen: boolean): void {
    const { objects, store } = this;
    let count = objects.length;
    occlusion.collect(null, this, objects, isWholeScreen);
    for (let i = count; i < objects.length; i++) {
      const object = objects.data[i];
      if (!this.seenObjects.add(object)) continue;
      objects.data[count++] = object;
      const rooms = store.objects.rooms[object];
      for (let r = 0; r < rooms.length; r++) this.noteSeen(rooms[r].handle);
    }
    objects.length = count;
    this.gatherRoamers(store.roamers, store.outside);
  }

  private noteSeen(room: number): void {
    if (room !== NONE && this.seenRooms.add(room)) this.rooms.push(room);
  }

  private gather(room: RoomRecord): void {
    this.gatherStatics(room);
    this.gatherRoamers(room.roamers, room);
  }

  private gatherStatics(room: RoomRecord): void {
    const { objects, seenObjects } = this;
    this.noteSeen(room.handle);
    let count = objects.length;
    if (this.occlusion?.isActive) this.occlusion.collect(room.statics, this, objects, room.handle === NONE);
    else room.statics.collect(this, objects);
    for (let i = count; i < objects.length; i++) {
      const object = objects.data[i];
      if (this.showsIn(object, room) && seenObjects.add(object)) objects.data[count++] = object;
    }
    objects.length = count;
  }

  private gatherRoamers(roamers: readonly number[], room: RoomRecord): void {
    const { bounds } = this.store.objects;
    for (let i = 0; i < roamers.length; i++) {
      const object = roamers[i];
      // The outdoor room of a found level is open, so what sticks out of it shows too.
      const shows = this.touches(bounds, object * 6) && (room.cells !== null || this.showsIn(object, room));
      if (shows && this.seenObjects.add(object)) this.objects.push(object);
    }
  }

  /** An object that only reaches into a room shows there with that part alone. */
  private showsIn(object: number, { handle, hull, priority }: RoomRecord): boolean {
    const { objects, rooms } = this.store;
    const home = objects.home[object];
    if (home === handle || !hull || home === NONE || rooms.get(home).priority > priority) return true;
    const { part } = this;
    for (let k = 0; k < 3; k++) {
      part[k] = Math.max(objects.bounds[object * 6 + k], hull.bounds[k]);
      part[k + 3] = Math.min(objects.bounds[object * 6 + k + 3], hull.bounds[k + 3]);
      if (part[k] > part[k + 3]) return false;
    }
    return this.volume.touches(part, 0);
  }
}
