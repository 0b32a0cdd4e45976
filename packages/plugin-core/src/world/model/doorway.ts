/** As a share of a portal's size. */
const DOORWAY_DEPTH = 0.15;

/** Grows the box of a portal by about the thickness of a wall. */
export function growToDoorway(box: Float64Array): Float64Array {
  const margin = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) * DOORWAY_DEPTH;
  for (let k = 0; k < 6; k++) box[k] += k < 3 ? -margin : margin;
  return box;
}
