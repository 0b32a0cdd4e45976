import { compose } from "../../geometry/matrix.js";
import { NEAR_PLANE, type View } from "../../geometry/view.js";
import {
  COLUMNS,
  DEPTH_BIAS,
  DEPTH_STEPS,
  MODEL_MATRIX,
  PROJECTION_SIZE,
  ROWS,
  WORLD_MATRIX,
} from "./layout.js";

/** Occluders are pushed back by this share of their distance, so that what lies on one is never behind it. */
const RELATIVE_BIAS = 2e-4;

/** The matrices that give x and y in cells, the distance past the near plane, and w. */
export class Projection {
  readonly worldToScreen: Float64Array;
  /** For the space of the faces being drawn or tested. */
  readonly modelToScreen: Float64Array;
  /** What is added to an occluder's distance past the near plane. */
  readonly depthBias: Float64Array;

  constructor(numbers: Float64Array = new Float64Array(PROJECTION_SIZE)) {
    this.worldToScreen = numbers.subarray(WORLD_MATRIX, MODEL_MATRIX);
    this.modelToScreen = numbers.subarray(MODEL_MATRIX, DEPTH_BIAS);
    this.depthBias = numbers.subarray(DEPTH_BIAS);
  }

  setView({ rows, frustum: { planes }, origin, isParallel }: View): void {
    const m = this.worldToScreen;
    for (let k = 0; k < 4; k++) {
      m[k * 4] = ((rows[k] + rows[12 + k]) * COLUMNS) / 2;
      m[k * 4 + 1] = ((rows[4 + k] + rows[12 + k]) * ROWS) / 2;
      m[k * 4 + 2] = planes[NEAR_PLANE + k];
      m[k * 4 + 3] = rows[12 + k];
    }
    // Far from the origin, rounding moves surfaces by more than the bias.
    const slope = Math.abs(m[2]) + Math.abs(m[6]) + Math.abs(m[10]);
    const rounding = slope * (Math.abs(origin[0]) + Math.abs(origin[1]) + Math.abs(origin[2])) * 1e-7;
    const atEye = m[2] * origin[0] + m[6] * origin[1] + m[10] * origin[2] + m[14];
    this.depthBias[0] = isParallel ? rounding * 8 + DEPTH_STEPS * 16 : rounding - atEye * RELATIVE_BIAS;
  }

  /** Sets the model matrix of the faces to come; null if they are in world space. */
  setSpace(transform: Float64Array | null): void {
    if (transform) compose(transform, this.worldToScreen, this.modelToScreen);
    else for (let i = 0; i < 16; i++) this.modelToScreen[i] = this.worldToScreen[i];
  }
}
