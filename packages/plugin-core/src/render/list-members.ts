import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { DenseSet } from "../util/dense-set.js";
import type { CandidateList } from "./candidate-list.js";

/** A list up to this long is walked, which needs no set and misses no change. Of a longer one, this many are checked in each frame. */
export const MAX_WALKED = 256;
/** Past this many insertions and removals between two uses, comparing every entry is faster. */
const MAX_EDITS = 64;

const known = new WeakMap<readonly AbstractMesh[], ListMembers>();

/** A long render list as a set that follows its changes, so that a pass need not walk all of it on every frame. */
export class ListMembers {
  /** Those that were not in their scene when they were last checked, of which culling knows nothing. */
  readonly strangers = new DenseSet<AbstractMesh>();
  /** How often each mesh is in `copy`. */
  private readonly counts = new Map<AbstractMesh, number>();
  private readonly copy: AbstractMesh[] = [];
  private isInScene!: CandidateList["isKnown"];
  private cursor = 0;
  private checkedAt = -1;

  private constructor(private readonly list: readonly AbstractMesh[]) {}

  static of(list: readonly AbstractMesh[], isInScene: CandidateList["isKnown"], frame: number): ListMembers {
    let members = known.get(list);
    if (!members) known.set(list, (members = new ListMembers(list)));
    members.isInScene = isInScene;
    members.followEdits();
    if (members.checkedAt !== frame) members.checkSome();
    members.checkedAt = frame;
    return members;
  }

  readonly has = (mesh: AbstractMesh): boolean => this.counts.has(mesh);

  /** An insertion or a removal shifts every entry after it, so a binary search finds it. */
  private followEdits(): void {
    const { list, copy } = this;
    for (let edits = 0; edits < MAX_EDITS; edits++) {
      let high = Math.min(list.length, copy.length) - 1;
      if (high < 0 || list[high] === copy[high]) return this.copyFrom(high + 1);
      for (let low = 0; low < high;) {
        const middle = (low + high) >> 1;
        if (list[middle] === copy[middle]) low = middle + 1;
        else high = middle;
      }
      if (this.has(list[high])) {
        this.count(copy.splice(high, 1)[0], -1);
      } else {
        copy.splice(high, 0, list[high]);
        this.count(list[high], 1);
      }
    }
    this.copyFrom(0);
  }

  /** An entry that was overwritten shifts nothing, and nor does a mesh that left the scene. */
  private checkSome(): void {
    const { list, copy } = this;
    for (let n = 0; n < MAX_WALKED && n < list.length; n++) {
      const at = (this.cursor = (this.cursor + 1) % list.length);
      if (list[at] !== copy[at]) this.copyFrom(0);
      if (copy[at] && !this.isInScene(copy[at])) this.strangers.add(copy[at]);
    }
  }

  private copyFrom(first: number): void {
    const { list, copy } = this;
    while (copy.length > list.length) this.count(copy.pop(), -1);
    for (let i = first; i < list.length; i++) {
      if (i < copy.length && copy[i] === list[i]) continue;
      this.count(copy[i], -1);
      this.count((copy[i] = list[i]), 1);
    }
  }

  private count(mesh: AbstractMesh | undefined, change: number): void {
    if (!mesh) return;
    const count = (this.counts.get(mesh) ?? 0) + change;
    if (count > 0) this.counts.set(mesh, count);
    else this.counts.delete(mesh);
    if (count > 0 && !this.isInScene(mesh)) this.strangers.add(mesh);
    else this.strangers.delete(mesh);
  }
}
