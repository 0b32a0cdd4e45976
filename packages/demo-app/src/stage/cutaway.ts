import { trianglesOf, type Storey } from "@babylon-portals/core/debug";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** How far up from a storey's floor to its ceiling the building is cut. */
const CUT_HEIGHT = 0.8;
/** A mesh covers what is below it if this share of its box, seen from above, is faces above the cut. */
const COVERING_SHARE = 0.1;
/** In heights of the building. A mesh that reaches higher is taken for the sky, and is not clipped. */
const SKY_HEIGHT = 4;

/**
 * Takes away all that is above a storey, as a building viewer does; the result puts it back. It tells the manager nothing.
 * Meshes above the cut are hidden. One that is both floor and ceiling, as in a model joined by material, is clipped.
 */
export function cutAbove(scene: Scene, { floor, ceiling }: Storey, all: readonly Storey[]): () => void {
  const skyHeight = all[0].floor + SKY_HEIGHT * (all.at(-1)!.ceiling - all[0].floor);
  const height = floor + CUT_HEIGHT * (ceiling - floor);
  const hidden: AbstractMesh[] = [];
  const clipped = new Set<Material>();
  for (const mesh of scene.meshes) {
    if (!mesh.isVisible || mesh.getTotalVertices() === 0) continue;
    mesh.computeWorldMatrix(true);
    const { minimumWorld: min, maximumWorld: max } = mesh.getBoundingInfo().boundingBox;
    const mayCover =
      max.y > height && max.y < skyHeight && Math.min(max.x - min.x, max.z - min.z) > height - floor;
    if (min.y > height) hidden.push(mesh);
    else if (
      mesh.material &&
      mayCover &&
      areaAbove(mesh, height) > COVERING_SHARE * (max.x - min.x) * (max.z - min.z)
    )
      clipped.add(mesh.material);
  }
  const show = (isCut: boolean): void => {
    for (const mesh of hidden) mesh.isVisible = !isCut;
    for (const material of clipped) material.clipPlane = isCut ? new Plane(0, 1, 0, -height) : null;
  };
  show(true);
  return () => show(false);
}

/** As seen from above. */
function areaAbove(mesh: AbstractMesh, height: number): number {
  return trianglesOf(mesh)
    .filter((corners) => corners.every(({ y }) => y > height))
    .reduce((sum, [a, b, c]) => sum + Math.abs(b.subtract(a).cross(c.subtract(a)).y) / 2, 0);
}
