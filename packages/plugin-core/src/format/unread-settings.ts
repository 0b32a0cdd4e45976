// The near misses that are looked for in a file, and not in a scene, so that culling need not carry this code.
import type { GltfJson, GltfNode } from "./gltf-file.js";
import { parseNodeName } from "./names.js";
import { lettersOf, settingMeantBy } from "./near-misses.js";
import { keysOf, NODE_PROPERTIES, SETTING_KEYS } from "./properties.js";

interface Item {
  readonly name?: unknown;
  readonly extras?: unknown;
}

/**
 * A message for each setting in a file that is not read, and that a conversion does not report: a key with a wrong letter,
 * and a setting on a mesh, a material or a scene. Only those of nodes are read.
 */
export function findUnreadSettings(json: GltfJson): string[] {
  const nodes = json.nodes ?? [];
  const typos = new Map<string, string | undefined>();
  const typoOf = (key: string): string | undefined => {
    if (!typos.has(key)) typos.set(key, settingMistypedAs(key));
    return typos.get(key);
  };
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  const onNodes = nodes.flatMap((node, index) =>
    keysIn(node).flatMap((key) => {
      const meant = typoOf(key);
      if (!meant || keysIn(node).includes(meant)) return [];
      const isRead = keysOf(NODE_PROPERTIES).has(meant) || !children.has(index) || hasRole(node);
      return isRead
        ? `"${nameOf(node)}" has the extra "${key}", which is not read. Did you mean "${meant}"?`
        : [];
    }),
  );

  /** A setting that `node` has too is read there. */
  const misplaced = (item: Item | null, subject: string, home: string, node?: Item): string[] =>
    keysIn(item).flatMap((key) => {
      const meant = settingMeantBy(key) ?? typoOf(key);
      if (!meant || keysIn(node).includes(meant)) return [];
      return `${subject} has the extra "${key}", which is not read there. Did you mean "${meant}" on ${home}?`;
    });
  const users = new Map(nodes.toReversed().map((node) => [node.mesh, node]));
  const onMeshes = listOf(json.meshes).flatMap((mesh, index) => {
    const node = users.get(index);
    const parts = node ? [mesh, ...listOf((mesh as { primitives?: unknown } | null)?.primitives)] : [];
    return parts.flatMap((part) => misplaced(part, `The mesh data of "${nameOf(node)}"`, "the object", node));
  });
  const onOthers = [
    ...listOf(json.materials).map((item) => misplaced(item, `The material "${nameOf(item)}"`, "the object")),
    ...listOf(json.scenes).map((item) =>
      misplaced(item, `The scene "${nameOf(item)}"`, "the level's top node"),
    ),
  ];
  return [...new Set([...onNodes, ...onMeshes, ...onOthers.flat()])];
}

function listOf(list: unknown): (Item | null)[] {
  return Array.isArray(list) ? (list as Item[]) : [];
}

function nameOf(item: Item | null | undefined): string {
  return typeof item?.name === "string" ? item.name : "";
}

function keysIn(item: Item | null | undefined): string[] {
  return typeof item?.extras === "object" ? Object.keys(item.extras ?? {}) : [];
}

function hasRole(node: GltfNode): boolean {
  return parseNodeName(nameOf(node)) !== null || keysIn(node).includes(NODE_PROPERTIES.role.key);
}

/** `portal_active` for "portal_actve". Undefined if the key has a setting's own letters. */
function settingMistypedAs(key: string): string | undefined {
  if (settingMeantBy(key)) return undefined;
  return [...SETTING_KEYS].find((known) => known.includes("_") && isClose(lettersOf(key), lettersOf(known)));
}

/** Whether two texts differ by at most one letter, or by two that are swapped. */
function isClose(a: string, b: string): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const isSwapped = a[i] === b[i + 1] && a[i + 1] === b[i] && a.slice(i + 2) === b.slice(i + 2);
  const [restOfA, restOfB] = [a.slice(i + 1), b.slice(i + 1)];
  return isSwapped || restOfA === restOfB || restOfA === b.slice(i) || restOfB === a.slice(i);
}
