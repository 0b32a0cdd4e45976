import { convexOutline, signedArea, type Vec2 } from "../geometry/polygon.js";

export function chunksOf(flat: readonly number[], size: number): number[][] {
  return Array.from({ length: flat.length / size }, (_, i) => flat.slice(i * size, (i + 1) * size));
}

function pairsOf(flat: readonly number[]): Vec2[] {
  return chunksOf(flat, 2).map(([x, y]) => [x, y]);
}

/**
 * Whether points, wound either way, form a convex polygon. The hull of a concave one would hide objects
 * that are visible.
 */
export function isConvexOutline(flat: readonly number[]): boolean {
  const points = pairsOf(flat);
  const area = signedArea(convexOutline(points));
  return area > 0 && Math.abs(Math.abs(signedArea(points)) - area) <= area * 1e-5;
}
