import { boxHoldsPoint, transformBox, type Boxes, type Volume } from "../geometry/box.js";
import { ITEMS_END, ITEMS_START, SKIP, type Bvh, type OrderedVisitor } from "../geometry/bvh.js";
import type { View } from "../geometry/view.js";
import { Heap } from "../util/heap.js";
import { grown, IntList } from "../util/int-list.js";
import { Marks } from "../util/marks.js";
import type { BoxTester } from "./box-tester.js";
import type { DepthBuffer } from "./buffer/depth-buffer.js";
import { HIDDEN, UNSURE } from "./buffer/layout.js";
import type { OccluderRasterizer } from "./occluder-rasterizer.js";
import type { OccluderRecord } from "./occluder-record.js";
import { rankByDistance } from "./screen-size.js";

/** What a walk asks of its owner. */
export interface SurfaceHost {
  readonly objects: { readonly bounds: Boxes; readonly extent: number };
  /** An object's surface, if it has one and is still drawn just as that says. */
  trustedSurfaceOf(object: number): OccluderRecord | undefined;
}

/** The work after which a view draws no more occluders, which bounds its time. The most useful come first. */
export const DRAWING_BUDGET = 120_000;
/** With many objects there is more to gain, so each adds to the budget, up to a limit. */
const BUDGET_PER_OBJECT = 48;
const LARGEST_BUDGET = 600_000;
/** The most faces of one part that are tested. A larger part, which the budget left undrawn, counts as visible. */
const MAX_FACES_TESTED = 192;
const END = -1;

/**
 * Finds the objects that may show, nearest first, and draws their surfaces on the way. It never enters a node that is
 * already hidden, in the tree of objects or in the tree of one object's faces. A *part* is a node of the latter.
 */
export class SurfaceWalk implements OrderedVisitor {
  patchesDrawn = 0;

  /** It holds an object as itself, and a part as its number plus the extent of the objects. */
  private readonly heap = new Heap();
  private readonly box = new Float64Array(6);
  private readonly entered = new Marks();
  private readonly partObjects = new IntList();
  private readonly partNodes = new IntList();
  /** The parts of each object that were not hidden when they were reached, as a linked list. */
  private readonly nextParts = new IntList();
  private firstParts = new Int32Array(0);
  private lastParts = new Int32Array(0);
  /** The work of the buffer after which no more is drawn, and that after which only the coarse box test is used. */
  private drawingLimit = 0;
  private testingLimit = 0;
  private objectsHidden = 0;
  private volume!: Volume;
  private found!: IntList;

  constructor(
    private readonly buffer: DepthBuffer,
    private readonly boxes: BoxTester,
    private readonly rasterizer: OccluderRasterizer,
    private readonly view: View,
    private readonly host: SurfaceHost,
  ) {}

  begin(): void {
    const { extent } = this.host.objects;
    this.entered.reset(extent);
    this.firstParts = grown(this.firstParts, extent);
    this.lastParts = grown(this.lastParts, extent);
    this.partObjects.length = this.partNodes.length = this.nextParts.length = 0;
    this.patchesDrawn = 0;
  }

  renewBudget(): void {
    const budget = Math.min(DRAWING_BUDGET + this.host.objects.extent * BUDGET_PER_OBJECT, LARGEST_BUDGET);
    this.drawingLimit = this.buffer.work + budget;
    this.testingLimit = this.drawingLimit + budget;
  }

  /** Appends the objects of a tree that touch a volume, and are not hidden by what has been drawn before them. Returns about how many were. */
  collect(tree: Bvh, volume: Volume, found: IntList): number {
    this.objectsHidden = 0;
    this.volume = volume;
    this.found = found;
    tree.visitInOrder(this, this.heap);
    return this.objectsHidden;
  }

  /** Whether nothing of an object shows: by its own faces if the walk drew some, or else by its box. */
  hidesObject(object: number): boolean {
    const { boxes, rasterizer, host } = this;
    const surface = this.entered.has(object) ? host.trustedSurfaceOf(object) : undefined;
    if (!surface || this.buffer.work > this.testingLimit)
      return this.hidesBox(host.objects.bounds, object * 6);
    if (boxes.testBoxCoarse(host.objects.bounds, object * 6) === HIDDEN) return true;
    rasterizer.bind(surface);
    if (!this.hidesParts(surface, true) || (surface.twoSided && !this.hidesParts(surface, false)))
      return false;
    return !surface.rest || boxes.hides(surface.rest, 0);
  }

  rank(boxes: Boxes, at: number, key: Float64Array): boolean {
    if (!this.volume.touches(boxes, at)) return false;
    rankByDistance(this.view, boxes, at, key);
    return true;
  }

  enter(boxes: Boxes, at: number, members: number): boolean {
    if (!this.hidesBox(boxes, at)) return true;
    this.objectsHidden += members;
    return false;
  }

  visit(item: number): void {
    const { host, box } = this;
    const { bounds, extent } = host.objects;
    if (item >= extent) {
      const surface = host.trustedSurfaceOf(this.partObjects.data[item - extent])!;
      transformBox(surface.faces!.nodeBounds, this.partNodes.data[item - extent] * 6, surface.transform, box);
      if (!this.hidesBox(box, 0)) this.open(surface, item - extent);
    } else if (this.entered.has(item)) {
      this.found.push(item);
    } else if (this.enter(bounds, item * 6, 1)) {
      this.entered.add(item);
      this.found.push(item);
      this.firstParts[item] = END;
      const surface = host.trustedSurfaceOf(item);
      if (surface) this.open(surface, this.addPart(item, 0));
    }
  }

  private open(surface: OccluderRecord, part: number): void {
    const { box, heap, rasterizer, view } = this;
    const { handle: object, transform } = surface;
    const faces = surface.faces!;
    const node = this.partNodes.data[part];
    const canDraw = this.buffer.work < this.drawingLimit;
    if (canDraw && !faces.isPatch(node)) {
      const { nodeLinks } = faces;
      for (let child = node + 1; child < nodeLinks[node * 3 + SKIP]; child = nodeLinks[child * 3 + SKIP]) {
        transformBox(faces.nodeBounds, child * 6, transform, box);
        // Another portal may show more of the object than this volume does.
        if (!view.frustum.touches(box, 0)) continue;
        rankByDistance(view, box, 0, heap.key);
        heap.push(this.host.objects.extent + this.addPart(object, child));
      }
      return;
    }
    if (this.firstParts[object] === END) this.firstParts[object] = part;
    else this.nextParts.data[this.lastParts[object]] = part;
    this.lastParts[object] = part;
    if (!canDraw) return;
    rasterizer.bind(surface);
    // Leaving out the back of a solid halves the work. If it is not closed after all, it only hides less.
    rasterizer.drawFaces(
      surface,
      node,
      !faces.seemsClosed || boxHoldsPoint(surface.bounds, 0, view.origin, 0),
    );
    this.patchesDrawn++;
  }

  private addPart(object: number, node: number): number {
    this.partObjects.push(object);
    this.partNodes.push(node);
    this.nextParts.push(END);
    return this.partNodes.length - 1;
  }

  private hidesParts(surface: OccluderRecord, areFacing: boolean): boolean {
    const { nodeLinks } = surface.faces!;
    for (let part = this.firstParts[surface.handle]; part !== END; part = this.nextParts.data[part]) {
      const node = this.partNodes.data[part];
      if (nodeLinks[node * 3 + ITEMS_END] - nodeLinks[node * 3 + ITEMS_START] > MAX_FACES_TESTED)
        return false;
      if (!this.rasterizer.hidesFaces(surface, node, areFacing)) return false;
    }
    return true;
  }

  private hidesBox(boxes: Boxes, at: number): boolean {
    const coarse = this.boxes.testBoxCoarse(boxes, at);
    if (coarse !== UNSURE || this.buffer.work > this.testingLimit) return coarse === HIDDEN;
    return this.boxes.hidesFrontFaces(boxes, at);
  }
}
