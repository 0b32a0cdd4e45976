import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { InstancedMesh } from "@babylonjs/core/Meshes/instancedMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Node } from "@babylonjs/core/node.js";

/** `instanceof` would bring Babylon's mesh classes into every bundle. */
export function isMesh(node: Node): node is AbstractMesh {
  return "getTotalVertices" in node;
}

export function hasGeometry(node: Node): node is AbstractMesh {
  return isMesh(node) && node.getTotalVertices() > 0;
}

/** Whether moving a node moves no mesh. */
export function hasNoMeshes(node: Node): boolean {
  return !isMesh(node) && !node.getDescendants().some(isMesh);
}

/** What the glTF loader names the node that it puts above a file's own. */
export const LOADER_ROOT = "__root__";

/** Whether a node is at the top of its file, or of the scene. */
export function isTopNode({ id, parent }: Node): boolean {
  return parent ? parent.id === LOADER_ROOT : id !== LOADER_ROOT;
}

/** The root of the file that a node came from, or else the top node of its branch. */
export function fileRootOf(node: Node): Node {
  let root = node;
  while (root.parent && root.id !== LOADER_ROOT) root = root.parent;
  return root;
}

/** The mesh that holds the geometry: itself, or an instance's source. */
export function sourceOf(mesh: AbstractMesh): Mesh {
  return mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : (mesh as Mesh);
}

/** Visits a branch, parents first. Returning false leaves out what is below a node. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    const children = node.getChildren();
    for (let i = children.length - 1; i >= 0; i--) stack.push(children[i]);
  }
}

/** The nearest of a node and its ancestors that a map knows. */
export function nearest<T>(map: { get(node: Node): T | undefined }, node: Node | null): T | undefined {
  for (let above = node; above; above = above.parent) {
    const found = map.get(above);
    if (found !== undefined) return found;
  }
  return undefined;
}

/**
 * Whether a mesh is only a part of its parent: the glTF loader made it for one of several materials, or gltfpack moved
 * the parent's mesh to a child with no name, to quantise it.
 */
export function isPrimitive(node: Node): boolean {
  const { parent, name } = node;
  if (parent === null || !/(_primitive|^node)\d+$/.test(name) || !isMesh(node) || hasGeometry(parent))
    return false;
  return name.includes("_") || parent.getChildren().length === 1;
}

/** The meshes that are this node in the modelling tool: itself, or its primitives. */
export function meshesOf(node: Node): AbstractMesh[] {
  if (hasGeometry(node)) return [node];
  return node.getChildren(isPrimitive).filter(hasGeometry);
}

/** The node's own name, less its parent's, which `Mesh.clone` puts before it. */
export function ownNameOf({ name, parent }: Node): string {
  const text = String(name ?? "");
  if (!parent || !text.includes(".") || !text.startsWith(`${parent.name}.`)) return text;
  const rest = text.slice(parent.name.length + 1);
  return /^\d+($|\W)/.test(rest) ? text : rest;
}

/** Writes the node's present world matrix. */
export function worldMatrixOf(node: Node, out: Float64Array = new Float64Array(16)): Float64Array {
  const { m } = node.computeWorldMatrix();
  for (let i = 0; i < 16; i++) out[i] = m[i];
  return out;
}
