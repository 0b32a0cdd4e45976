import { addScaled, cross, dot, normalize, perpendicular, scale, type Vec3 } from "../geometry/vector.js";

/** An upright camera with no far plane. Its spreads are the tangents of half its fields of view. */
export class Lens {
  private readonly right: Vec3;
  private readonly up: Vec3;

  constructor(
    readonly eye: Vec3,
    readonly forward: Vec3,
    readonly near: number,
    readonly spreadY: number,
    readonly spreadX = spreadY,
  ) {
    const level = cross(forward, [0, 1, 0]);
    this.right = dot(level, level) > 1e-12 ? normalize(level) : perpendicular(forward);
    this.up = cross(this.right, forward);
  }

  get viewProjection(): Float64Array {
    const { eye, forward, near } = this;
    const rows = [scale(this.right, 1 / this.spreadX), scale(this.up, 1 / this.spreadY), forward, forward];
    const matrix = new Float64Array(16);
    rows.forEach((row, i) => {
      for (let k = 0; k < 3; k++) matrix[k * 4 + i] = row[k];
      matrix[12 + i] = -dot(row, eye) - (i === 2 ? 2 * near : 0);
    });
    return matrix;
  }

  /** The unit vector through a point of the screen, from -1 to 1 each way, as a right-handed scene shows it. */
  through(x: number, y: number): Vec3 {
    return normalize(
      addScaled(addScaled(this.forward, this.right, x * this.spreadX), this.up, y * this.spreadY),
    );
  }
}
