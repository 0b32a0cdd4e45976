import type { OrderedVisitor } from "../geometry/bvh.js";
import { transformBox } from "../geometry/box.js";
import { Heap } from "../util/heap.js";
import type { View } from "../geometry/view.js";
import { BoxTester } from "./box-tester.js";
import type { DepthBuffer } from "./buffer/depth-buffer.js";
import { COLUMNS, ROWS } from "./buffer/layout.js";
import type { OccluderRecord } from "./occluder-record.js";
import type { OccluderStore } from "./occluder-store.js";
import { OccluderRasterizer } from "./occluder-rasterizer.js";
import { rankByLargestInside, rankByScreenSize } from "./screen-size.js";
import { DRAWING_BUDGET, SurfaceWalk, type SurfaceHost } from "./surface-walk.js";

/** Fills the depth buffer for one view, and answers what it hides. */
export class OcclusionPass {
  readonly boxes: BoxTester;
  readonly surfaces: SurfaceWalk;
  /** How many placed occluders a view may draw. */
  maxPlaced = 0;
  /** Placed occluders drawn in the last view. */
  placedDrawn = 0;

  private readonly rasterizer: OccluderRasterizer;
  private readonly heap = new Heap();
  private readonly box = new Float64Array(6);

  private readonly placedVisitor: OrderedVisitor = {
    rank: (boxes, at, key) => {
      if (!this.view.frustum.touches(boxes, at)) return false;
      if (boxes === this.store.placed.bounds) rankByScreenSize(this.view.eye, boxes, at, key);
      else rankByLargestInside(this.view.eye, boxes, at, key);
      return true;
    },
    enter: (boxes, at) => this.canDrawPlaced() && !this.boxes.hides(boxes, at),
    visit: (handle) => this.visitPlaced(handle),
  };

  constructor(
    readonly buffer: DepthBuffer,
    private readonly store: OccluderStore,
    private readonly view: View,
    host: SurfaceHost,
  ) {
    this.boxes = new BoxTester(this.buffer, view);
    this.rasterizer = new OccluderRasterizer(this.buffer, view);
    this.surfaces = new SurfaceWalk(buffer, this.boxes, this.rasterizer, view, host);
  }

  begin(): void {
    this.buffer.projection.setView(this.view);
    this.buffer.clear();
    this.placedDrawn = 0;
    this.surfaces.begin();
  }

  /** Draws the placed occluders that look largest. One that is already hidden does not count towards `maxPlaced`. */
  drawPlaced(): void {
    this.store.placed.visitInOrder(this.placedVisitor, this.heap);
  }

  /** Row by row from the top. */
  sampleDepths(width: number, height: number): Float32Array {
    return new Float32Array(width * height).map((_, pixel) =>
      this.buffer.depthAt(
        (((pixel % width) + 0.5) / width) * COLUMNS,
        (1 - (Math.floor(pixel / width) + 0.5) / height) * ROWS,
      ),
    );
  }

  private canDrawPlaced(): boolean {
    return this.placedDrawn < this.maxPlaced && this.buffer.work < DRAWING_BUDGET;
  }

  private visitPlaced(handle: number): void {
    const { placed } = this.store;
    const occluder = placed.records[handle]!;
    if (!this.canDrawPlaced() || !occluder.active || !placed.confirm(handle)) return;
    // Confirming it may have moved it.
    if (!this.view.frustum.touches(occluder.bounds, 0)) return;
    if (this.boxes.hides(occluder.bounds, 0) || this.rasterizer.holdsEye(occluder)) return;
    const before = this.buffer.faceCount;
    this.drawOccluder(occluder);
    if (this.buffer.faceCount > before) this.placedDrawn++;
  }

  private drawOccluder(occluder: OccluderRecord): void {
    const { rasterizer, box, buffer } = this;
    const { faces, spheres, transform } = occluder;
    rasterizer.bind(occluder);
    for (let at = 0; at < spheres.length && buffer.work < DRAWING_BUDGET; at += 4)
      rasterizer.drawSphere(occluder, at);
    for (let node = 0; faces && node < faces.nodeCount && buffer.work < DRAWING_BUDGET; node++) {
      if (!faces.isPatch(node)) continue;
      transformBox(faces.nodeBounds, node * 6, transform, box);
      if (this.view.frustum.touches(box, 0)) rasterizer.drawFaces(occluder, node);
    }
  }
}
