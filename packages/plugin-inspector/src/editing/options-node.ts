import type { RoomManager } from "@babylon-portals/core";
import { captureSettings, PROPERTIES } from "@babylon-portals/core/edit";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { LOADER_ROOT } from "./node-place.js";

/**
 * The node to keep the manager's options on. With no rooms it is the file's first top node: `manager.optionsNode`
 * would then be null or an occluder, and deleting that occluder would delete the options.
 */
export function optionsNodeOf({ optionsNode, rooms, scene }: RoomManager): Node | null {
  const holdsOptions = (node: Node): boolean =>
    Object.values(PROPERTIES.manager).some(({ key }) => key in captureSettings(node));
  if (optionsNode && (rooms.length > 0 || holdsOptions(optionsNode))) return optionsNode;
  const roots = scene.rootNodes.toSorted((a, b) => a.uniqueId - b.uniqueId);
  const tops = roots.find(({ id }) => id === LOADER_ROOT)?.getChildren() ?? roots;
  return tops.find((top) => top instanceof TransformNode) ?? optionsNode;
}
