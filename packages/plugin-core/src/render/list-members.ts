import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

/** Entries compared on each use, in turn, to notice one that was overwritten in place. */
const ENTRIES_CHECKED = 4;

const known = new WeakMap<readonly AbstractMesh[], ListMembers>();

/** A long render list as a set, so that a pass need not walk all of it on every frame. */
export class ListMembers {
  /** Those that are not in their scene, of which culling knows nothing. */
  readonly strangers: AbstractMesh[];
  private readonly members: Set<AbstractMesh>;
  private readonly length: number;
  private readonly last: AbstractMesh | undefined;
  private cursor = 0;

  private constructor(list: readonly AbstractMesh[], isInScene: (mesh: AbstractMesh) => boolean) {
    this.members = new Set(list);
    this.length = list.length;
    this.last = list.at(-1);
    this.strangers = list.filter((mesh) => mesh && !isInScene(mesh));
  }

  static of(list: readonly AbstractMesh[], isInScene: (mesh: AbstractMesh) => boolean): ListMembers {
    let members = known.get(list);
    if (!members?.matches(list)) known.set(list, (members = new ListMembers(list, isInScene)));
    return members;
  }

  has(mesh: AbstractMesh): boolean {
    return this.members.has(mesh);
  }

  private matches(list: readonly AbstractMesh[]): boolean {
    if (list.length !== this.length) return false;
    if (list.length === 0) return true;
    for (let n = 0; n < ENTRIES_CHECKED; n++) {
      if (!this.members.has(list[(this.cursor = (this.cursor + 1) % list.length)])) return false;
    }
    return list[list.length - 1] === this.last;
  }
}
