// Sort keys that put the box which looks largest first. The eye is homogeneous, so parallel views need no case of their own.
import type { Boxes } from "../geometry/box.js";
import type { View } from "../geometry/view.js";

/** Writes minus the area of a box's outline over the square of its distance. */
export function rankByScreenSize(eye: Float64Array, boxes: Boxes, at: number, key: Float64Array): void {
  let area = 0;
  let squared = 0;
  for (let k = 0; k < 3; k++) {
    const u = at + ((k + 1) % 3);
    const v = at + ((k + 2) % 3);
    const towards = eye[k] - ((boxes[at + k] + boxes[at + k + 3]) / 2) * eye[3];
    area += Math.abs(towards) * (boxes[u + 3] - boxes[u]) * (boxes[v + 3] - boxes[v]);
    squared += towards * towards;
  }
  key[0] = squared > 0 ? -area / (squared * Math.sqrt(squared)) : -Infinity;
}

/** Writes a key that comes before that of every box inside this one. */
export function rankByLargestInside(eye: Float64Array, boxes: Boxes, at: number, key: Float64Array): void {
  let area = 0;
  let squared = 0;
  for (let k = 0; k < 3; k++) {
    const u = at + ((k + 1) % 3);
    const v = at + ((k + 2) % 3);
    const gap = Math.max(boxes[at + k] * eye[3] - eye[k], eye[k] - boxes[at + k + 3] * eye[3], 0);
    area += (boxes[u + 3] - boxes[u]) * (boxes[v + 3] - boxes[v]);
    squared += gap * gap;
  }
  key[0] = squared > 0 ? -area / squared : -Infinity;
}

/** Writes a key that puts the nearest box first. */
export function rankByDistance(
  { eye, origin, isParallel }: View,
  boxes: Boxes,
  at: number,
  key: Float64Array,
): void {
  let distance = 0;
  for (let k = 0; k < 3; k++) {
    const gap = Math.max(boxes[at + k] - origin[k], origin[k] - boxes[at + k + 3], 0);
    distance += isParallel ? -eye[k] * boxes[at + (eye[k] > 0 ? k + 3 : k)] : gap * gap;
  }
  key[0] = distance;
}
