import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { depthLayerOf } from "../babylon/material-facts.js";
import { measureMesh } from "../babylon/mesh-bounds.js";
import { boxDiagonal, boxEncloses } from "../geometry/box.js";

const MAX_SKIES = 4;

/**
 * The depth layer that a level's walls are in: that with the most of the large meshes. Those below rooms decide, if there
 * are any. A wrong answer loses nothing: walls in a lower layer hide nothing, and meshes in a higher one are not culled.
 */
export function findWallLayer(
  meshes: readonly AbstractMesh[],
  isBelowRoom: (mesh: AbstractMesh) => boolean,
): number {
  const shown = meshes.filter((mesh) => mesh.getTotalVertices() > 0 && !mesh.infiniteDistance);
  const layers = new Set(shown.map(depthLayerOf));
  if (layers.size < 2) return [...layers].at(0) ?? 0;
  const inRooms = shown.filter(isBelowRoom);
  const sized = (inRooms.length > 0 ? inRooms : shown)
    .map((mesh) => ({ layer: depthLayerOf(mesh), box: new Float64Array(6), mesh }))
    .filter(({ mesh, box }) => measureMesh(mesh, box, false))
    .sort((a, b) => boxDiagonal(b.box, 0) - boxDiagonal(a.box, 0));
  // A sky is larger than any wall, and is around all the rest.
  const isSky = ({ box, layer }: (typeof sized)[number], i: number): boolean =>
    i < MAX_SKIES && sized.every((other) => other.layer === layer || boxEncloses(box, 0, other.box, 0));
  const weights = new Map<number, number>();
  for (const { layer, box } of sized.filter((item, i) => inRooms.length > 0 || !isSky(item, i)))
    weights.set(layer, (weights.get(layer) ?? 0) + boxDiagonal(box, 0) ** 4);
  return [...weights].sort((a, b) => b[1] - a[1] || a[0] - b[0]).at(0)?.[0] ?? 0;
}
