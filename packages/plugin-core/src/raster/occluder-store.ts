import { Bvh } from "../geometry/bvh.js";
import { copyBox, transformBox } from "../geometry/box.js";
import { grown } from "../util/int-list.js";
import type { OccluderRecord } from "./occluder-record.js";
import { PlacedIndex } from "./placed-index.js";

const scratch = new Float64Array(6);

/** Placed occluders, which may move, and objects' own surfaces, which do not. */
export class OccluderStore {
  readonly placed = new PlacedIndex();
  readonly surfaces = new Map<number, OccluderRecord>();
  /** Per patch: `bounds` has its world-space box, `owners` its surface, and `parts` its index in that surface. */
  bounds = new Float64Array(0);
  readonly owners: (OccluderRecord | null)[] = [];
  parts = new Int32Array(0);
  readonly index = new Bvh(this);
  private readonly free: number[] = [];
  private emptied = 0;
  private isSorted = true;

  addSurface(surface: OccluderRecord): void {
    const faces = surface.faces!;
    this.removeSurface(surface.handle);
    this.surfaces.set(surface.handle, surface);
    surface.patches = Array.from({ length: faces.patchCount }, (_, part) => {
      const patch = this.free.pop() ?? this.owners.length;
      this.owners[patch] = surface;
      this.parts = grown(this.parts, patch + 1);
      this.parts[patch] = part;
      this.bounds = grown(this.bounds, patch * 6 + 6);
      transformBox(faces.patchBounds, part * 6, surface.transform, scratch);
      copyBox(scratch, 0, this.bounds, patch * 6);
      this.index.add(patch);
      return patch;
    });
    this.isSorted = false;
  }

  removeSurface(object: number): void {
    const surface = this.surfaces.get(object);
    if (!surface) return;
    this.surfaces.delete(object);
    // The patches stay in the BVH with no owner until `sort` compacts it: removing each is a linear search.
    for (const patch of surface.patches) this.owners[patch] = null;
    this.emptied += surface.patches.length;
    this.isSorted = false;
  }

  sort(): void {
    if (this.isSorted) return;
    this.isSorted = true;
    if (this.emptied * 2 > this.index.size) {
      const patches = this.index.toArray();
      this.index.clear();
      for (const patch of patches) {
        if (this.owners[patch]) this.index.add(patch);
        else this.free.push(patch);
      }
      this.emptied = 0;
    }
    this.index.optimize();
  }
}
