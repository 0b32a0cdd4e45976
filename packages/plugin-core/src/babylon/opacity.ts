// Whether a mesh, as Babylon draws it just now, hides all that is behind its triangles. In doubt it does not.
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { defaultMaterialOf, hasPluginCode } from "./babylon-internals.js";
import { isReversed } from "./mesh-geometry.js";
import { changesShape } from "./mesh-policy.js";
import { sourceOf } from "./nodes.js";

/** Which sides of its triangles a mesh draws opaquely. Triangle abc has its front towards (b - a) × (c - a). */
export const Sides = { None: 0, Front: 1, Back: 2, Both: 3 } as const;
export type Sides = (typeof Sides)[keyof typeof Sides];

/** Any other may move vertices or discard pixels in its shader. */
const PLAIN_MATERIALS = new Set([
  "StandardMaterial",
  "PBRMaterial",
  "PBRMetallicRoughnessMaterial",
  "PBRSpecularGlossinessMaterial",
]);
const TRIANGLE_FILL = 0;

interface AnyMaterial extends Material {
  subMaterials?: (Material | null)[];
  subSurface?: { isRefractionEnabled: boolean };
  refractionTexture?: unknown;
}

export function opaqueSidesOf(mesh: AbstractMesh): Sides {
  const source = sourceOf(mesh);
  const isPlain = source.getClassName() !== "LinesMesh" && !source.overrideRenderingFillMode;
  if (!isPlain || changesShape(mesh) || source.hasLODLevels || mesh.edgesRenderer) return Sides.None;
  const material: AnyMaterial | null = mesh.material ?? defaultMaterialOf(mesh.getScene());
  const parts = material?.subMaterials;
  const { subMeshes } = source;
  let sides: Sides | null = null;
  let indexCount = 0;
  for (let i = 0; i < (subMeshes?.length ?? 0); i++) {
    const drawnWith = parts ? parts[subMeshes[i].materialIndex] : material;
    // An empty slot of a multi-material is not drawn at all.
    const part = parts && !drawnWith ? Sides.None : opaqueSidesWith(source, drawnWith);
    sides = sides === null || sides === part ? part : Sides.None;
    indexCount += source.isUnIndexed ? subMeshes[i].verticesCount : subMeshes[i].indexCount;
  }
  const isWhole = indexCount === (source.isUnIndexed ? source.getTotalVertices() : source.getTotalIndices());
  return isWhole ? (sides ?? Sides.None) : Sides.None;
}

/** Whether a camera with this layer mask draws a mesh at full strength, with the walls of the level. */
export function isDrawnSolid(mesh: AbstractMesh, layerMask: number, wallGroup: number): boolean {
  const isShown = mesh.isVisible && mesh.visibility >= 1 && !mesh.isBlocked && mesh.isEnabled();
  // Babylon passes over a mesh with a scale of zero, even a flat one.
  if (mesh.scaling.hasAZeroComponent) return false;
  return isShown && (mesh.layerMask & layerMask) !== 0 && mesh.renderingGroupId >= wallGroup;
}

/** For an instance, it is the source mesh that says whether it is blended. */
export function opaqueSidesWith(mesh: AbstractMesh, material: AnyMaterial | null): Sides {
  if (material ? !isOpaque(material, mesh) : mesh.hasVertexAlpha) return Sides.None;
  if (material && !material.backFaceCulling) return Sides.Both;
  return isReversed(mesh, material) === (material?.cullBackFaces ?? true) ? Sides.Back : Sides.Front;
}

/** Whether its shaders are Babylon's own. */
export function isPlainMaterial(material: Material): boolean {
  return (
    PLAIN_MATERIALS.has(material.getClassName()) &&
    !material.customShaderNameResolve &&
    !hasPluginCode(material)
  );
}

function isOpaque(material: AnyMaterial, mesh: AbstractMesh): boolean {
  const { clipPlane, clipPlane2, clipPlane3, clipPlane4, clipPlane5, clipPlane6 } = material;
  return (
    isPlainMaterial(material) &&
    material.fillMode === TRIANGLE_FILL &&
    !material.needAlphaBlendingForMesh(mesh) &&
    !material.needAlphaTestingForMesh(mesh) &&
    !(material.disableDepthWrite || material.disableColorWrite || material.stencil.enabled) &&
    material.depthFunction === 0 &&
    material.zOffset === 0 &&
    material.zOffsetUnits === 0 &&
    !(material.subSurface?.isRefractionEnabled || material.refractionTexture) &&
    !(clipPlane ?? clipPlane2 ?? clipPlane3 ?? clipPlane4 ?? clipPlane5 ?? clipPlane6)
  );
}
