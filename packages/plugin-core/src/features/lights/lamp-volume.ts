import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";

const planes = new Float64Array(24);

/** Six planes around all that a lamp's map can show, in an array that is reused. `pose` starts with the lamp's position. */
export function lampVolumeOf(generator: ShadowGenerator, pose: Float64Array): Float64Array {
  const light = generator.getLight();
  // A far plane at 0 is at infinity.
  const far = (light.shadowMaxZ ?? light.getScene().activeCamera?.maxZ) || 1e30;
  const { m } = generator.getTransformMatrix();
  for (let p = 0; p < 6; p++) {
    const axis = p >> 1;
    const sign = p & 1 ? 1 : -1;
    let size = 0;
    for (let k = 0; k < 4; k++) {
      const limit = k < 3 ? 0 : far;
      if (light.needCube()) planes[p * 4 + k] = limit + sign * (k < 3 ? +(k === axis) : -pose[axis]);
      else planes[p * 4 + k] = p < 4 ? m[k * 4 + 3] + sign * m[k * 4 + axis] : limit - m[k * 4 + 3];
      if (k < 3) size += Math.abs(planes[p * 4 + k]);
    }
    planes[p * 4 + 3] += size * Math.abs(generator.normalBias);
  }
  return planes;
}
