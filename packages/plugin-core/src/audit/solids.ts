import type { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { RayCaster } from "../geometry/ray-caster.js";
import type { Level } from "../conversion/level.js";
import { surfaceOf } from "../babylon/mesh-geometry.js";
import { changesShape } from "../babylon/mesh-policy.js";
import { sourceOf } from "../babylon/nodes.js";

export type Solids = RayCaster<AbstractMesh>;

interface AnyMaterial extends Material {
  subSurface?: { isRefractionEnabled: boolean };
}

/** What stops a sight line: the meshes that are drawn, stand still and are not seen through. It yields after each mesh. */
export function* gatherSolids({ scene, tracker, positions }: Level): Generator<number, Solids> {
  const solids: Solids = new RayCaster();
  const meshes = [...scene.meshes];
  for (const [i, mesh] of meshes.entries()) {
    const mode = tracker.modeOf(mesh);
    const mayMove = mode === "roaming" || mode === "dynamic" || mesh.infiniteDistance || changesShape(mesh);
    if (mayMove || mesh.isDisposed() || !mesh.isEnabled() || isSeenThrough(mesh)) continue;
    mesh.computeWorldMatrix();
    const surface = surfaceOf(mesh, positions);
    if (surface && !surface.hidden) solids.add(mesh, sourceOf(mesh).geometry, surface);
    yield i / meshes.length;
  }
  return solids;
}

function isSeenThrough(mesh: AbstractMesh): boolean {
  const material: AnyMaterial | null = mesh.material;
  return Boolean(
    material?.needAlphaBlendingForMesh(sourceOf(mesh)) || material?.subSurface?.isRefractionEnabled,
  );
}
