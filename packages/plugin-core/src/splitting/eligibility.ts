import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { hasFixedTriangles } from "../babylon/geometry-stamp.js";
import { drawnMaterialOf, hasUnknownShader, type AnyMaterial } from "../babylon/material-facts.js";
import { drawsTriangles } from "../babylon/mesh-geometry.js";
import { TRIANGLE_FILL } from "./part-drawer.js";

/** Why the boxes of a mesh's triangles may not hold all that it draws just now; null if they do. */
export function whyDrawnWhole(mesh: Mesh): string | null {
  const material = drawnMaterialOf(mesh);
  if (mesh.skeleton || mesh.morphTargetManager || mesh.bakedVertexAnimationManager)
    return "its vertices are animated";
  if (!hasFixedTriangles(mesh)) return "its buffers are updatable";
  if (!drawsTriangles(mesh) || mesh.overrideRenderingFillMode || !fillsTriangles(material))
    return "it does not draw filled triangles";
  if (hasUnknownShader(material)) return "its shader may move vertices";
  if (mesh.hasLODLevels || mesh.isBlocked) return "it has levels of detail";
  if (mesh.renderOutline || mesh.edgesRenderer) return "it has an outline or edges";
  return null;
}

function fillsTriangles(material: AnyMaterial | null): boolean {
  const parts = material?.subMaterials;
  for (let i = 0; parts && i < parts.length; i++) if (!fillsTriangles(parts[i])) return false;
  return !material || (material.fillMode === TRIANGLE_FILL && !material.useVertexPulling);
}
