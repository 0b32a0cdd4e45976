import { boxCorners } from "../geometry/box.js";
import { clipPolygon, convexOutline, type Vec2 } from "../geometry/polygon.js";
import { dot, flatten, scale, type Vec3 } from "../geometry/vector.js";
import type { OccluderFaces } from "./face-set.js";

const BOX_FACES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

/** A box about the origin, facing outwards. */
export function boxFaces(size: readonly number[]): OccluderFaces {
  const box = Float64Array.from({ length: 6 }, (_, k) => Math.abs(size[k % 3]) * (k < 3 ? -0.5 : 0.5));
  return { positions: boxCorners(box, 0), faces: BOX_FACES };
}

/** A convex outline in the XY plane, facing +Z, in convex pieces around a hole. The hole is made convex, which only grows it. */
export function polygonFaces(outline: readonly Vec2[], hole: readonly Vec2[]): OccluderFaces {
  let rest = outline.map(([x, y]): Vec3 => [x, y, 0]);
  const rim = hole.length < 3 ? [] : convexOutline(hole);
  const pieces = rim.length < 3 ? [rest] : [];
  for (let i = 0; rim.length >= 3 && i < rim.length; i++) {
    const [[x0, y0], [x1, y1]] = [rim.at(i - 1)!, rim[i]];
    const outward: Vec3 = [y1 - y0, x0 - x1, 0];
    const offset = dot(outward, [x0, y0, 0]);
    pieces.push(clipPolygon(rest, outward, offset));
    rest = clipPolygon(rest, scale(outward, -1), -offset);
  }
  let vertex = 0;
  return { positions: flatten(pieces.flat()), faces: pieces.map((piece) => piece.map(() => vertex++)) };
}
