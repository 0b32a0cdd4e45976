/** Sixteen numbers with the translation at 12, 13 and 14, as Babylon, glTF and WebGL store them. */
export type Mat4 = ArrayLike<number>;

export function identity(): Float64Array {
  const matrix = new Float64Array(16);
  matrix[0] = matrix[5] = matrix[10] = matrix[15] = 1;
  return matrix;
}

/** The transform that applies `first` and then `second`. `out` must be neither. */
export function compose(first: Float64Array, second: Float64Array, out: Float64Array): Float64Array {
  for (let at = 0; at < 16; at += 4) {
    const x = first[at];
    const y = first[at + 1];
    const z = first[at + 2];
    const w = first[at + 3];
    for (let k = 0; k < 4; k++) {
      out[at + k] = x * second[k] + y * second[4 + k] + z * second[8 + k] + w * second[12 + k];
    }
  }
  return out;
}

/** Negative when the transform mirrors. */
export function determinant(m: Mat4): number {
  return (
    m[0] * (m[5] * m[10] - m[6] * m[9]) -
    m[1] * (m[4] * m[10] - m[6] * m[8]) +
    m[2] * (m[4] * m[9] - m[5] * m[8])
  );
}

export function transformPoints(
  points: ArrayLike<number>,
  m: Mat4,
  out: Float64Array = new Float64Array(points.length),
  at = 0,
): Float64Array {
  for (let i = 0; i + 2 < points.length; i += 3) {
    const x = points[i];
    const y = points[i + 1];
    const z = points[i + 2];
    out[at + i] = x * m[0] + y * m[4] + z * m[8] + m[12];
    out[at + i + 1] = x * m[1] + y * m[5] + z * m[9] + m[13];
    out[at + i + 2] = x * m[2] + y * m[6] + z * m[10] + m[14];
  }
  return out;
}

/** The inverse of an affine transform; not finite if there is none. */
export function invertAffine(m: Mat4): Float64Array {
  const inverse = identity();
  const k = 1 / determinant(m);
  for (let row = 0; row < 3; row++) {
    const r1 = ((row + 1) % 3) * 4;
    const r2 = ((row + 2) % 3) * 4;
    for (let column = 0; column < 3; column++) {
      const c1 = (column + 1) % 3;
      const c2 = (column + 2) % 3;
      inverse[column * 4 + row] = (m[r1 + c1] * m[r2 + c2] - m[r1 + c2] * m[r2 + c1]) * k;
    }
  }
  inverse.set(transformPoints([-m[12], -m[13], -m[14]], inverse), 12);
  return inverse;
}

/** Takes a homogeneous point back through an affine transform, without allocating. `out` may be the point. */
export function untransform(point: Float64Array, m: Float64Array, out: Float64Array): Float64Array {
  const x = point[0] - m[12] * point[3];
  const y = point[1] - m[13] * point[3];
  const z = point[2] - m[14] * point[3];
  let volume = 0;
  for (let k = 0; k < 3; k++) {
    const u = ((k + 1) % 3) * 4;
    const v = ((k + 2) % 3) * 4;
    const a = m[u + 1] * m[v + 2] - m[u + 2] * m[v + 1];
    const b = m[u + 2] * m[v] - m[u] * m[v + 2];
    const c = m[u] * m[v + 1] - m[u + 1] * m[v];
    if (k === 0) volume = a * m[0] + b * m[1] + c * m[2];
    out[k] = (a * x + b * y + c * z) / volume;
  }
  out[3] = point[3];
  return out;
}
