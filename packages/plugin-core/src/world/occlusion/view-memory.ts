import type { Bvh } from "../../geometry/bvh.js";
import type { View } from "../../geometry/view.js";
import { IntList } from "../../util/int-list.js";
import { Marks } from "../../util/marks.js";

/** What the depth buffer was filled for, and what it was found to hide, so that a still view need not do that again. */
export class ViewMemory {
  /** Of the store; -1 if nothing may be used again. */
  revision = -1;
  /** The objects whose surfaces were checked, and those of them that passed. */
  readonly checked = new IntList();
  readonly isChecked = new Marks();
  readonly isTrusted = new Marks();
  /** The static objects that were tested, and those of them that were hidden. */
  readonly isTested = new Marks();
  readonly isHidden = new Marks();
  /** The tree that was walked over the whole screen, what was found in it, and about how many were passed over. */
  tree: Bvh | null = null;
  readonly found = new IntList();
  skipped = 0;
  private readonly planes = new Float64Array(24);

  isFor({ frustum: { planes } }: View, revision: number): boolean {
    let isSame = revision === this.revision;
    for (let i = 0; isSame && i < planes.length; i++) isSame = planes[i] === this.planes[i];
    return isSame;
  }

  reset({ frustum }: View, revision: number, objectExtent: number): void {
    this.planes.set(frustum.planes);
    this.revision = revision;
    this.tree = null;
    this.checked.length = 0;
    this.isChecked.reset(objectExtent);
    this.isTrusted.reset(objectExtent);
    this.isTested.reset(objectExtent);
    this.isHidden.reset(objectExtent);
  }
}
