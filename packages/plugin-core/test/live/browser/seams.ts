import { WIDTH } from "./screen.js";

const MOST_SEAM_PIXELS = 8;

/**
 * Whether two pictures differ only as they do along a seam. The rasteriser snaps vertices to a sub-pixel grid. So where
 * two walls meet, or the next room's floor touches a wall from behind, single pixels of a hidden mesh show through.
 * Those are few and never fill a square of 2 × 2, which a lost surface does. A lost line or outline has more pixels.
 */
export function differsOnlyAtSeams(a: Uint32Array, b: Uint32Array): boolean {
  const differs = (i: number): boolean => a[i] !== b[i];
  const pixels = Array.from(a.keys()).filter(differs);
  const startsSquare = (i: number): boolean => [i + 1, i + WIDTH, i + WIDTH + 1].every(differs);
  return pixels.length <= MOST_SEAM_PIXELS && !pixels.some(startsSquare);
}
