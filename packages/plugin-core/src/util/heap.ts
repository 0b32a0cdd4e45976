import { grown } from "./int-list.js";

/** A binary min-heap of integers, with floating-point keys. */
export class Heap {
  size = 0;
  /** Set this before `push`: V8 would allocate a floating-point argument on the heap. */
  readonly key = new Float64Array(1);
  private items = new Int32Array(64);
  private keys = new Float64Array(64);

  push(item: number): void {
    if (this.size === this.items.length) {
      this.items = grown(this.items, this.size * 2);
      this.keys = grown(this.keys, this.size * 2);
    }
    const { items, keys } = this;
    const key = this.key[0];
    let at = this.size++;
    for (; at > 0 && keys[(at - 1) >> 1] > key; at = (at - 1) >> 1) {
      items[at] = items[(at - 1) >> 1];
      keys[at] = keys[(at - 1) >> 1];
    }
    items[at] = item;
    keys[at] = key;
  }

  pop(): number {
    const { items, keys } = this;
    const least = items[0];
    const size = --this.size;
    const key = keys[size];
    let at = 0;
    for (let child = 1; child < size; at = child, child = child * 2 + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      items[at] = items[child];
      keys[at] = keys[child];
    }
    items[at] = items[size];
    keys[at] = key;
    return least;
  }
}
