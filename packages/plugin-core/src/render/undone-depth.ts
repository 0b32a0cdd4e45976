import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { depthUndoneTo } from "../babylon/material-facts.js";
import type { Level } from "../conversion/level.js";
import type { CandidateList } from "./candidate-list.js";

/** The greatest x, -x, y and -y of a mesh on the screen, and its greatest w. */
const extents = new Float64Array(5);
const clip = new Float64Array(4);
const planes = new Float64Array(20);

/** Adds what may show where a mesh undoes the depths of the walls: all that is in line with it on the screen. */
export function addWhereDepthIsUndone(
  { tracker, world }: Level,
  viewProjection: Float64Array,
  candidates: CandidateList,
): void {
  const meshes = tracker.unmanaged.items;
  for (let i = 0; i < meshes.length; i++) {
    const mesh = meshes[i];
    const reach = depthUndoneTo(mesh, mesh.material);
    if (!reach || !mesh.isVisible || !mesh.isEnabled()) continue;
    writePyramid(mesh, viewProjection);
    candidates.addObjects(world.objectsWithin(planes, reach === "mesh" ? 5 : 4));
  }
}

function writePyramid(mesh: AbstractMesh, m: Float64Array): void {
  mesh.computeWorldMatrix();
  const corners = mesh.getBoundingInfo().boundingBox.vectorsWorld;
  extents.fill(-Infinity);
  for (let i = 0; i < 8; i++) {
    const { x, y, z } = corners[i];
    for (let k = 0; k < 4; k++) clip[k] = x * m[k] + y * m[4 + k] + z * m[8 + k] + m[12 + k];
    for (let side = 0; side < 4; side++) {
      const reach = clip[3] > 0 ? ((side & 1 ? -1 : 1) * clip[side >> 1]) / clip[3] : 1;
      extents[side] = Math.max(extents[side], Math.min(reach, 1));
    }
    extents[4] = Math.max(extents[4], clip[3]);
  }
  for (let k = 0; k < 4; k++) {
    for (let side = 0; side < 4; side++)
      planes[side * 4 + k] = extents[side] * m[k * 4 + 3] + (side & 1 ? 1 : -1) * m[k * 4 + (side >> 1)];
    planes[16 + k] = (k === 3 ? extents[4] : 0) - m[k * 4 + 3];
  }
}
