import { copyBox, type Boxes, type Volume } from "../../geometry/box.js";
import type { Bvh } from "../../geometry/bvh.js";
import { isRegionEmpty, REGION_SIZE } from "../../geometry/screen-region.js";
import type { View } from "../../geometry/view.js";
import type { DepthBuffer } from "../../raster/buffer/depth-buffer.js";
import { ScriptBuffer } from "../../raster/buffer/script-buffer.js";
import { SimdBuffer } from "../../raster/buffer/simd-buffer.js";
import { OccluderStore } from "../../raster/occluder-store.js";
import type { OccluderRecord } from "../../raster/occluder-record.js";
import { OcclusionPass } from "../../raster/occlusion-pass.js";
import type { SurfaceHost } from "../../raster/surface-walk.js";
import type { IntList } from "../../util/int-list.js";
import { Marks } from "../../util/marks.js";
import type { OccluderUse, OcclusionStage } from "../cull/occlusion-stage.js";
import { ANYWHERE, type PortalViews } from "../cull/portal-views.js";
import type { WorldOptions } from "../model/descriptions.js";
import { NONE } from "../model/handle-list.js";
import { ObjectFlag, type ObjectTable } from "../model/object-table.js";
import type { PortalRecord } from "../model/records.js";
import type { Store } from "../model/store.js";
import { StaticIndex } from "./static-index.js";
import { ViewMemory } from "./view-memory.js";

/** The buffer counts its work in 32 bits, and a still view goes on adding to that. */
const MOST_WORK_KEPT = 2 ** 29;

/** Fits occlusion into the culling of one view: placed occluders before the portals, and surfaces after them. */
export class ViewOcclusion implements OcclusionStage, SurfaceHost {
  readonly occluders = new OccluderStore();
  /** Null until there is an occluder, as its buffers are large. */
  pass: OcclusionPass | null = null;
  /** Whether the buffer is that of the view last culled. */
  isActive = false;
  maxPlaced = 32;
  objectsSkipped = 0;

  usesSurfaces = false;
  private seesAnywhere = false;
  private readonly rooms = new Marks();
  private readonly memory = new ViewMemory();
  private workBefore = 0;
  private readonly statics: StaticIndex;
  private readonly box = new Float64Array(6);

  constructor(
    private readonly store: Store,
    private readonly view: View,
    private readonly options: WorldOptions,
  ) {
    this.statics = new StaticIndex(store);
  }

  get occludersDrawn(): number {
    return this.isActive ? this.pass!.placedDrawn + this.pass!.surfaces.patchesDrawn : 0;
  }

  /** For the view last culled. */
  get work(): number {
    return this.isActive ? this.pass!.buffer.work - this.workBefore : 0;
  }

  get surfacesChecked(): number {
    return this.isActive ? this.memory.checked.length : 0;
  }

  get objects(): ObjectTable {
    return this.store.objects;
  }

  begin(use: OccluderUse): void {
    const { occluders } = this;
    this.usesSurfaces = use === "all" && this.view.isUsable && occluders.surfaces.size > 0;
    this.isActive = use !== "none" && this.view.isUsable && (this.usesSurfaces || occluders.placed.size > 0);
    if (!this.isActive) return;
    this.pass ??= new OcclusionPass(this.createBuffer(), occluders, this.view, this);
    const { pass, memory } = this;
    this.objectsSkipped = 0;
    this.workBefore = pass.buffer.work;
    if (!this.isStillView()) {
      // Placed occluders can move and switch with no sign here, so a view that draws them is never used again.
      memory.reset(this.view, occluders.placed.size > 0 ? -1 : this.store.revision, this.objects.extent);
      this.workBefore = 0;
      pass.maxPlaced = this.maxPlaced;
      pass.begin();
      pass.drawPlaced();
    }
    pass.surfaces.renewBudget();
    this.isActive = this.usesSurfaces || pass.buffer.faceCount > 0;
  }

  /** For when a surface has changed. */
  forgetView(): void {
    this.memory.revision = -1;
  }

  noteRooms(portalViews: PortalViews): void {
    const { store, rooms } = this;
    rooms.reset(store.rooms.items.length);
    this.seesAnywhere = false;
    for (let portalView = 0; portalView < portalViews.count; portalView++) {
      const room = portalViews.room[portalView];
      if (portalViews.closed[portalView] || isRegionEmpty(portalViews.region, portalView * REGION_SIZE))
        continue;
      if (room === ANYWHERE) this.seesAnywhere = true;
      else rooms.add(room);
    }
  }

  collect(given: Bvh | null, volume: Volume, found: IntList, isWholeScreen: boolean): void {
    const { memory } = this;
    const { surfaces } = this.pass!;
    const tree = given ?? this.statics.tree;
    if (!isWholeScreen) {
      this.objectsSkipped += surfaces.collect(tree, volume, found);
      return;
    }
    // These are seen through no portal, so a still view finds the same ones.
    if (memory.tree !== tree) {
      memory.tree = tree;
      memory.found.length = 0;
      memory.skipped = surfaces.collect(tree, volume, memory.found);
    }
    for (let i = 0; i < memory.found.length; i++) found.push(memory.found.data[i]);
    this.objectsSkipped += memory.skipped;
  }

  hidesBox(boxes: Boxes, at: number): boolean {
    return this.isActive && this.pass!.boxes.hides(boxes, at);
  }

  hidesObject(object: number): boolean {
    const { isTested, isHidden } = this.memory;
    const { surfaces } = this.pass!;
    if (this.objects.is(object, ObjectFlag.Roaming)) return surfaces.hidesObject(object);
    if (isTested.add(object) && surfaces.hidesObject(object)) isHidden.add(object);
    return isHidden.has(object);
  }

  /** By a box a little larger than the portal, so that a door in it is never hidden along with it. */
  hidesPortal({ shape, margin }: PortalRecord): boolean {
    if (!this.isActive || this.pass!.buffer.faceCount === 0) return false;
    const { box } = this;
    copyBox(shape.bounds, 0, box, 0);
    const pad = margin + Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 64;
    for (let k = 0; k < 6; k++) box[k] += k < 3 ? -pad : pad;
    return this.hidesBox(box, 0);
  }

  isInReachedRoom(object: number): boolean {
    if (this.seesAnywhere) return true;
    const listed = this.store.objects.rooms[object];
    for (let i = 0; i < listed.length; i++)
      if (listed[i].handle === NONE || this.rooms.has(listed[i].handle)) return true;
    return false;
  }

  trustedSurfaceOf(object: number): OccluderRecord | undefined {
    const { isChecked, isTrusted, checked } = this.memory;
    const { surfaces } = this.occluders;
    if (this.usesSurfaces && isChecked.add(object) && surfaces.has(object)) {
      checked.push(object);
      if (this.confirm(object)) isTrusted.add(object);
    }
    return isTrusted.has(object) ? surfaces.get(object) : undefined;
  }

  readDepths(width: number, height: number): Float32Array {
    return this.isActive
      ? this.pass!.sampleDepths(width, height)
      : new Float32Array(width * height).fill(Infinity);
  }

  /** Whether the buffer was filled for this view, from surfaces that are all as they were. */
  private isStillView(): boolean {
    const { memory, view, store } = this;
    const { checked, isTrusted } = memory;
    if (this.occluders.placed.size > 0 || this.workBefore > MOST_WORK_KEPT) return false;
    if (!memory.isFor(view, store.revision)) return false;
    for (let i = 0; i < checked.length; i++)
      if (this.confirm(checked.data[i]) !== isTrusted.has(checked.data[i])) return false;
    // Confirming a surface may have replaced it, which forgets the view.
    return memory.revision >= 0;
  }

  private confirm(object: number): boolean {
    return this.options.confirmSurface?.(object) ?? true;
  }

  private createBuffer(): DepthBuffer {
    return (this.options.useWebAssembly === false ? null : SimdBuffer.create()) ?? new ScriptBuffer();
  }
}
