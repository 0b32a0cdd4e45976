// Keeps merged meshes small enough to be culled.
import { boxAround } from "../geometry/box.js";
import type { MergeSettings } from "./options.js";
import type { Vertices } from "./vertices.js";

/** Sorts points (x, y and z of each) into groups of neighbours. All but one have `size` members. */
export function groupNearest(points: Float64Array, size: number): Int32Array[] {
  const groups: Int32Array[] = [];
  const divide = (members: Int32Array): void => {
    if (members.length <= size) return void groups.push(members.sort());
    const half = Math.ceil(members.length / size / 2) * size;
    moveLeastToFront(members, half, points, widestAxisOf(members, points));
    divide(members.subarray(0, half));
    divide(members.subarray(half));
  };
  divide(new Int32Array(points.length / 3).map((_, i) => i));
  return groups;
}

function widestAxisOf(members: Int32Array, points: Float64Array): number {
  const spans = [0, 1, 2].map((axis) => {
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = 0; i < members.length; i++) {
      least = Math.min(least, points[members[i] * 3 + axis]);
      greatest = Math.max(greatest, points[members[i] * 3 + axis]);
    }
    return greatest - least;
  });
  return Math.max(spans.indexOf(Math.max(...spans)), 0);
}

/** Hoare's selection, which takes linear time where a sort would not. */
function moveLeastToFront(members: Int32Array, count: number, points: Float64Array, axis: number): void {
  for (let low = 0, high = members.length - 1; low < high;) {
    const pivot = points[members[(low + high) >> 1] * 3 + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (points[members[i] * 3 + axis] < pivot) i++;
      while (points[members[j] * 3 + axis] > pivot) j--;
      if (i > j) break;
      const member = members[i];
      members[i++] = members[j];
      members[j--] = member;
    }
    if (j < count) low = i;
    if (count < i) high = j;
  }
}

export function isSplit(triangleCount: number, settings: MergeSettings): boolean {
  return (
    settings.splitsHorizontal * settings.splitsVertical > 1 && triangleCount >= settings.minSplitTriangles
  );
}

/** The triangles of each cell of the grid that has some, without those that cleaning drops; null if all stay as one. */
export function cutTriangles({ attributes, indices }: Vertices, settings: MergeSettings): number[][] | null {
  const triangleCount = indices.length / 3;
  const splits = isSplit(triangleCount, settings);
  if (!splits && !settings.cleanMeshes) return null;
  const positions = Float64Array.from(attributes[0].values);
  const box = boxAround(positions);
  const sizes = splits ? [settings.splitsHorizontal, settings.splitsVertical, settings.splitsHorizontal] : [];
  const cells = new Map<number, number[]>();
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    const [a, b, c] = [
      indices[triangle * 3] * 3,
      indices[triangle * 3 + 1] * 3,
      indices[triangle * 3 + 2] * 3,
    ];
    if (settings.cleanMeshes && isDegenerate(positions, a, b, c)) continue;
    let cell = 0;
    for (let k = 0; k < sizes.length; k++) {
      const share =
        ((positions[a + k] + positions[b + k] + positions[c + k]) / 3 - box[k]) / (box[k + 3] - box[k]);
      cell = cell * sizes[k] + Math.min(Math.max(Math.floor(share * sizes[k]) || 0, 0), sizes[k] - 1);
    }
    if (!cells.has(cell)) cells.set(cell, []);
    cells.get(cell)!.push(triangle);
  }
  return [...cells.values()];
}

/** Whether a triangle's width is within rounding error of zero, relative to its length. */
function isDegenerate(p: Float64Array, a: number, b: number, c: number): boolean {
  let areaSquared = 0;
  let sizeSquared = 0;
  for (let k = 0; k < 3; k++) {
    const [u, v] = [(k + 1) % 3, (k + 2) % 3];
    areaSquared +=
      ((p[b + u] - p[a + u]) * (p[c + v] - p[a + v]) - (p[b + v] - p[a + v]) * (p[c + u] - p[a + u])) ** 2;
    sizeSquared += (p[b + k] - p[a + k]) ** 2 + (p[c + k] - p[a + k]) ** 2;
  }
  return !(areaSquared > (sizeSquared * 1e-7) ** 2);
}
