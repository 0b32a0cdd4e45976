// A triangle is nine numbers: x, y and z of each corner.

/** Writes the plane of a triangle, with its unit right-hand normal; false if it has no area. */
export function trianglePlane(c: Float64Array, out: Float64Array): boolean {
  const x = (c[4] - c[1]) * (c[8] - c[2]) - (c[5] - c[2]) * (c[7] - c[1]);
  const y = (c[5] - c[2]) * (c[6] - c[0]) - (c[3] - c[0]) * (c[8] - c[2]);
  const z = (c[3] - c[0]) * (c[7] - c[1]) - (c[4] - c[1]) * (c[6] - c[0]);
  const size = Math.sqrt(x * x + y * y + z * z);
  out[0] = x / size;
  out[1] = y / size;
  out[2] = z / size;
  out[3] = -(out[0] * c[0] + out[1] * c[1] + out[2] * c[2]);
  return size > 0;
}

const edge = (c: Float64Array, i: number, j: number): number =>
  Math.sqrt((c[i] - c[j]) ** 2 + (c[i + 1] - c[j + 1]) ** 2 + (c[i + 2] - c[j + 2]) ** 2);

/**
 * Moves a triangle and its plane along the plane's normal, and shrinks it about its incentre so that the move
 * does not push them through whatever it abuts.
 */
export function liftTriangle(c: Float64Array, plane: Float64Array, lift: number): void {
  const a = edge(c, 3, 6);
  const b = edge(c, 6, 0);
  const d = edge(c, 0, 3);
  const half = (a + b + d) / 2;
  const inradius = Math.sqrt(Math.abs(((half - a) * (half - b) * (half - d)) / half));
  const shrink = Math.max(1 - (2 * lift) / inradius, 0.25);
  for (let k = 0; k < 3; k++) {
    const incentre = (a * c[k] + b * c[3 + k] + d * c[6 + k]) / (2 * half);
    for (let at = k; at < 9; at += 3) c[at] = incentre + (c[at] - incentre) * shrink + plane[k] * lift;
  }
  plane[3] -= lift;
}
