import type { EffectLayer } from "@babylonjs/core/Layers/effectLayer.js";
import type { GlowLayer } from "@babylonjs/core/Layers/glowLayer.js";
import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { layerUsesMaterialOf } from "../babylon/babylon-internals.js";

/** Tells which meshes a scene's effects treat differently from a merged mesh, of which they know nothing. */
export class EffectTargets {
  /** All that the effects hold in a property, alone or in a list. */
  private readonly held = new Set<unknown>();

  constructor(private readonly scene: Scene) {
    const {
      postProcesses,
      effectLayers = [],
      lensFlareSystems = [],
      prePassRenderer,
      geometryBufferRenderer,
    } = scene;
    const effects = [
      ...postProcesses,
      ...effectLayers,
      ...lensFlareSystems,
      prePassRenderer,
      geometryBufferRenderer,
    ];
    for (const value of effects.flatMap((effect): unknown[] => Object.values(effect ?? {}))) {
      const isList = Array.isArray(value) || value instanceof Set;
      if (value !== scene.meshes) for (const item of isList ? value : [value]) this.held.add(item);
    }
  }

  has(mesh: AbstractMesh): boolean {
    if (this.held.has(mesh)) return true;
    const { effectLayers } = this.scene;
    if (!effectLayers?.length) return false;
    const anonymous = anonymousCopyOf(mesh);
    try {
      return effectLayers.some((layer) => {
        const usual = answersOf(layer, anonymous);
        return answersOf(layer, mesh).some((answer, i) => answer !== usual[i]);
      });
    } catch {
      // The app's selector needs something that a merged mesh would not have.
      return true;
    }
  }
}

/** Looks like a mesh, but has none of what identifies it. */
function anonymousCopyOf(mesh: AbstractMesh): AbstractMesh {
  const identity = { name: "", id: "", uniqueId: -1, metadata: {}, parent: null };
  return Object.create(mesh, Object.getOwnPropertyDescriptors(identity)) as AbstractMesh;
}

/** What a layer, and the app's selectors on it, say of a mesh. */
function answersOf(layer: EffectLayer, mesh: AbstractMesh): unknown[] {
  const glow = layer as Partial<GlowLayer>;
  const answers: unknown[] = [
    layer.hasMesh(mesh),
    layer.getEffectIntensity(mesh),
    layerUsesMaterialOf(layer, mesh),
  ];
  for (const subMesh of mesh.subMeshes ?? []) {
    const material = subMesh.getMaterial(false) ?? mesh.getScene().defaultMaterial;
    const color = new Color4();
    glow.customEmissiveColorSelector?.(mesh as Mesh, subMesh, material, color);
    answers.push(...color.asArray(), glow.customEmissiveTextureSelector?.(mesh as Mesh, subMesh, material));
  }
  return answers;
}
