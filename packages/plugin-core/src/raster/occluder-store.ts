import { Bvh } from "../geometry/bvh.js";
import { clearBox, copyBox, encloseBox, transformBox } from "../geometry/box.js";
import { grown } from "../util/int-list.js";
import type { Mat4 } from "../geometry/matrix.js";
import { allocate } from "../util/pool.js";
import type { FaceSet } from "./face-set.js";
import { PlacedIndex } from "./placed-index.js";

const scratch = new Float64Array(6);
const NO_SPHERES = new Float64Array(0);

/** Faces or spheres, and where they stand. */
export class OccluderRecord {
  faces: FaceSet | null = null;
  /** x, y, z and radius of each. */
  spheres: Float64Array = NO_SPHERES;
  twoSided = false;
  active = true;
  /** For a placed occluder: how many views have been drawn since it last moved. */
  viewsAtRest = 0;
  readonly transform = allocate(16);
  /** In the world. */
  readonly bounds = allocate(6);
  /** For an object's own surface: the box in the world around what the faces leave out, or null for nothing. */
  rest: Float64Array | null = null;
  /** For an object's own surface: its patches' numbers in the store. */
  patches: number[] = [];

  /** The handle is that of the occluder, or of the object whose surface it is. */
  constructor(readonly handle: number) {}

  place(transform: Mat4): void {
    const { bounds, spheres } = this;
    for (let i = 0; i < 16; i++) this.transform[i] = transform[i];
    if (this.faces) copyBox(this.faces.bounds, 0, bounds, 0);
    else clearBox(bounds, 0);
    for (let at = 0; at < spheres.length; at += 4) {
      for (let k = 0; k < 6; k++) scratch[k] = spheres[at + (k % 3)] + spheres[at + 3] * (k < 3 ? -1 : 1);
      encloseBox(bounds, 0, scratch, 0);
    }
    transformBox(bounds, 0, this.transform, bounds);
  }
}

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
