// Whether a mesh would look and behave the same as part of another.
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";
import {
  hasBindHooks,
  hasOcclusionQuery,
  hasPassState,
  hasRenderHooks,
} from "../babylon/babylon-internals.js";
import { isPlainMaterial } from "../babylon/material-facts.js";
import { isMesh, sourceOf } from "../babylon/nodes.js";
import type { SkipReason } from "./reasons.js";

const PLAIN_MESHES = new Set(["Mesh", "GroundMesh", "GoldbergMesh"]);
const TRIANGLE_FILL = 0;
const SKYBOX_MODE = 5;

interface Feature {
  readonly isEnabled: boolean;
}

interface AnyMaterial extends Material {
  subMaterials?: (Material | null)[];
  subSurface?: { isRefractionEnabled: boolean; isTranslucencyEnabled: boolean };
  refractionTexture?: unknown;
  reflectionTexture?: { coordinatesMode: number } | null;
  useObjectSpaceNormalMap?: boolean;
  bumpTexture?: unknown;
  normalTexture?: unknown;
  anisotropy?: Feature;
  detailMap?: Feature;
  clearCoat?: Feature & { bumpTexture: unknown };
}

/** Undefined where a multi-material has none, and Babylon draws nothing. */
export function materialOf(mesh: AbstractMesh, materialIndex: number): Material | null | undefined {
  const material: AnyMaterial | null = mesh.material ?? null;
  return material?.subMaterials ? (material.subMaterials[materialIndex] ?? undefined) : material;
}

export function whyNotMesh(mesh: AbstractMesh): SkipReason | null {
  const source = sourceOf(mesh);
  if (!PLAIN_MESHES.has(source.getClassName()) || !source.subMeshes?.length) return "geometry";
  if (source.hasLODLevels || mesh.isBlocked) return "lod";
  if (!mesh.isVisible || mesh.visibility === 0 || mesh.getChildren(inheritsVisibility).length > 0)
    return "hidden";
  if (source.skeleton || source.bakedVertexAnimationManager) return "skinned";
  if (source.morphTargetManager) return "morphed";
  if (mesh.billboardMode || mesh.infiniteDistance) return "billboard";
  if (mesh.actionManager || mesh.behaviors.length > 0) return "actions";
  if (mesh.physicsBody || (mesh as { physicsImpostor?: unknown }).physicsImpostor) return "physics";
  if (mesh.visibility < 1) return "blended";
  if (hasInstanceData(source)) return "instance-data";
  if (hasRenderHooks(source) || hasPassState(source)) return "own-state";
  return hasEffects(mesh) || (source !== mesh && hasEffects(source)) ? "effects" : null;
}

export function whyNotMaterial(
  mesh: AbstractMesh,
  material: AnyMaterial | null | undefined,
): SkipReason | null {
  if (material === undefined || sourceOf(mesh).overrideRenderingFillMode) return "material";
  if (!material) return mesh.hasVertexAlpha ? "blended" : null;
  const { subSurface } = material;
  if (
    material.needAlphaBlendingForMesh(mesh) ||
    subSurface?.isRefractionEnabled ||
    material.refractionTexture
  )
    return "blended";
  const usesOwnSpace =
    material.useObjectSpaceNormalMap ||
    subSurface?.isTranslucencyEnabled ||
    material.reflectionTexture?.coordinatesMode === SKYBOX_MODE;
  return !isPlainMaterial(material) ||
    hasBindHooks(material) ||
    material.fillMode !== TRIANGLE_FILL ||
    usesOwnSpace
    ? "material"
    : null;
}

export function usesTangents(material: AnyMaterial | null): boolean {
  const { bumpTexture, normalTexture, anisotropy, detailMap, clearCoat } = material ?? ({} as AnyMaterial);
  return Boolean(
    bumpTexture || normalTexture || anisotropy?.isEnabled || detailMap?.isEnabled || clearCoat?.bumpTexture,
  );
}

/** Whether a transform changes angles. */
export function isStretched(m: Float64Array): boolean {
  const dot = (u: number, v: number): number => m[u] * m[v] + m[u + 1] * m[v + 1] + m[u + 2] * m[v + 2];
  const errors = [dot(0, 0) - dot(4, 4), dot(0, 0) - dot(8, 8), dot(0, 4), dot(0, 8), dot(4, 8)];
  return errors.some((error) => Math.abs(error) > dot(0, 0) * 1e-3);
}

function inheritsVisibility(node: Node): boolean {
  return Boolean(node.inheritVisibility) && (isMesh(node) || node.getChildren().length > 0);
}

function hasInstanceData(source: Mesh): boolean {
  if (source.instancedBuffers && Object.keys(source.instancedBuffers).length > 0) return true;
  const isData = (kind: string): boolean =>
    source.getVertexBuffer(kind)!.getIsInstanced() && !/^(world|previousWorld)\d$/.test(kind);
  return source.hasThinInstances && source.getVerticesDataKinds().some(isData);
}

function hasEffects(mesh: AbstractMesh): boolean {
  return Boolean(mesh.renderOutline || mesh.renderOverlay || mesh.edgesRenderer) || hasOcclusionQuery(mesh);
}
