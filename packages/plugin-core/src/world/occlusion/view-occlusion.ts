import { clearBox, copyBox, encloseBox, type Boxes } from "../../geometry/box.js";
import { isRegionEmpty, REGION_SIZE } from "../../geometry/screen-region.js";
import type { View } from "../../geometry/view.js";
import type { DepthBuffer } from "../../raster/buffer/depth-buffer.js";
import { ScriptBuffer } from "../../raster/buffer/script-buffer.js";
import { SimdBuffer } from "../../raster/buffer/simd-buffer.js";
import { OccluderStore } from "../../raster/occluder-store.js";
import { OcclusionPass, type OcclusionHost } from "../../raster/occlusion-pass.js";
import { Marks } from "../../util/marks.js";
import type { OccluderUse, OcclusionStage } from "../cull/occlusion-stage.js";
import { ANYWHERE, type PortalViews } from "../cull/portal-views.js";
import type { WorldOptions } from "../model/descriptions.js";
import { NONE } from "../model/handle-list.js";
import type { PortalRecord } from "../model/records.js";
import type { Store } from "../model/store.js";

/** Fits occlusion into the culling of one view: placed occluders before the portals, and surfaces after them. */
export class ViewOcclusion implements OcclusionStage, OcclusionHost {
  readonly occluders = new OccluderStore();
  /** Null until there is an occluder, as its buffers are large. */
  pass: OcclusionPass | null = null;
  /** Whether the buffer is that of the view last culled. */
  isActive = false;
  maxPlaced = 32;

  private usesSurfaces = false;
  private seesAnywhere = false;
  private readonly rooms = new Marks();
  private readonly asked = new Marks();
  private readonly confirmed = new Marks();
  private readonly box = new Float64Array(6);

  constructor(
    private readonly store: Store,
    private readonly view: View,
    private readonly options: WorldOptions,
  ) {}

  get occludersDrawn(): number {
    return this.isActive ? this.pass!.occludersDrawn : 0;
  }

  begin(use: OccluderUse): void {
    const { occluders } = this;
    this.usesSurfaces = use === "all" && occluders.surfaces.size > 0;
    this.isActive = use !== "none" && this.view.isUsable && (this.usesSurfaces || occluders.placed.size > 0);
    if (!this.isActive) return;
    this.pass ??= new OcclusionPass(this.createBuffer(), occluders, this.view, this);
    this.pass.maxPlaced = this.maxPlaced;
    this.pass.begin();
    this.pass.drawPlaced();
  }

  /** Draws the surfaces of the rooms that a walk has reached. */
  finish(portalViews: PortalViews): void {
    const { store, rooms, box } = this;
    if (!this.isActive) return;
    rooms.reset(store.rooms.items.length);
    this.seesAnywhere = false;
    clearBox(box, 0);
    for (let portalView = 0; portalView < portalViews.count; portalView++) {
      const room = portalViews.room[portalView];
      if (portalViews.closed[portalView] || isRegionEmpty(portalViews.region, portalView * REGION_SIZE))
        continue;
      if (room === ANYWHERE) this.seesAnywhere = true;
      else if (rooms.add(room)) encloseBox(box, 0, store.reach.bounds, room * 6);
    }
    for (let k = 0; this.seesAnywhere && k < 6; k++) box[k] = k < 3 ? -Infinity : Infinity;
    if (this.usesSurfaces) {
      this.asked.reset(store.objects.extent);
      this.confirmed.reset(store.objects.extent);
      this.pass!.drawSurfaces(box);
    }
    this.isActive = this.usesSurfaces || this.pass!.buffer.faceCount > 0;
  }

  hidesBox(boxes: Boxes, at: number): boolean {
    return this.isActive && this.pass!.boxes.hides(boxes, at);
  }

  hidesObject(object: number): boolean {
    return this.pass!.hidesObject(object, this.store.objects.bounds);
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

  isSurfaceTrue(object: number): boolean {
    if (!this.usesSurfaces) return false;
    if (this.asked.add(object) && (this.options.confirmSurface?.(object) ?? true)) this.confirmed.add(object);
    return this.confirmed.has(object);
  }

  readDepths(width: number, height: number): Float32Array {
    return this.isActive
      ? this.pass!.sampleDepths(width, height)
      : new Float32Array(width * height).fill(Infinity);
  }

  private createBuffer(): DepthBuffer {
    return (this.options.useWebAssembly === false ? null : SimdBuffer.create()) ?? new ScriptBuffer();
  }
}
