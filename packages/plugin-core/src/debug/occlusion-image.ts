import { LevelOcclusion } from "../features/occluders/level-occlusion.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";

const EMPTY = [16, 20, 32, 255];

/**
 * A picture of the occlusion depth buffer for the last view culled, as RGBA bytes for `ImageData`. Nearer occluders are
 * brighter, and dark blue is where there is none.
 */
export function renderOcclusionBuffer(
  manager: RoomManager,
  width: number,
  height: number,
): Uint8ClampedArray<ArrayBuffer> {
  if (![width, height].every((size) => Number.isInteger(size) && size > 0 && size <= 4096))
    throw new RangeError("The picture's width and height must be whole numbers from 1 to 4096.");
  const view = manager.active ? manager._viewOf() : null;
  const level = levelOf(manager);
  if (view) level?.world.cull(view.viewProjection, view);
  const depths =
    view && level
      ? level.feature(LevelOcclusion)!.inWorld.stage.readDepths(width, height)
      : new Float32Array(0);
  // Depths crowd together with distance, so shades are spread by rank.
  const sorted = depths.filter(Number.isFinite).sort();
  const pixels = new Uint8ClampedArray(width * height * 4);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const shade = 255 - (190 * rankOf(depths[pixel], sorted)) / sorted.length;
    pixels.set(Number.isFinite(depths[pixel]) ? [shade, shade, shade, 255] : EMPTY, pixel * 4);
  }
  return pixels;
}

function rankOf(value: number, sorted: Float32Array): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
