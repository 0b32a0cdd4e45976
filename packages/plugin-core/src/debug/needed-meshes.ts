/**
 * Finds which meshes a picture needs, by bisection. A group that can be left out with no change stays out, so later
 * frames are cheaper, and of two meshes that give the same pixels the later in the list is kept.
 *
 * `changedWithout` draws the picture without some meshes, and gives the pixels that change. The result has, for each
 * needed mesh, the pixels that change without it.
 */
export function findNeededMeshes<T>(
  meshes: readonly T[],
  changedWithout: (leftOut: ReadonlySet<T>) => number[],
): Map<T, number[]> {
  let unneeded: T[] = [];
  const needed: T[] = [];
  const search = (group: readonly T[]): void => {
    const leftOut = unneeded.concat(group);
    if (changedWithout(new Set(leftOut)).length === 0) {
      unneeded = leftOut;
    } else if (group.length === 1) {
      needed.push(group[0]);
    } else {
      search(group.slice(0, group.length >> 1));
      search(group.slice(group.length >> 1));
    }
  };
  if (meshes.length > 0) search(meshes);
  const measured = needed.map((mesh) => [mesh, changedWithout(new Set([...unneeded, mesh]))] as const);
  return new Map(measured.filter(([, pixels]) => pixels.length > 0));
}
