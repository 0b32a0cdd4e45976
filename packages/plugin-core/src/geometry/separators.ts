import type { ClipPolygon, PlaneSet } from "./planes.js";

/** Bits for the sides of a plane on which a polygon has corners. */
const FRONT = 1;
const BACK = 2;
const BOTH = FRONT | BACK;

const plane = new Float64Array(4);

/**
 * Adds planes that bound all lines through `source` and then `pass`, beyond `pass`. Each runs through an
 * edge of one polygon and a corner of the other, with the whole of each on its own side.
 */
export function addSeparators(source: ClipPolygon, pass: ClipPolygon, out: PlaneSet): void {
  addThroughEdges(source, pass, 1, out);
  addThroughEdges(pass, source, -1, out);
}

/** `sign` is 1 if the polygon that gives the corners is the one to have inside. */
function addThroughEdges(edges: ClipPolygon, corners: ClipPolygon, sign: number, out: PlaneSet): void {
  const { points: e } = edges;
  const { points: c } = corners;
  for (
    let i = 0, last = edges.length - 3;
    i < edges.length && out.count * 4 < out.planes.length;
    last = i, i += 3
  ) {
    const ux = e[i] - e[last];
    const uy = e[i + 1] - e[last + 1];
    const uz = e[i + 2] - e[last + 2];
    for (let j = 0; j < corners.length; j += 3) {
      const vx = c[j] - e[i];
      const vy = c[j + 1] - e[i + 1];
      const vz = c[j + 2] - e[i + 2];
      plane[0] = uy * vz - uz * vy;
      plane[1] = uz * vx - ux * vz;
      plane[2] = ux * vy - uy * vx;
      const size = Math.abs(plane[0]) + Math.abs(plane[1]) + Math.abs(plane[2]);
      const reach = Math.abs(vx) + Math.abs(vy) + Math.abs(vz);
      if (!(size > 1e-6 * reach * (Math.abs(ux) + Math.abs(uy) + Math.abs(uz)))) continue;
      plane[3] = size * reach * 1e-9;
      const ofEdges = sidesOf(edges, e, i);
      const ofCorners = sidesOf(corners, e, i);
      if (
        (ofEdges & ofCorners) !== 0 ||
        ofEdges === BOTH ||
        ofCorners === BOTH ||
        (ofEdges | ofCorners) === 0
      )
        continue;

      const flip = (ofCorners === FRONT || ofEdges === BACK ? 1 : -1) * sign;
      for (let k = 0; k < 3; k++) plane[k] *= flip;
      plane[3] -= plane[0] * e[i] + plane[1] * e[i + 1] + plane[2] * e[i + 2];
      out.add(plane, 0);
      break;
    }
  }
}

/** The sides of the plane through `origin` on which the polygon has corners. Here `plane[3]` holds the tolerance. */
function sidesOf({ points, length }: ClipPolygon, origin: Float64Array, at: number): number {
  let sides = 0;
  for (let i = 0; i < length; i += 3) {
    let side = 0;
    for (let k = 0; k < 3; k++) side += plane[k] * (points[i + k] - origin[at + k]);
    sides |= side > plane[3] ? FRONT : side < -plane[3] ? BACK : 0;
  }
  return sides;
}
