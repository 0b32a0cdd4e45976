// What a material does to depth and to the sides of triangles, whatever mesh it is on.
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { defaultMaterialOf, hasBindHooks, hasPluginCode } from "./babylon-internals.js";
import { isReversed } from "./mesh-geometry.js";

/** Which sides of its triangles a mesh draws. Triangle abc has its front towards (b - a) × (c - a). */
export const Sides = { None: 0, Front: 1, Back: 2, Both: 3 } as const;
export type Sides = (typeof Sides)[keyof typeof Sides];

export interface AnyMaterial extends Material {
  subMaterials?: (Material | null)[];
  subSurface?: { isRefractionEnabled: boolean };
  refractionTexture?: unknown;
}

/** Any other may move vertices or discard pixels in its shader. */
const PLAIN_MATERIALS = new Set([
  "StandardMaterial",
  "PBRMaterial",
  "PBRMetallicRoughnessMaterial",
  "PBRSpecularGlossinessMaterial",
]);
const [DEPTH_LESS, DEPTH_EQUAL, DEPTH_LEQUAL, DEPTH_GREATER, DEPTH_GEQUAL] = [
  0x201, 0x202, 0x203, 0x204, 0x206,
];
/** Decals use offsets of a few steps. One far larger pulls a mesh in front of walls. */
const MAX_Z_OFFSET = 16;
const MAX_Z_OFFSET_UNITS = 256;

/** Null only while the scene has not made its default material. */
export function drawnMaterialOf(mesh: AbstractMesh): AnyMaterial | null {
  return mesh.material ?? defaultMaterialOf(mesh.getScene());
}

/** Whether its shaders are Babylon's own. */
export function isPlainMaterial(material: Material): boolean {
  return (
    PLAIN_MATERIALS.has(material.getClassName()) &&
    !material.customShaderNameResolve &&
    !hasPluginCode(material)
  );
}

/** Whether a pixel passes the depth test only where it is no farther than what is there. */
export function testsDepth(material: Material): boolean {
  const test = material.depthFunction;
  if (test === 0) return true;
  const isDepthReversed = material.getScene().getEngine().useReverseDepthBuffer;
  return isDepthReversed
    ? test === DEPTH_GREATER || test === DEPTH_GEQUAL
    : test === DEPTH_LESS || test === DEPTH_LEQUAL;
}

/**
 * How far from the eye a mesh of this material may undo the walls' depths.
 * - `mesh`: an x-ray that writes depth. What is drawn later shows through the walls before it.
 * - `far`: a mask that writes only depth. What was drawn earlier is not covered by the walls behind it.
 */
export function depthUndoneTo(mesh: AbstractMesh, material: AnyMaterial | null): "mesh" | "far" | null {
  if (!material || material.disableDepthWrite) return null;
  const parts = material.subMaterials;
  for (let i = 0; parts && i < parts.length; i++) if (depthUndoneTo(mesh, parts[i])) return "far";
  if (material.disableColorWrite) return "far";
  return !testsDepth(material) && (material.forceDepthWrite || !material.needAlphaBlendingForMesh(mesh))
    ? "mesh"
    : null;
}

/** Whether a mesh of this material may change the picture from behind a wall. */
export function showsThroughWalls(material: AnyMaterial | null | undefined): boolean {
  if (!material) return false;
  const parts = material.subMaterials;
  for (let i = 0; parts && i < parts.length; i++) if (showsThroughWalls(parts[i])) return true;
  if (!testsDepth(material) && material.depthFunction !== DEPTH_EQUAL) return true;
  if (material.zOffset < -MAX_Z_OFFSET || material.zOffsetUnits < -MAX_Z_OFFSET_UNITS) return true;
  return material.stencil.enabled || material.disableColorWrite || hasBindHooks(material);
}

/** Whether a material, or a part of it, has a shader that is not Babylon's own. */
export function hasUnknownShader(material: AnyMaterial | null): boolean {
  const parts = material?.subMaterials;
  for (let i = 0; parts && i < parts.length; i++) if (hasUnknownShader(parts[i])) return true;
  return material !== null && !parts && !isPlainMaterial(material);
}

/** The sides that a mesh draws with a material; for a multi-material, those that every part draws. */
export function drawnSidesWith(mesh: AbstractMesh, material: AnyMaterial | null): Sides {
  const parts = material?.subMaterials;
  let sides: number = Sides.Both;
  for (let i = 0; parts && i < parts.length; i++) if (parts[i]) sides &= drawnSidesWith(mesh, parts[i]);
  if (parts || (material && !material.backFaceCulling)) return sides as Sides;
  return isReversed(mesh, material) === (material?.cullBackFaces ?? true) ? Sides.Back : Sides.Front;
}

/**
 * A mesh is drawn over those of a lower layer, wherever they are. Babylon clears the depth between rendering groups, and
 * logarithmic depths are smaller than ordinary ones.
 */
export function depthLayerOf(mesh: AbstractMesh): number {
  return mesh.renderingGroupId * 2 + (mesh.material?.useLogarithmicDepth ? 1 : 0);
}
