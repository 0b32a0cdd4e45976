import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

/** Why a mesh was not merged. Stable: a reason keeps its meaning in every release. */
export type SkipReason =
  | "merging-off"
  | "marker"
  | "hidden"
  | "animated"
  | "not-static"
  | "skinned"
  | "morphed"
  | "blended"
  | "lod"
  | "billboard"
  | "actions"
  | "physics"
  | "material"
  | "variants"
  | "effects"
  | "own-state"
  | "geometry"
  | "instance-data"
  | "stretched-tangents"
  | "memory"
  | "no-match";

/** A mesh that was left as it is. */
export interface SkippedMesh {
  readonly mesh: AbstractMesh;
  readonly reason: SkipReason;
  /** The same in a sentence. It quotes the mesh's name as it is, so show it as text. */
  readonly message: string;
}

const TEXTS: Record<SkipReason, string> = {
  "merging-off": "its merging mode is off",
  marker: "it marks a portal, a bound or an occluder",
  hidden: "it is hidden or disabled, or a child takes its visibility from it",
  animated: "it is animated, or is below a node that is",
  "not-static": "it is not static",
  skinned: "it is skinned",
  morphed: "it has morph targets",
  blended: "it is blended or refractive, and so is drawn in order of distance",
  lod: "it has levels of detail, or is one",
  billboard: "it turns or moves with the camera",
  actions: "it has actions or behaviours",
  physics: "it has a physics body",
  material: "its material may depend on the mesh or its own space, or does not draw triangles",
  variants: "it has material variants (KHR_materials_variants)",
  effects: "it has an outline, overlay, edges or occlusion query, or an effect singles it out",
  "own-state": "it has a setting, an observer or a property that a merged mesh would not have",
  geometry: "it is not plain triangles in fixed buffers, or its transform is flat or not finite",
  "instance-data": "its copies have data of their own",
  "stretched-tangents": "it is stretched, and its normal map would be lit differently once that is baked in",
  memory: "merging all its copies would pass the memory budget",
  "no-match": "nothing near it matches it",
};

export function skipped(mesh: AbstractMesh, reason: SkipReason, property?: string): SkippedMesh {
  return {
    mesh,
    reason,
    message: `"${mesh.name}" is not merged: ${TEXTS[reason]}${property ? ` (${property})` : ""}.`,
  };
}
