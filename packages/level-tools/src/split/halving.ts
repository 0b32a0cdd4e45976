/** Triangles that stay together. */
export interface Cluster {
  readonly triangles: readonly number[];
  /** The least x, y and z, and then the greatest. */
  readonly box: readonly number[];
}

export function boxAround(clusters: readonly Pick<Cluster, "box">[]): number[] {
  const around = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const { box } of clusters)
    for (let k = 0; k < 6; k++) around[k] = k < 3 ? Math.min(around[k], box[k]) : Math.max(around[k], box[k]);
  return around;
}

/** Two or more clusters as two groups, cut across their longest side. Neither has less than a quarter of them. */
export function halve(clusters: readonly Cluster[]): [Cluster[], Cluster[]] {
  const box = boxAround(clusters);
  const sides = [0, 1, 2].map((k) => box[k + 3] - box[k]);
  const axis = sides.indexOf(Math.max(...sides));
  const middleOf = (each: readonly number[]): number => each[axis] + each[axis + 3];
  const sorted = clusters.toSorted((a, b) => middleOf(a.box) - middleOf(b.box));
  const quarter = Math.ceil(sorted.length / 4);
  const below = sorted.filter((cluster) => middleOf(cluster.box) < middleOf(box)).length;
  const count = Math.min(Math.max(below, quarter), sorted.length - quarter);
  return [sorted.slice(0, count), sorted.slice(count)];
}

/** The triangles of each piece, in their first order. Only a piece of one cluster has more than `most`. */
export function cutIntoPieces(clusters: readonly Cluster[], most: number): number[][] {
  const count = clusters.reduce((sum, { triangles }) => sum + triangles.length, 0);
  return count <= most || clusters.length === 1
    ? [clusters.flatMap(({ triangles }) => triangles).sort((a, b) => a - b)]
    : halve(clusters).flatMap((half) => cutIntoPieces(half, most));
}
