import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Vec3 } from "../geometry/vector.js";
import { CameraView } from "../babylon/camera-view.js";
import type { Level } from "../conversion/level.js";
import { explainObject } from "../world/explain-view.js";
import { Lens } from "./lens.js";
import type { Solids } from "./solids.js";
import type { Viewpoint } from "./viewpoints.js";

/** A sight line that ends on a mesh. */
export interface Sight {
  readonly from: Viewpoint;
  readonly direction: Vec3;
  readonly distance: number;
  readonly mesh: AbstractMesh;
}

/** A loss counts if it is about 2×2 pixels of a 640×360 picture. Any less may be a crack between triangles. */
const LEAST_SPREAD = 0.0015;
const CORNERS = [
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
];

/** Asks the culler itself what it would draw, without touching a camera. */
export class CullCheck {
  private readonly view = new CameraView();

  constructor(
    private readonly level: Level,
    private readonly solids: Solids,
  ) {}

  /** The objects drawn for a lens. */
  cull(lens: Lens): Set<number> {
    const { data, length } = this.level.cull(this.options, undefined, lens.viewProjection).objects;
    return new Set(data.subarray(0, length));
  }

  isLost(mesh: AbstractMesh | null, drawn: ReadonlySet<number>): boolean {
    const object = mesh ? this.level.tracker.slots.objectOf(mesh) : -1;
    return object >= 0 && !drawn.has(object);
  }

  /** A camera that sees nothing but a sight line. Any camera that has it at the edge of its view may lose the same. */
  lensAlong({ from, direction }: Sight): Lens {
    return new Lens(from.eye, direction, from.near, 2 * LEAST_SPREAD);
  }

  confirms(sight: Sight): boolean {
    const lens = this.lensAlong(sight);
    const drawn = this.cull(lens);
    return (
      this.isLost(sight.mesh, drawn) &&
      CORNERS.every(([x, y]) => this.isLost(this.solids.cast(lens.eye, lens.through(x / 2, y / 2)), drawn))
    );
  }

  isOccluded(sight: Sight): boolean {
    const { world, tracker } = this.level;
    const { viewProjection } = this.lensAlong(sight);
    return (
      explainObject(world, tracker.slots.objectOf(sight.mesh), viewProjection, this.options).reason ===
      "occluded"
    );
  }

  private get options(): CameraView {
    return this.level.configureView(this.view);
  }
}
