// Numbers that change when what a shadow map shows does.
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { hasFixedTriangles } from "../../babylon/geometry-stamp.js";
import { isPlainMaterial } from "../../babylon/material-facts.js";
import { mix, shapeSignatureOf } from "../../babylon/mesh-signature.js";
import { sourceOf } from "../../babylon/nodes.js";
import { isOpaque } from "../../babylon/opacity.js";

/** For a caster that can change with no sign. It is taken to change on every frame. */
export const UNKNOWN = -1;

const floats = new Float32Array(25);
const bits = new Int32Array(floats.buffer);

export function signatureOfLight(generator: ShadowGenerator): number {
  const light = generator.getLight();
  const camera = generator.camera ?? light.getScene().activeCamera;
  floats.set(generator.getTransformMatrix().m);
  floats[16] = generator.bias;
  floats[17] = generator.normalBias;
  floats[18] = generator.depthScale;
  floats[19] = generator.filter;
  floats[20] = generator.useKernelBlur ? generator.blurKernel : -generator.blurBoxOffset;
  floats[21] = generator.blurScale;
  floats[22] = +generator.forceBackFacesOnly;
  floats[23] = light.getDepthMinZ(camera);
  floats[24] = light.getDepthMaxZ(camera);
  return withFloats(generator.getShadowMapForRendering()!.uniqueId, floats.length);
}

export function signatureOfCaster(mesh: AbstractMesh): number {
  const source = sourceOf(mesh);
  if (isReshaped(source) || !isOpaque(mesh, false)) return UNKNOWN;
  floats.set(mesh.getWorldMatrix().m);
  // Normals move the surface by the generator's `normalBias`.
  const normals = source.geometry!.getVertexBuffers()?.normal;
  return normals?.isUpdatable()
    ? UNKNOWN
    : withFloats(mix(shapeSignatureOf(mesh), normals?.uniqueId ?? -1), 16);
}

export function casts(mesh: AbstractMesh, generator: ShadowGenerator): boolean {
  const source = sourceOf(mesh);
  if (!mesh.isVisible || mesh.isBlocked || !mesh.isEnabled() || !source.geometry) return false;
  const { material } = mesh;
  // Blended meshes cast nothing unless the generator asks for them.
  const isBlended = material?.needAlphaBlendingForMesh(source) && isPlainMaterial(material);
  return !isBlended || generator.transparencyShadow || source.hasLODLevels;
}

/** Whether a map may be given other triangles for a mesh than those that its geometry was made with. */
export function isReshaped(source: Mesh): boolean {
  const { skeleton, morphTargetManager, bakedVertexAnimationManager, hasLODLevels } = source;
  const isAnimated = Boolean(skeleton ?? morphTargetManager ?? bakedVertexAnimationManager);
  return isAnimated || hasLODLevels || !hasFixedTriangles(source) || isDrawnAnywhere(source);
}

/** A shader of the app's may move vertices, and points and lines are wider than their vertices. */
export function isDrawnAnywhere({ subMeshes }: Mesh): boolean {
  for (let i = 0; subMeshes && i < subMeshes.length; i++) {
    const material = subMeshes[i].getMaterial(false);
    if (material && (material.shadowDepthWrapper || material.fillMode !== 0)) return true;
  }
  return false;
}

function withFloats(hash: number, count: number): number {
  for (let i = 0; i < count; i++) hash = mix(hash, bits[i]);
  return hash & 0x3fffffff;
}
