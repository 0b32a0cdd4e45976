// A region of the screen is an octagon in normalised device coordinates: the greatest value of each
// of x, -x, y, -y, x + y, -x - y, x - y and y - x. This 8-DOP fits a doorway seen at an angle or from a rolled
// camera much more closely than a rectangle, and union and intersection are still a max or a min per side.

export const REGION_SIZE = 8;
export const REGION_X = Float64Array.of(1, -1, 0, 0, 1, -1, 1, -1);
export const REGION_Y = Float64Array.of(0, 0, 1, -1, 1, -1, -1, 1);
export const WHOLE_SCREEN = Float64Array.of(1, 1, 1, 1, 2, 2, 2, 2);

export function clearRegion(regions: Float64Array, at: number): void {
  for (let k = 0; k < REGION_SIZE; k++) regions[at + k] = -Infinity;
}

export function isRegionEmpty(regions: Float64Array, at: number): boolean {
  return !(regions[at] + regions[at + 1] >= 0);
}

/** Grows a region to hold another; true if it grew. */
export function mergeRegion(
  regions: Float64Array,
  at: number,
  other: Float64Array,
  otherAt: number,
): boolean {
  let grew = false;
  for (let k = 0; k < REGION_SIZE; k++) {
    if (other[otherAt + k] > regions[at + k]) {
      regions[at + k] = other[otherAt + k];
      grew = true;
    }
  }
  return grew;
}

/** Writes what two regions share; false if that is nothing. */
export function intersectRegions(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  out: Float64Array,
): boolean {
  for (let k = 0; k < REGION_SIZE; k += 2) {
    const upper = a[i + k] < b[j + k] ? a[i + k] : b[j + k];
    const lower = a[i + k + 1] < b[j + k + 1] ? a[i + k + 1] : b[j + k + 1];
    if (upper + lower < 0) return false;
    out[k] = upper;
    out[k + 1] = lower;
  }
  return true;
}
