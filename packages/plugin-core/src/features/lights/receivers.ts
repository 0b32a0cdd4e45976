import type { Light } from "@babylonjs/core/Lights/light.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { copyBox } from "../../geometry/box.js";
import { grown } from "../../util/int-list.js";
import { endsAtRange, isLamp, isSpot, writePose } from "./light-facts.js";

/** The boxes of the visible meshes that take one light's shadows in this frame. */
export class Receivers {
  boxes = new Float64Array(0);
  count = 0;
  /** Whether one of them has no known box. */
  isUnbounded = false;
  /** The light's position and direction. */
  readonly pose = new Float64Array(6);
  private frame = -1;

  constructor(private readonly light: Light) {}

  /** Empties the list if it is of an earlier frame. */
  of(frame: number): this {
    if (frame === this.frame) return this;
    this.frame = frame;
    this.count = 0;
    this.isUnbounded = false;
    writePose(this.light as Parameters<typeof writePose>[0], this.pose);
    return this;
  }

  add(mesh: AbstractMesh, box: Float64Array | null): void {
    if (!box) this.isUnbounded = true;
    if (!box || !this.mayReach(mesh, box)) return;
    this.boxes = grown(this.boxes, this.count * 6 + 6);
    copyBox(box, 0, this.boxes, this.count++ * 6);
  }

  private mayReach(mesh: AbstractMesh, box: Float64Array): boolean {
    const { light, pose } = this;
    if (!isLamp(light)) return true;
    let nearest = 0;
    let toCentre = 0;
    let ahead = 0;
    let radius = 0;
    for (let k = 0; k < 3; k++) {
      const offset = (box[k] + box[k + 3]) / 2 - pose[k];
      nearest += Math.max(box[k] - pose[k], pose[k] - box[k + 3], 0) ** 2;
      toCentre += offset * offset;
      ahead += offset * pose[k + 3];
      radius += ((box[k + 3] - box[k]) / 2) ** 2;
    }
    if (Math.sqrt(nearest) > light.range && endsAtRange(light, mesh)) return false;
    if (!isSpot(light) || toCentre <= radius || typeof light.customProjectionMatrixBuilder === "function")
      return true;
    // The map is the square around the cone, and outside it nothing is in shadow.
    const half = (light.angle * Math.max(light.shadowAngleScale ?? 1, 1)) / 2;
    const spread = Math.atan(Math.SQRT2 * Math.tan(half)) + Math.asin(Math.sqrt(radius / toCentre));
    return half >= Math.PI / 2 || spread >= Math.PI || ahead >= Math.cos(spread) * Math.sqrt(toCentre);
  }
}
