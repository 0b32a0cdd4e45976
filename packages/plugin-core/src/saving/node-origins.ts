// How a node of the scene differs from what its file says.
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { gltfIndexOf } from "../babylon/babylon-internals.js";
import { explicitRoleOf, extrasOf } from "../babylon/extras.js";
import { isMesh, isPrimitive, LOADER_ROOT } from "../babylon/nodes.js";
import { parseNodeName } from "../format/names.js";
import { ORIGIN_PROPERTIES } from "../format/properties.js";
import { readSetting } from "../format/settings.js";

export function loaderRootOf(scene: Scene): Node | null {
  return scene.rootNodes.find((root) => root.id === LOADER_ROOT) ?? null;
}

/** Whether a node was made by code, in a scene that was loaded from a file. */
export function isOutsideFile(node: Node): boolean {
  if (gltfIndexOf(node) !== null || node.id === LOADER_ROOT || isPrimitive(node)) return false;
  return loaderRootOf(node.getScene()) !== null;
}

/** Whether saving added this room or group to its file. */
export function isMarkedAdded(node: Node): boolean {
  return readSetting(ORIGIN_PROPERTIES.added, extrasOf(node));
}

/** Whether `moveNode` gave it its parent, now or before its file was saved. */
export function isMarkedMoved(node: Node): boolean {
  return readSetting(ORIGIN_PROPERTIES.moved, extrasOf(node));
}

/** Whether an author gave a node its parent: with `moveNode`, or by putting it in a room or group that the file does not have. */
export function hasNewParent(node: Node): boolean {
  if (isMarkedMoved(node)) return true;
  if (gltfIndexOf(node) === null) return false;
  for (let above = node.parent; above && isOutsideFile(above); above = above.parent) {
    const role = explicitRoleOf(above) ?? parseNodeName(above.name)?.role.toLowerCase();
    if (role === "room" || role === "roomgroup") return true;
  }
  return false;
}

/** Whether a node was added and then deleted. It is kept in the scene only so that it can be brought back. */
export function isDiscarded(node: Node): boolean {
  if (gltfIndexOf(node) !== null) return false;
  const role = explicitRoleOf(node);
  const hasNoUse = role === "deleted" || (role === "none" && !isMesh(node) && isOutsideFile(node));
  return hasNoUse && (isMesh(node) || node.getChildren().every(isDiscarded));
}

/** In the given order, but with each node after those above it. */
export function parentsFirst(nodes: Iterable<Node>): Node[] {
  const [given, sorted] = [new Set(nodes), new Set<Node>()];
  const add = (node: Node | null): void => {
    if (!node || sorted.has(node)) return;
    add(node.parent);
    sorted.add(node);
  };
  for (const node of given) add(node);
  return [...sorted].filter((node) => given.has(node));
}
