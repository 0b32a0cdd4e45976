import { Bvh } from "../../geometry/bvh.js";
import { grown } from "../../util/int-list.js";
import { ObjectFlag } from "../model/object-table.js";
import type { Store } from "../model/store.js";

/** One tree of all static objects, whatever their rooms. It catches up with the store only when it is used. */
export class StaticIndex {
  private readonly all: Bvh;
  private isListed = new Uint8Array(0);
  private revision = -1;

  constructor(private readonly store: Store) {
    this.all = new Bvh(store.objects);
  }

  get tree(): Bvh {
    const { all } = this;
    const { objects, outside, revision, roomIndex } = this.store;
    if (roomIndex.size === 0) return outside.statics;
    if (revision === this.revision) return all;
    this.revision = revision;
    this.isListed = grown(this.isListed, objects.extent);
    for (let object = 0; object < objects.extent; object++) {
      const isStatic = Number(
        objects.is(object, ObjectFlag.Alive) && !objects.is(object, ObjectFlag.Roaming),
      );
      if (isStatic > this.isListed[object]) all.add(object);
      if (isStatic < this.isListed[object]) all.remove(object);
      this.isListed[object] = isStatic;
    }
    all.refit();
    all.optimize();
    return all;
  }
}
