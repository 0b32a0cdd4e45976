import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { PathStep } from "../format/edit-file.js";
import { LOADER_ROOT } from "../babylon/nodes.js";

/** Paths leave out the loader's own node, and use ids, which renaming does not change. */
function childrenOf(parent: Node | null, scene: Scene): Node[] {
  if (parent) return parent.getChildren();
  const roots = scene.rootNodes.toSorted((a, b) => a.uniqueId - b.uniqueId);
  return roots.flatMap((root) => (root.id === LOADER_ROOT ? root.getChildren() : root));
}

const isSameName = (a: string, b: string): boolean => a.normalize().trim() === b.normalize().trim();

export function pathOf(node: Node): PathStep[] {
  const { id, parent: above } = node;
  const parent = above && (above.id !== LOADER_ROOT || above.parent) ? above : null;
  const index = childrenOf(parent, node.getScene())
    .filter((sibling) => isSameName(sibling.id, id))
    .indexOf(node);
  return [...(parent ? pathOf(parent) : []), index > 0 ? [id, index] : id];
}

/** Undefined if there is no such node; null for the empty path. */
export function nodeAt(path: readonly PathStep[], scene: Scene): Node | null | undefined {
  let node: Node | null | undefined = null;
  for (const step of path) {
    const [name, index] = typeof step === "string" ? [step, 0] : step;
    node = childrenOf(node, scene).filter((child) => isSameName(child.id, name))[index];
    if (!node) break;
  }
  return node;
}
