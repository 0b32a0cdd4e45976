import type { Light } from "@babylonjs/core/Lights/light.js";
import type { ShadowLight } from "@babylonjs/core/Lights/shadowLight.js";
import type { SpotLight } from "@babylonjs/core/Lights/spotLight.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { defaultMaterialOf } from "../../babylon/babylon-internals.js";

const POINT = 0;
const DIRECTIONAL = 1;
const SPOT = 2;
const GLTF_FALLOFF = 2;
const STANDARD_FALLOFF = 3;

/** Babylon's default, and what the glTF loader raises. */
export const USUAL_SLOTS = 4;

export type LitMaterial = Material & { maxSimultaneousLights?: number };

export const isLamp = (light: Light): light is ShadowLight =>
  light.getTypeID() === POINT || light.getTypeID() === SPOT;
export const isSpot = (light: Light): light is SpotLight => light.getTypeID() === SPOT;
export const isDirectional = (light: Light): light is ShadowLight => light.getTypeID() === DIRECTIONAL;

/** Writes a light's position in the world, and then its direction. */
export function writePose(light: ShadowLight, out: Float64Array): Float64Array {
  const isCarried = light.computeTransformedInformation();
  const position = isCarried ? light.transformedPosition : light.position;
  const direction = isCarried ? light.transformedDirection : light.direction;
  out[0] = position.x;
  out[1] = position.y;
  out[2] = position.z;
  // A point light may have none.
  const size = direction
    ? Math.sqrt(direction.x * direction.x + direction.y * direction.y + direction.z * direction.z)
    : 0;
  out[3] = size > 0 ? direction.x / size : 0;
  out[4] = size > 0 ? direction.y / size : 0;
  out[5] = size > 0 ? direction.z / size : 0;
  return out;
}

/** Null for Babylon's own default material, before that has been made. */
export function materialOf(mesh: AbstractMesh): Material | null {
  return mesh.material ?? defaultMaterialOf(mesh.getScene());
}

/** How many of its lights a mesh is drawn with: the first so many. */
export function slotsOf(mesh: AbstractMesh): number {
  const material: (LitMaterial & { subMaterials?: (LitMaterial | null)[] }) | null = materialOf(mesh);
  if (!material) return USUAL_SLOTS;
  const parts = material.subMaterials;
  if (!parts) return material.maxSimultaneousLights ?? mesh.lightSources.length;
  let slots = 0;
  for (let i = 0; i < parts.length; i++)
    slots = Math.max(slots, parts[i]?.maxSimultaneousLights ?? mesh.lightSources.length);
  return slots;
}

/** PBR's physical falloff never reaches zero, whatever the range. */
export function endsAtRange(light: Light, mesh: AbstractMesh): boolean {
  const material = materialOf(mesh);
  if (!material || material.getClassName() === "StandardMaterial") return true;
  return (
    material.getClassName().startsWith("PBR") &&
    (light.falloffType === GLTF_FALLOFF || light.falloffType === STANDARD_FALLOFF)
  );
}
