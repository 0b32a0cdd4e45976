/**
 * How much is known of an extension.
 * - `storage`: it says where vertices or instances are, and its indices are kept up to date.
 * - `look`: it is about materials, textures or lights, and does not depend on which mesh draws what.
 * - `object`: it is about a node or a primitive as a whole, and never about single vertices or triangles.
 * - `unknown`: it may mean anything.
 */
export type ExtensionKind = "storage" | "look" | "object" | "unknown";

const KINDS: readonly (readonly [ExtensionKind, RegExp])[] = [
  ["storage", /^(KHR_draco_mesh_compression|(EXT|KHR)_meshopt_compression|EXT_mesh_gpu_instancing)$/],
  ["object", /^KHR_(materials_variants|animation_pointer|interactivity|node_\w+ability|node_visibility|xmp)/],
  ["object", /^(KHR|OMI|MSFT)_(physics_|implicit_shapes|collision_shapes|collider|audio)/],
  ["look", /^(KHR_materials_|(KHR|EXT|MSFT)_texture_|(KHR|EXT)_lights_|KHR_mesh_quantization$)/],
];

export function kindOfExtension(name: string): ExtensionKind {
  return KINDS.find(([, pattern]) => pattern.test(name))?.[0] ?? "unknown";
}
