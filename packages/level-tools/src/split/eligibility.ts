import { isPlainAccessor } from "../editing/accessors.js";
import type { LevelEditor } from "../editing/level-editor.js";
import { DRACO, type Extensible, type LevelJson, type Primitive } from "../files/json.js";

const TRIANGLES = 4;
const VARIANTS = "KHR_materials_variants";

/** Why a primitive of the mesh that these nodes use must stay as it is; null if it can be cut. */
export function whyLeftAlone(editor: LevelEditor, nodes: readonly number[], index: number): string | null {
  const { json } = editor;
  const node = json.nodes![nodes[0]];
  const primitive = json.meshes![node.mesh!].primitives[index];
  if (nodes.length > 1 || (node as Extensible).extensions?.EXT_mesh_gpu_instancing)
    return "its mesh is instanced";
  if (node.skin !== undefined) return "it is skinned";
  if (primitive.targets?.length) return "it has morph targets";
  if ((primitive.mode ?? TRIANGLES) !== TRIANGLES) return "it is not a list of triangles";
  if (primitive.extensions?.[DRACO]) return `it uses ${DRACO}`;
  if (materialsOf(json, primitive).some((material) => material?.alphaMode === "BLEND"))
    return "it is blended, so its order must be kept";
  const accessors = [
    ...Object.values(primitive.attributes),
    ...(primitive.indices === undefined ? [] : [primitive.indices]),
  ];
  return accessors.every((index) => isPlainAccessor(json, index))
    ? editor.whyLeftAlone(nodes[0])
    : "an accessor of it is sparse, empty or of matrices";
}

function materialsOf(
  json: LevelJson,
  { material, extensions }: Primitive,
): ({ alphaMode?: string } | undefined)[] {
  const { mappings = [] } = (extensions?.[VARIANTS] ?? {}) as { mappings?: { material: number }[] };
  const materials = (json.materials ?? []) as { alphaMode?: string }[];
  return [material ?? -1, ...mappings.map((mapping) => mapping.material)].map((index) => materials[index]);
}
