import type { OrderedVisitor } from "../geometry/bvh.js";
import { boxesOverlap, transformBox, type Boxes } from "../geometry/box.js";
import { Heap } from "../util/heap.js";
import type { View } from "../geometry/view.js";
import { BoxTester } from "./box-tester.js";
import type { DepthBuffer } from "./buffer/depth-buffer.js";
import { COLUMNS, HIDDEN, ROWS, UNSURE } from "./buffer/layout.js";
import type { OccluderRecord } from "./occluder-record.js";
import type { OccluderStore } from "./occluder-store.js";
import { OccluderRasterizer } from "./occluder-rasterizer.js";
import { rankByLargestInside, rankByScreenSize } from "./screen-size.js";

/** What a pass asks of its owner. */
export interface OcclusionHost {
  /** False if the portal walk has already shown that an object is not visible. */
  isInReachedRoom(object: number): boolean;
  /** Whether the object is still drawn just as its surface says. */
  isSurfaceTrue(object: number): boolean;
}

/** The work after which a view draws no more occluders, which bounds its time. The most useful come first. */
const DRAWING_BUDGET = 120_000;
/** The work after which a view uses only the coarse box test. */
const TESTING_BUDGET = 240_000;
/** A surface with more patches than this is tested by its box alone. */
const MAX_PATCHES_TESTED = 16;

/** Fills the depth buffer for one view, and answers what it hides. */
export class OcclusionPass implements OrderedVisitor {
  readonly boxes: BoxTester;
  /** How many placed occluders a view may draw. */
  maxPlaced = 0;
  /** Placed occluders, and patches of surfaces, drawn in the last view. */
  occludersDrawn = 0;

  private readonly rasterizer: OccluderRasterizer;
  private readonly heap = new Heap();
  private readonly box = new Float64Array(6);
  /** No surface outside this box is drawn. */
  private within: Float64Array = this.box;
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
    private readonly host: OcclusionHost,
  ) {
    this.boxes = new BoxTester(this.buffer, view);
    this.rasterizer = new OccluderRasterizer(this.buffer, view);
  }

  begin(): void {
    this.buffer.projection.setView(this.view);
    this.buffer.clear();
    this.occludersDrawn = 0;
  }

  /** Draws the placed occluders that look largest. One that is already hidden does not count towards `maxPlaced`. */
  drawPlaced(): void {
    this.store.placed.visitInOrder(this.placedVisitor, this.heap);
  }

  /** Draws objects' own surfaces, nearest first, never entering a part of the tree that is already hidden. */
  drawSurfaces(within: Float64Array): void {
    this.within = within;
    this.store.sort();
    this.heap.size = 0;
    this.store.index.visitInOrder(this, this.heap);
  }

  /** Whether nothing of an object shows: by its own faces if it has some, or else by its box. */
  hidesObject(object: number, bounds: Boxes): boolean {
    const { boxes, rasterizer, store } = this;
    const coarse = boxes.testBoxCoarse(bounds, object * 6);
    if (coarse === HIDDEN || this.buffer.work > TESTING_BUDGET) return coarse === HIDDEN;
    const surface = store.surfaces.get(object);
    if (!surface || surface.patches.length > MAX_PATCHES_TESTED || !this.host.isSurfaceTrue(object))
      return coarse === UNSURE && boxes.hidesFrontFaces(bounds, object * 6);
    if (surface.rest && !boxes.hides(surface.rest, 0)) return false;
    rasterizer.bind(surface);
    for (let patch = 0; patch < surface.patches.length; patch++)
      if (!rasterizer.hidesPatch(surface, patch)) return false;
    return true;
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

  rank(boxes: Boxes, at: number, key: Float64Array): boolean {
    const { eye, origin, frustum, isParallel } = this.view;
    if (!boxesOverlap(this.within, 0, boxes, at) || !frustum.touches(boxes, at)) return false;
    let distance = 0;
    for (let k = 0; k < 3; k++) {
      const gap = Math.max(boxes[at + k] - origin[k], origin[k] - boxes[at + k + 3], 0);
      distance += isParallel ? -eye[k] * boxes[at + (eye[k] > 0 ? k + 3 : k)] : gap * gap;
    }
    key[0] = distance;
    return true;
  }

  enter(boxes: Boxes, at: number): boolean {
    return this.buffer.work < DRAWING_BUDGET && !this.boxes.hides(boxes, at);
  }

  visit(patch: number): void {
    const { store, host } = this;
    const surface = store.owners[patch];
    if (!surface || !host.isInReachedRoom(surface.handle) || !this.enter(store.bounds, patch * 6)) return;
    if (!host.isSurfaceTrue(surface.handle)) return;
    this.rasterizer.bind(surface);
    this.rasterizer.drawPatch(surface, store.parts[patch]);
    this.occludersDrawn++;
  }

  private canDrawPlaced(): boolean {
    return this.occludersDrawn < this.maxPlaced && this.buffer.work < DRAWING_BUDGET;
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
    if (this.buffer.faceCount > before) this.occludersDrawn++;
  }

  private drawOccluder(occluder: OccluderRecord): void {
    const { rasterizer, box, buffer } = this;
    const { faces, spheres, transform } = occluder;
    rasterizer.bind(occluder);
    for (let at = 0; at < spheres.length && buffer.work < DRAWING_BUDGET; at += 4)
      rasterizer.drawSphere(occluder, at);
    for (let patch = 0; faces && patch < faces.patchCount && buffer.work < DRAWING_BUDGET; patch++) {
      transformBox(faces.patchBounds, patch * 6, transform, box);
      if (this.view.frustum.touches(box, 0)) rasterizer.drawPatch(occluder, patch);
    }
  }
}
