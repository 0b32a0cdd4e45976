import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { PlaneSet } from "../../geometry/planes.js";
import { CameraView } from "../../babylon/camera-view.js";
import type { View } from "../../geometry/view.js";
import { isDirectional } from "./light-facts.js";
import type { Receivers } from "./receivers.js";

/** Filters that only ask whether something is nearer than the receiver: none, Poisson, PCF and PCSS. */
const COMPARING_FILTERS = [0, 2, 6, 7];
const PCSS = 7;
/** The widest that Babylon's fixed kernels reach. */
const KERNEL_TEXELS = 6;

/** The part of one shadow pass in which a caster can shade a receiver. */
export class CasterVolume {
  readonly planes = new PlaneSet(9);
  private readonly pass = new CameraView();
  /** On the map: the greatest x, -x, y and -y of the receivers; their greatest depth; and the reach of the filter. */
  private readonly extents = new Float64Array(6);
  private readonly ofBox = new Float64Array(5);
  private readonly depthRow = new Float64Array(4);
  private readonly plane = new Float64Array(4);

  /** Works from the pass that the scene is rendering; false if no receiver is in it. `view` is the frame's only one, if so. */
  fit(scene: Scene, generator: ShadowGenerator, receivers: Receivers, view: View | null): boolean {
    const { extents, depthRow, planes, plane } = this;
    const m = this.pass.setFromScene(scene).viewProjection;
    // Shadow passes look down +Z in either handedness.
    for (let k = 0; k < 4; k++) depthRow[k] = scene.getViewMatrix().m[k * 4 + 2];
    for (let k = 0; k < 5; k++) extents[k] = -Infinity;
    this.measureFilter(generator);
    for (let i = 0; i < receivers.count; i++) this.addReceiver(receivers.boxes, i * 6);
    if (extents[4] === -Infinity) return false;

    planes.count = 0;
    for (let side = 0; side < 4; side++) {
      const limit = Math.min(extents[side], 1) + extents[5];
      for (let k = 0; k < 4; k++)
        plane[k] = limit * m[k * 4 + 3] + (side & 1 ? 1 : -1) * m[k * 4 + (side >> 1)];
      planes.add(plane, 0);
    }
    // An exponential map blends depths, and a depth range may run backwards. Then what lies behind a receiver counts too.
    const { shadowMinZ, shadowMaxZ } = generator.getLight();
    if (COMPARING_FILTERS.includes(generator.filter) && !(shadowMinZ > shadowMaxZ)) {
      for (let k = 0; k < 4; k++) plane[k] = -depthRow[k];
      plane[3] += extents[4] + Math.abs(extents[4]) * 1e-3;
      if (generator.bias >= 0) planes.add(plane, 0);
      if (view) this.addViewPlanes(generator, receivers.pose, view);
    }
    const offset = Math.abs(generator.normalBias);
    for (let p = 0; p < planes.count * 4; p += 4) {
      planes.planes[p + 3] +=
        offset *
        (Math.abs(planes.planes[p]) + Math.abs(planes.planes[p + 1]) + Math.abs(planes.planes[p + 2]));
    }
    return true;
  }

  private measureFilter(generator: ShadowGenerator): void {
    const { filter, blurScale, blurKernel, blurBoxOffset, useKernelBlur } = generator;
    const blur = COMPARING_FILTERS.includes(filter) ? 0 : (useKernelBlur ? blurKernel : blurBoxOffset) + 1;
    const texels = (KERNEL_TEXELS + blur) * Math.max(blurScale, 1);
    const penumbra = filter === PCSS ? 4 * generator.contactHardeningLightSizeUVRatio : 0;
    this.extents[5] = 2 * (texels / generator.mapSize + penumbra);
  }

  private addReceiver(boxes: Float64Array, at: number): void {
    const { extents, ofBox, depthRow } = this;
    const m = this.pass.viewProjection;
    const edge = 1 + extents[5];
    let outsideAll = 15;
    let isBesideLight = false;
    for (let k = 0; k < 5; k++) ofBox[k] = -Infinity;
    for (let corner = 0; corner < 8; corner++) {
      const px = boxes[at + 3 * (corner & 1)];
      const py = boxes[at + 1 + 3 * ((corner >> 1) & 1)];
      const pz = boxes[at + 2 + 3 * (corner >> 2)];
      const w = px * m[3] + py * m[7] + pz * m[11] + m[15];
      isBesideLight ||= !(w > 0);
      for (let side = 0; side < 4; side++) {
        const axis = side >> 1;
        const reach =
          (px * m[axis] + py * m[4 + axis] + pz * m[8 + axis] + m[12 + axis]) * (side & 1 ? -1 : 1);
        if (!(reach > edge * w)) outsideAll &= ~(1 << side);
        if (reach / w > ofBox[side]) ofBox[side] = reach / w;
      }
      ofBox[4] = Math.max(ofBox[4], px * depthRow[0] + py * depthRow[1] + pz * depthRow[2] + depthRow[3]);
    }
    if (outsideAll !== 0) return;
    for (let k = 0; k < 5; k++) extents[k] = Math.max(extents[k], isBesideLight && k < 4 ? 1 : ofBox[k]);
  }

  /** If the light is inside one of the camera's planes, so is every ray from it to a visible point. */
  private addViewPlanes(generator: ShadowGenerator, pose: Float64Array, view: View): void {
    const { plane, extents, planes } = this;
    const m = this.pass.viewProjection;
    const isSun = isDirectional(generator.getLight());
    const scale = Math.sqrt(Math.min(m[0] ** 2 + m[4] ** 2 + m[8] ** 2, m[1] ** 2 + m[5] ** 2 + m[9] ** 2));
    const blur = (2 * extents[5] * (isSun ? 1 : extents[4])) / scale;
    const { planes: sides } = view.frustum;
    for (let p = 0; p < 16; p += 4) {
      let side = isSun ? 0 : sides[p + 3];
      for (let k = 0; k < 3; k++) side += sides[p + k] * (isSun ? -pose[k + 3] : pose[k]);
      if (side < 0) continue;
      for (let k = 0; k < 4; k++) plane[k] = sides[p + k];
      plane[3] += blur * Math.sqrt(plane[0] ** 2 + plane[1] ** 2 + plane[2] ** 2);
      planes.add(plane, 0);
    }
  }
}
