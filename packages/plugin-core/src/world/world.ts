import type { Mat4 } from "../geometry/matrix.js";
import type { ViewOptions } from "./cull/culler.js";
import { explainObject, traceView, type ObjectExplanation, type ViewTrace } from "./explain-view.js";
import { checkRange, type WorldOptions } from "./model/descriptions.js";
import { WorldOccluders } from "./occlusion/world-occluders.js";
import { WorldPvs } from "./pvs/world-pvs.js";
import { WorldCore } from "./world-core.js";

/**
 * Rooms, portals and objects by handle, culled from a view-projection matrix, with no engine.
 * Changes are cheap to make; they are worked out together at the next query or `commit`.
 */
export class World extends WorldCore {
  /** Which rooms can be seen from which. */
  readonly pvs: WorldPvs;
  readonly occluders: WorldOccluders;

  constructor(options: WorldOptions = {}) {
    super(options);
    this.pvs = new WorldPvs(this);
    this.occluders = new WorldOccluders(this, options);
  }

  /** How many placed occluders a view may draw, largest first. Default: 32. */
  get maxOccluders(): number {
    return this.occluders.stage.maxPlaced;
  }

  set maxOccluders(count: number) {
    checkRange("maxOccluders", count, 0);
    this.occluders.stage.maxPlaced = count;
  }

  /** Culls, and records what became of each portal. */
  trace(viewProjection: Mat4, options?: ViewOptions): ViewTrace {
    return traceView(this, viewProjection, options);
  }

  /** Culls, and says why one object is drawn or not. */
  explain(object: number, viewProjection: Mat4, options?: ViewOptions): ObjectExplanation {
    return explainObject(this, object, viewProjection, options);
  }

  /** The occluders of the view last culled, row by row from the top: a depth that grows with distance, or infinity for none. */
  readDepths(width: number, height: number): Float32Array {
    return this.occluders.stage.readDepths(width, height);
  }
}
