/** Writes twice the area of a polygon, along its right-hand normal. Its vertices are `corners` from `start` to `end`. */
export function writeAreaVector(
  positions: ArrayLike<number>,
  corners: ArrayLike<number>,
  start: number,
  end: number,
  out: Float64Array,
  at: number,
): void {
  const a = corners[start] * 3;
  for (let k = 0; k < 3; k++) {
    const u = (k + 1) % 3;
    const v = (k + 2) % 3;
    let sum = 0;
    for (let i = start + 2; i < end; i++) {
      const b = corners[i - 1] * 3;
      const c = corners[i] * 3;
      sum +=
        (positions[b + u] - positions[a + u]) * (positions[c + v] - positions[a + v]) -
        (positions[b + v] - positions[a + v]) * (positions[c + u] - positions[a + u]);
    }
    out[at + k] = sum;
  }
}
