import type { GltfJson } from "./gltf-file.js";
import { settingMeantBy } from "./near-misses.js";
import { SETTING_KEYS } from "./properties.js";

interface Item {
  readonly name?: unknown;
  readonly extras?: unknown;
}

/**
 * A message for each setting that a file has on a mesh, a material or a scene. Only those of nodes are read, and Babylon
 * does not load most of the others, so a conversion cannot report them.
 */
export function findMisplacedSettings(json: GltfJson): string[] {
  const listOf = (list: unknown): (Item | null)[] => (Array.isArray(list) ? (list as Item[]) : []);
  const users = new Map((json.nodes ?? []).toReversed().map((node) => [node.mesh, node]));
  const meshes = (json.meshes ?? []).flatMap((mesh, index) => {
    const node = users.get(index);
    const parts = [...listOf([mesh]), ...listOf(mesh?.primitives)];
    const where = `"${node?.name ?? ""}" has`;
    return node ? parts.flatMap((part) => describe(part, where, "on its mesh data", "the object", node)) : [];
  });
  const others = (list: unknown, kind: string, home: string): string[] =>
    listOf(list).flatMap((item) => {
      const name = typeof item?.name === "string" ? item.name : "";
      return describe(item, `The ${kind} "${name}" has`, "on it", home);
    });
  return [
    ...new Set([
      ...meshes,
      ...others(json.materials, "material", "the object"),
      ...others(json.scenes, "scene", "the level's top node"),
    ]),
  ];
}

function keysOfExtras(item: Item | null | undefined): string[] {
  return typeof item?.extras === "object" ? Object.keys(item.extras ?? {}) : [];
}

/** A setting that `node` has too is read there. */
function describe(item: Item | null, subject: string, place: string, home: string, node?: Item): string[] {
  return keysOfExtras(item).flatMap((key) => {
    const meant = SETTING_KEYS.has(key) ? key : settingMeantBy(key);
    if (!meant || keysOfExtras(node).includes(meant)) return [];
    return `${subject} the extra "${key}" ${place}, where it is not read. Did you mean "${meant}" on ${home}?`;
  });
}
