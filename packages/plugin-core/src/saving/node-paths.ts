import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { PathStep } from "../format/edit-file.js";
import { gltfIndexOf } from "../babylon/babylon-internals.js";
import { LOADER_ROOT } from "../babylon/nodes.js";
import { MultiMap } from "../util/multi-map.js";
import { hasNewParent, isDiscarded, isOutsideFile } from "./node-origins.js";

/** Paths leave out the loader's own node, and use ids, which renaming does not change. */
function childrenOf(parent: Node | null, scene: Scene): Node[] {
  if (parent) return parent.getChildren();
  const roots = scene.rootNodes.toSorted((a, b) => a.uniqueId - b.uniqueId);
  return roots.flatMap((root) => (root.id === LOADER_ROOT ? root.getChildren() : root));
}

const keyOf = (name: string): string => name.normalize().trim();
const isSameName = (a: string, b: string): boolean => keyOf(a) === keyOf(b);

/**
 * The children of one name, in an order that editing does not change. Babylon puts a node last when it is given a
 * parent, even the one that it had before.
 */
function namesakesBelow(parent: Node | null, name: string, scene: Scene): Node[] {
  const namesakes = childrenOf(parent, scene).filter(
    (child) => isSameName(child.id, name) && !isDiscarded(child),
  );
  const isAsLoaded = (node: Node): boolean => gltfIndexOf(node) !== null && !hasNewParent(node);
  return [
    ...namesakes.filter(isAsLoaded).sort((a, b) => a.uniqueId - b.uniqueId),
    ...namesakes.filter((node) => !isAsLoaded(node)),
  ];
}

const stepTo = (name: string, index: number): PathStep => (index > 0 ? [name, index] : name);

export function partsOf(step: PathStep): readonly [name: string, index: number] {
  return typeof step === "string" ? [step, 0] : step;
}

export function pathOf(node: Node): PathStep[] {
  const { id, parent: above } = node;
  const parent = above && (above.id !== LOADER_ROOT || above.parent) ? above : null;
  const index = namesakesBelow(parent, id, node.getScene()).indexOf(node);
  return [...(parent ? pathOf(parent) : []), stepTo(id, index)];
}

/** Undefined if there is no such node; null for the empty path. `known` holds nodes by the JSON of their paths, and is asked first. */
export function nodeAt(
  path: readonly PathStep[],
  scene: Scene,
  known: ReadonlyMap<string, Node>,
): Node | null | undefined {
  if (path.length === 0) return null;
  const given = known.get(JSON.stringify(path));
  if (given) return given;
  const parent = nodeAt(path.slice(0, -1), scene, known);
  const [name, index] = partsOf(path[path.length - 1]);
  return parent === undefined ? undefined : namesakesBelow(parent, name, scene)[index];
}

/** Finds a node by its name alone, wherever it is in the tree. Nodes of one name count in the order of their file. */
export class NodeSources {
  private readonly byName = new MultiMap<string, Node>();

  constructor(scene: Scene) {
    const nodes = [...scene.transformNodes, ...scene.meshes].filter((node) => !isOutsideFile(node));
    nodes.sort((a, b) => (gltfIndexOf(a) ?? 0) - (gltfIndexOf(b) ?? 0) || a.uniqueId - b.uniqueId);
    for (const node of nodes) this.byName.add(keyOf(node.id), node);
  }

  /** Undefined for a node that the file does not have. */
  sourceOf(node: Node): PathStep | undefined {
    const index = this.byName.get(keyOf(node.id)).indexOf(node);
    return index < 0 ? undefined : stepTo(node.id, index);
  }

  find(source: PathStep): Node | undefined {
    const [name, index] = partsOf(source);
    return this.byName.get(keyOf(name))[index];
  }
}
