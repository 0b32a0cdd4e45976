import { Bvh } from "./bvh.js";
import { clearBox, enclosePoint, transformBox, type Volume, type Boxes } from "./box.js";
import type { IntList } from "../util/int-list.js";
import { determinant, identity, type Mat4 } from "./matrix.js";
import { pooled } from "../util/pool.js";

/** The triangles of an object. The arrays are read, never changed. */
export interface Surface {
  /** x, y and z of each vertex. */
  readonly positions: ArrayLike<number>;
  /** Three vertices for each triangle. Without them, the vertices are taken in order. */
  readonly indices?: ArrayLike<number> | null;
  /** From the positions' space to the world. Default: none. */
  readonly transform?: Mat4;
  /** Whether the front of triangle abc lies against (b - a) × (c - a), before `transform`. Default: false. */
  readonly reversed?: boolean;
  /** Whether backs are drawn too. Default: false. */
  readonly twoSided?: boolean;
  /** Whether the object is not drawn just now, so that it is no wall of its room. Default: false. */
  readonly hidden?: boolean;
}

/** A surface whose parts may have different materials. */
export interface MixedSurface extends Surface {
  /** Whether every back is drawn, where `twoSided` may mean only some. Default: `twoSided`. */
  readonly drawsAllBacks?: boolean;
}

/** Neighbours in an index buffer are mostly neighbours in space, so runs of them make good leaves unsorted. */
const RUN_LENGTH = 4;

const IDENTITY = identity();
const movedBox = new Float64Array(6);
const vertex = new Float64Array(3);

/** Vertex data made ready for searching, which copies of one mesh share. It copies only what is not in typed arrays. */
export class TriangleData {
  readonly count: number;
  readonly positions: Float32Array;
  readonly indices: Uint16Array | Uint32Array | null;
  private runIndex: Bvh | null = null;

  constructor(readonly source: Pick<Surface, "positions" | "indices">) {
    const { positions, indices } = source;
    this.positions = positions instanceof Float32Array ? positions : new Float32Array(positions);
    const typed = indices instanceof Uint16Array || indices instanceof Uint32Array;
    this.indices = !indices?.length ? null : typed ? indices : new Uint32Array(indices);
    this.count = Math.floor((this.indices?.length ?? positions.length / 3) / 3);
  }

  get runs(): Bvh {
    return (this.runIndex ??= this.indexRuns());
  }

  private indexRuns(): Bvh {
    const { positions, indices, count } = this;
    const bounds = new Float64Array(Math.ceil(count / RUN_LENGTH) * 6);
    const runs = new Bvh({ bounds });
    for (let run = 0; run * RUN_LENGTH < count; run++) {
      clearBox(bounds, run * 6);
      for (let slot = run * RUN_LENGTH * 3; slot < Math.min((run + 1) * RUN_LENGTH, count) * 3; slot++) {
        for (let k = 0; k < 3; k++) vertex[k] = positions[(indices ? indices[slot] : slot) * 3 + k];
        enclosePoint(bounds, run * 6, vertex, 0);
      }
      runs.add(run);
    }
    runs.optimize();
    return runs;
  }
}

/** A surface that can be searched by volume. */
export class TriangleMesh implements Volume {
  readonly count: number;
  readonly transform: Float64Array;
  readonly twoSided: boolean;
  readonly drawsAllBacks: boolean;
  readonly hidden: boolean;
  private readonly reversed: boolean;
  private queryVolume: Volume | null = null;

  constructor(
    surface: MixedSurface,
    readonly data = new TriangleData(surface),
  ) {
    const { transform = IDENTITY, reversed = false, twoSided = false, hidden = false } = surface;
    this.count = data.count;
    this.transform = pooled(transform);
    this.reversed = reversed !== determinant(transform) < 0;
    this.twoSided = twoSided;
    this.drawsAllBacks = surface.drawsAllBacks ?? twoSided;
    this.hidden = hidden;
  }

  /** Replaces `out` with the triangles that a volume in world space may touch. */
  collect(volume: Volume, out: IntList): void {
    out.length = 0;
    if (this.count <= RUN_LENGTH * 4) {
      for (let triangle = 0; triangle < this.count; triangle++) out.push(triangle);
      return;
    }
    this.queryVolume = volume;
    this.data.runs.collect(this, out);
    for (let i = out.length - 1; i >= 0; i--) {
      const first = (out.data[i] *= RUN_LENGTH);
      const end = Math.min(first + RUN_LENGTH, this.count);
      for (let triangle = first + 1; triangle < end; triangle++) out.push(triangle);
    }
  }

  /** Tests a box in the mesh's own space against the volume given to `collect`. */
  touches(boxes: Boxes, at: number): boolean {
    transformBox(boxes, at, this.transform, movedBox);
    return this.queryVolume!.touches(movedBox, 0);
  }

  /**
   * Writes a triangle's corners under `m`, which is `transform` or a rotation of it. Its right-hand normal is
   * its front.
   */
  read(triangle: number, m: Float64Array, out: Float64Array): void {
    const { positions, indices } = this.data;
    for (let corner = 0; corner < 3; corner++) {
      const slot = triangle * 3 + (this.reversed ? 2 - corner : corner);
      const at = (indices ? indices[slot] : slot) * 3;
      const x = positions[at];
      const y = positions[at + 1];
      const z = positions[at + 2];
      out[corner * 3] = x * m[0] + y * m[4] + z * m[8] + m[12];
      out[corner * 3 + 1] = x * m[1] + y * m[5] + z * m[9] + m[13];
      out[corner * 3 + 2] = x * m[2] + y * m[6] + z * m[10] + m[14];
    }
  }
}
