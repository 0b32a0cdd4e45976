import { copyBox } from "../geometry/box.js";
import { Bvh, type OrderedVisitor } from "../geometry/bvh.js";
import { DenseSet } from "../util/dense-set.js";
import type { Heap } from "../util/heap.js";
import { grown } from "../util/int-list.js";
import type { OccluderRecord } from "./occluder-record.js";

/** An occluder that has not moved for this many views goes back into the tree. */
const VIEWS_TO_SETTLE = 240;

/** Placed occluders by handle: those that stand still in a tree, and those that have moved lately in a list. */
export class PlacedIndex {
  size = 0;
  readonly records: (OccluderRecord | null)[] = [];
  /** Per handle, its box in the world. */
  bounds = new Float64Array(0);
  /** Asked just before a view draws an occluder; false leaves it out. It may move the occluder first. */
  confirm: (handle: number) => boolean = () => true;

  private readonly still = new Bvh(this);
  private readonly moving = new DenseSet<OccluderRecord>();
  private isSorted = true;

  add(record: OccluderRecord): void {
    this.size++;
    this.records[record.handle] = record;
    this.bounds = grown(this.bounds, record.handle * 6 + 6);
    copyBox(record.bounds, 0, this.bounds, record.handle * 6);
    this.addToTree(record);
  }

  delete(record: OccluderRecord): void {
    this.size--;
    this.records[record.handle] = null;
    this.moving.delete(record);
    this.removeFromTree(record);
  }

  /** For an occluder whose box may have changed. */
  update(record: OccluderRecord): void {
    const { handle, bounds } = record;
    if (this.records[handle] !== record) return;
    let isSame = true;
    for (let k = 0; k < 6; k++) isSame &&= bounds[k] === this.bounds[handle * 6 + k];
    if (isSame) return;
    copyBox(bounds, 0, this.bounds, handle * 6);
    record.viewsAtRest = 0;
    if (this.moving.has(record)) return;
    this.removeFromTree(record);
    this.moving.add(record);
  }

  visitInOrder(visitor: OrderedVisitor, heap: Heap): void {
    const { items } = this.moving;
    heap.size = 0;
    for (let i = items.length - 1; i >= 0; i--) {
      const record = items[i];
      if (++record.viewsAtRest > VIEWS_TO_SETTLE) {
        this.moving.delete(record);
        this.addToTree(record);
      } else if (hasExtent(record) && visitor.rank(this.bounds, record.handle * 6, heap.key)) {
        heap.push(record.handle);
      }
    }
    if (!this.isSorted) this.still.optimize();
    this.isSorted = true;
    this.still.visitInOrder(visitor, heap);
  }

  private addToTree(record: OccluderRecord): void {
    if (hasExtent(record)) this.still.add(record.handle);
    this.isSorted = false;
  }

  private removeFromTree(record: OccluderRecord): void {
    this.still.remove(record.handle);
    this.isSorted = false;
  }
}

/** The box of an occluder with no faces or spheres is not made of numbers, and would spoil every box above it in the tree. */
function hasExtent({ bounds }: OccluderRecord): boolean {
  return bounds[0] <= bounds[3];
}
