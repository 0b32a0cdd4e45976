// Whether a mesh, as Babylon draws it just now, hides all that is behind its triangles. In doubt it does not.
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { hasBindHooks, hasOcclusionQuery, hasRenderHooks } from "./babylon-internals.js";
import { indexCountOf } from "./geometry-stamp.js";
import {
  depthLayerOf,
  drawnMaterialOf,
  drawnSidesWith,
  isPlainMaterial,
  Sides,
  testsDepth,
  type AnyMaterial,
} from "./material-facts.js";
import { drawsTriangles, stripModeOf } from "./mesh-geometry.js";
import { sourceOf } from "./nodes.js";

const TRIANGLE_FILL = 0;

/** Whether every triangle of a mesh is drawn opaque. With `trustsShader`, the author has vouched for an unknown shader. */
export function isOpaque(mesh: AbstractMesh, trustsShader: boolean): boolean {
  const source = sourceOf(mesh);
  const { subMeshes, isUnIndexed } = source;
  if (!subMeshes?.length || !drawsTriangles(source) || source.overrideRenderingFillMode) return false;
  if (
    source.skeleton ||
    source.morphTargetManager ||
    source.bakedVertexAnimationManager ||
    source.hasLODLevels
  )
    return false;
  if (hasRenderHooks(source) || hasOcclusionQuery(source) || source.ignoreCameraMaxZ) return false;
  const material = drawnMaterialOf(mesh);
  const ofPass = source.getMaterialForRenderPass(mesh.getEngine().currentRenderPassId);
  if (ofPass && ofPass !== material) return false;
  const parts = material?.subMaterials;
  let covered = 0;
  for (let i = 0; i < subMeshes.length; i++) {
    const subMesh = subMeshes[i];
    const drawnWith = parts ? parts[subMesh.materialIndex] : material;
    // An empty slot of a multi-material is not drawn at all.
    if ((parts && !drawnWith) || !isOpaqueWith(source, drawnWith, trustsShader)) return false;
    covered += isUnIndexed ? subMesh.verticesCount : subMesh.indexCount;
  }
  return covered === (isUnIndexed ? source.getTotalVertices() : indexCountOf(source));
}

/** The sides that an occluder may use. It is also hidden by its own faces, so they must be all that it draws. */
export function opaqueSidesOf(mesh: AbstractMesh, trustsShader = false): Sides {
  if (sourceOf(mesh).hasThinInstances || mesh.edgesRenderer || !isOpaque(mesh, trustsShader))
    return Sides.None;
  const material = drawnMaterialOf(mesh);
  const sides = drawnSidesWith(mesh, material);
  const parts = material?.subMaterials;
  for (let i = 0; parts && i < parts.length; i++)
    if (parts[i] && drawnSidesWith(mesh, parts[i]) !== sides) return Sides.None;
  return sides;
}

/** Whether a camera with this layer mask draws a mesh at full strength, in the walls' depth layer or over it. */
export function isDrawnSolid(mesh: AbstractMesh, layerMask: number, wallLayer: number): boolean {
  const isShown = mesh.isVisible && mesh.visibility >= 1 && !mesh.isBlocked && mesh.isEnabled();
  // Babylon passes over a mesh with a scale of zero, even a flat one.
  if (mesh.scaling.hasAZeroComponent) return false;
  return isShown && (mesh.layerMask & layerMask) !== 0 && depthLayerOf(mesh) >= wallLayer;
}

/** For an instance, it is the source mesh that says whether it is blended. */
export function opaqueSidesWith(mesh: AbstractMesh, material: AnyMaterial | null): Sides {
  return isOpaqueWith(mesh, material, false) ? drawnSidesWith(mesh, material) : Sides.None;
}

function isOpaqueWith(mesh: AbstractMesh, material: AnyMaterial | null, trustsShader: boolean): boolean {
  if (!material) return !mesh.hasVertexAlpha;
  const { clipPlane, clipPlane2, clipPlane3, clipPlane4, clipPlane5, clipPlane6 } = material;
  return (
    (trustsShader || (isPlainMaterial(material) && !hasBindHooks(material))) &&
    (material.fillMode === TRIANGLE_FILL || material.fillMode === stripModeOf(sourceOf(mesh))) &&
    !material.needAlphaBlendingForMesh(mesh) &&
    !material.needAlphaTestingForMesh(mesh) &&
    !(material.disableDepthWrite || material.disableColorWrite || material.stencil.enabled) &&
    testsDepth(material) &&
    material.zOffset === 0 &&
    material.zOffsetUnits === 0 &&
    !(material.subSurface?.isRefractionEnabled || material.refractionTexture) &&
    !(clipPlane ?? clipPlane2 ?? clipPlane3 ?? clipPlane4 ?? clipPlane5 ?? clipPlane6)
  );
}
