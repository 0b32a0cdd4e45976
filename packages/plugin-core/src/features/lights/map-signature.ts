import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { hasFixedTriangles } from "../../babylon/geometry-stamp.js";
import { isPlainMaterial } from "../../babylon/material-facts.js";
import { mix, shapeSignatureOf } from "../../babylon/mesh-signature.js";
import { sourceOf } from "../../babylon/nodes.js";
import { isOpaque } from "../../babylon/opacity.js";

const floats = new Float32Array(23);
const bits = new Int32Array(floats.buffer);

/** Changes with all that a lamp's map shows. It is -1 if the map can change with no sign. */
export function signatureOfMap(generator: ShadowGenerator, casters: readonly AbstractMesh[]): number {
  const { customShaderOptions, customAllowRendering, onBeforeShadowMapRenderObservable } =
    generator as Partial<ShadowGenerator>;
  if (customShaderOptions ?? customAllowRendering ?? onBeforeShadowMapRenderObservable!.hasObservers())
    return -1;
  floats.set(generator.getTransformMatrix().m);
  floats[16] = generator.bias;
  floats[17] = generator.normalBias;
  floats[18] = generator.depthScale;
  floats[19] = generator.filter;
  floats[20] = generator.useKernelBlur ? generator.blurKernel : -generator.blurBoxOffset;
  floats[21] = generator.blurScale;
  floats[22] = +generator.forceBackFacesOnly;
  let hash = generator.getShadowMapForRendering()!.uniqueId;
  for (let i = 0; i < bits.length; i++) hash = mix(hash, bits[i]);
  for (let i = 0; i < casters.length; i++) {
    const mesh = casters[i];
    const source = sourceOf(mesh);
    if (!mesh.isVisible || mesh.isBlocked || !mesh.isEnabled() || !source.geometry) continue;
    const { material } = mesh;
    // Blended meshes cast nothing unless the generator asks for them.
    if (
      !generator.transparencyShadow &&
      material?.needAlphaBlendingForMesh(source) &&
      isPlainMaterial(material)
    )
      continue;
    if (!isOpaque(mesh, false) || !hasFixedTriangles(source)) return -1;
    // No two matrices share an update flag, so it also tells which mesh this is.
    hash = mix(mix(hash, mesh.getWorldMatrix().updateFlag), shapeSignatureOf(mesh));
  }
  return hash & 0x3fffffff;
}
