import { BoxVolume } from "../geometry/box.js";
import { Bvh } from "../geometry/bvh.js";
import { IntList } from "../util/int-list.js";
import { MultiMap } from "../util/multi-map.js";
import { DisjointSets } from "./disjoint-sets.js";

/** Groups items whose rectangles (left, bottom, right and top) are linked by steps of at most `reach`. */
export function groupNeighbours<T>(
  items: readonly T[],
  rectangleOf: (item: T) => readonly number[],
  reach: number,
): (readonly T[])[] {
  const bounds = new Float64Array(items.length * 6);
  const tree = new Bvh({ bounds });
  items.forEach((item, i) => {
    const [left, bottom, right, top] = rectangleOf(item);
    bounds.set([left, bottom, 0, right + reach, top + reach, 0], i * 6);
    tree.add(i);
  });
  tree.optimize();
  const [sets, query, near] = [new DisjointSets(items.length), new BoxVolume(), new IntList()];
  for (let i = 0; i < items.length; i++) {
    near.length = 0;
    tree.collect(query.set(bounds, i * 6), near);
    for (let k = 0; k < near.length; k++) sets.join(near.data[k], i);
  }
  const groups = new MultiMap<number, T>();
  items.forEach((item, i) => groups.add(sets.find(i), item));
  return Array.from(groups.entries(), ([, group]) => group);
}
