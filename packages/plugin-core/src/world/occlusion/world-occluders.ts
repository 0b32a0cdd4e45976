import { transformBox } from "../../geometry/box.js";
import { identity, type Mat4 } from "../../geometry/matrix.js";
import { allUsable, cross, dot, length, vectorAt } from "../../geometry/vector.js";
import { FaceSet, type OccluderFaces } from "../../raster/face-set.js";
import { OccluderRecord } from "../../raster/occluder-record.js";
import type { ObjectEdits } from "../build/object-edits.js";
import { checkBounds, type WorldOptions } from "../model/descriptions.js";
import { ObjectFlag } from "../model/object-table.js";
import { Slots, type Store } from "../model/store.js";
import type { WorldCore } from "../world-core.js";
import { ViewOcclusion } from "./view-occlusion.js";

/** An occluder that is placed by hand, and may move. */
export interface OccluderDescription {
  /** Default: null, none. */
  readonly faces?: OccluderFaces | null;
  /** x, y, z and radius of each sphere. Default: none. */
  readonly spheres?: ArrayLike<number>;
  /** From its own space to the world. It may stretch and mirror. Default: none. */
  readonly transform?: Mat4;
  /** Whether its faces also hide what is seen from behind them. Default: false. */
  readonly twoSided?: boolean;
  /** Default: true. */
  readonly active?: boolean;
}

/** The opaque surface of a still object. */
export interface SurfaceOccluder extends Pick<OccluderDescription, "transform" | "twoSided"> {
  readonly faces: OccluderFaces;
  /** The box, in the faces' space, around all else that the object draws; null if it draws nothing else. */
  readonly rest: ArrayLike<number> | null;
}

const IDENTITY = identity();

/** A world's occluders. */
export class WorldOccluders {
  private readonly slots = new Slots<OccluderRecord>("occluder");

  /** @internal */
  readonly stage: ViewOcclusion;
  /** @internal For an owner whose `confirmSurface` notices that a surface has moved. */
  keepsCarriedSurfaces = false;
  private readonly store: Store;
  private readonly objects: ObjectEdits;

  /** @internal Plugs occlusion into a world. */
  constructor(world: WorldCore, options: WorldOptions) {
    const { store, objects, culler } = world.parts;
    this.store = store;
    this.objects = objects;
    this.stage = culler.occlusion = new ViewOcclusion(store, culler.view, options);
    store.onStaticWithdrawn = (object, isCarried) => {
      store.revision++;
      if (!(isCarried && this.keepsCarriedSurfaces)) this.stage.occluders.surfaces.delete(object);
    };
  }

  create(description: OccluderDescription): number {
    const { handle } = this.slots.create((next) =>
      describe(new OccluderRecord(next), { transform: IDENTITY }),
    );
    try {
      this.update(handle, description);
    } catch (error) {
      this.slots.release(handle);
      throw error;
    }
    this.stage.occluders.placed.add(this.slots.get(handle));
    return handle;
  }

  /** Moving or switching one allocates nothing. */
  update(handle: number, changes: OccluderDescription): void {
    this.stage.occluders.placed.update(describe(this.slots.get(handle), changes));
  }

  remove(handle: number): void {
    this.stage.occluders.placed.delete(this.slots.get(handle));
    this.slots.release(handle);
  }

  /**
   * Lets a still object hide others, and be hidden itself by its faces and not by its box; null undoes that, as moving or
   * removing the object does. There may be any number of these: only those that show are visited.
   */
  setSurface(object: number, surface: SurfaceOccluder | null): void {
    const { occluders } = this.stage;
    this.objects.check(object);
    this.stage.forgetView();
    occluders.surfaces.delete(object);
    if (!surface) return;
    if (this.store.objects.is(object, ObjectFlag.Roaming))
      throw new RangeError("A roaming object cannot have a surface that occludes.");
    if (surface.rest) checkBounds(surface.rest);
    const record = describe(new OccluderRecord(object), {
      ...surface,
      transform: surface.transform ?? IDENTITY,
    });
    if (isSquashed(record.transform)) return;
    record.rest = surface.rest && Float64Array.from(surface.rest);
    if (record.rest) transformBox(record.rest, 0, record.transform, record.rest);
    occluders.surfaces.set(object, record);
  }
}

function describe(record: OccluderRecord, changes: OccluderDescription): OccluderRecord {
  const {
    faces,
    spheres,
    transform = record.transform,
    twoSided = record.twoSided,
    active = record.active,
  } = changes;
  if (transform.length !== 16 || !allUsable(transform))
    throw new RangeError("A transform is 16 finite numbers.");
  if (spheres) checkSpheres(spheres);
  if (faces !== undefined) record.faces = faces && FaceSet.of(faces);
  if (spheres) record.spheres = Float64Array.from(spheres);
  record.twoSided = twoSided;
  record.active = active;
  record.place(transform);
  return record;
}

/** Whether a transform flattens space, so that there is no telling which way a face is turned. */
function isSquashed(m: Float64Array): boolean {
  const [x, y, z] = [0, 4, 8].map((at) => vectorAt(m, at));
  return Math.abs(dot(cross(x, y), z)) <= 1e-6 * length(x) * length(y) * length(z);
}

function checkSpheres(spheres: ArrayLike<number>): void {
  if (
    spheres.length % 4 !== 0 ||
    !allUsable(spheres) ||
    Array.from(spheres).some((value, i) => i % 4 === 3 && value < 0)
  )
    throw new RangeError("A sphere is four finite numbers: x, y, z and a radius that is not negative.");
}
