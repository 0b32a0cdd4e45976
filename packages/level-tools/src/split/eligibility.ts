import type { GltfNode, GltfPrimitive } from "@babylon-portals/core/gltf";
import type { Extensible, LevelJson } from "../files/json.js";
import { isPlainAccessor } from "./accessors.js";

interface Primitive extends GltfPrimitive, Extensible {
  mode?: number;
  targets?: unknown[];
}

const TRIANGLES = 4;
/** The one extension of a primitive that is known to say nothing about its vertices or triangles. */
const VARIANTS = "KHR_materials_variants";

/** Why a primitive of a mesh that these nodes use must stay as it is; null if it can be cut. */
export function whyLeftAlone(
  json: LevelJson,
  nodes: readonly GltfNode[],
  primitive: Primitive,
): string | null {
  const [node] = nodes;
  const mesh = json.meshes![node.mesh!] as Extensible;
  if (nodes.length > 1 || (node as Extensible).extensions?.EXT_mesh_gpu_instancing)
    return "its mesh is instanced";
  if (node.skin !== undefined) return "it is skinned";
  if (primitive.targets?.length) return "it has morph targets";
  if ((primitive.mode ?? TRIANGLES) !== TRIANGLES) return "it is not a list of triangles";
  const extension = Object.keys({ ...mesh.extensions, ...primitive.extensions }).find(
    (name) => name !== VARIANTS,
  );
  if (extension) return `it uses ${extension}`;
  if (materialsOf(json, primitive).some((material) => material?.alphaMode === "BLEND"))
    return "it is blended, so its order must be kept";
  const accessors = [
    ...Object.values(primitive.attributes),
    ...(primitive.indices === undefined ? [] : [primitive.indices]),
  ];
  return accessors.every((index) => isPlainAccessor(json, index))
    ? null
    : "an accessor of it is sparse, empty or extended";
}

function materialsOf(
  json: LevelJson,
  { material, extensions }: Primitive,
): ({ alphaMode?: string } | undefined)[] {
  const { mappings = [] } = (extensions?.[VARIANTS] ?? {}) as { mappings?: { material: number }[] };
  const materials = (json.materials ?? []) as { alphaMode?: string }[];
  return [material ?? -1, ...mappings.map((mapping) => mapping.material)].map((index) => materials[index]);
}
