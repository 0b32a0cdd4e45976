import type { Node } from "@babylonjs/core/node.js";
import { extrasOf } from "../babylon/extras.js";
import { hasNoMeshes, meshesOf, nearest } from "../babylon/nodes.js";
import { LevelOcclusion } from "../features/occluders/level-occlusion.js";
import { parseGltfFile, writeGltfFile, type GltfJson, type GltfNode } from "../format/gltf-file.js";
import { FORMAT_KEY, FORMAT_VERSION, ORIGIN_PROPERTIES } from "../format/properties.js";
import type { Extras } from "../format/settings.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";
import { findFileNodes, isPlacedAsIn, matrixWithin, type FileNodes } from "./file-nodes.js";
import { placeInFile, setMatrix } from "./file-placement.js";
import { isMarkedMoved, parentsFirst } from "./node-origins.js";
import { keepingOtherScenes } from "./other-scenes.js";
import { addedMarkers, difference, foundNodes, settingsAmong } from "./saved-extras.js";

/**
 * The .glb or .gltf that a level was loaded from, with its settings as they now stand in its nodes' extras,
 * and new rooms, groups, portals and occluders as new nodes. All else is kept, the binary chunk byte for byte.
 * It throws if the bytes are not of the file that the scene holds.
 */
export function saveLevel(
  manager: RoomManager,
  originalBytes: Uint8Array | ArrayBuffer,
): Uint8Array<ArrayBuffer> {
  const file = parseGltfFile(
    ArrayBuffer.isView(originalBytes) ? originalBytes : new Uint8Array(originalBytes),
  );
  manager.scene.incrementRenderId();

  const level = levelOf(manager);
  const inFile = findFileNodes(manager.scene, file.json);
  const graph = level?.graph;
  const found = new Set(foundNodes(manager).filter(hasNoMeshes));
  for (const [node, index] of inFile.indices) {
    const target = file.json.nodes![index];
    const occluder = level?.feature(LevelOcclusion)?.placed.byNode.get(node);
    const hasRole =
      occluder ??
      (graph && [graph.rooms, graph.portals.byNode, graph.groups].some((nodes) => nodes.has(node)));
    const before = typeof target.extras === "object" ? settingsAmong(target.extras as Extras) : {};
    changeExtras(target, difference(before, settingsAmong(extrasOf(node))));
    if (hasRole && node.name !== node.id) target.name = node.name;
    // Portals, bounds, occluders and found rooms are moved to fix them; anything else that has moved was moved by the game.
    const isMarker = occluder
      ? !occluder.drawn || meshesOf(node).length === 0
      : graph && (graph.portals.byNode.has(node) || graph.bounds.has(node) || found.has(node));
    if (isMarker && !isPlacedAsIn(node, target))
      placeInFile(file.json, index, matrixWithin(node, node.parent));
  }
  const isAdded = (node: Node): boolean =>
    !inFile.indices.has(node) &&
    !inFile.root.isDescendantOf(node) &&
    node !== inFile.root &&
    !isOfAnotherFile(node, inFile.root);
  const indices = new Map(inFile.indices);
  const added = addedMarkers(manager, isAdded);
  keepingOtherScenes(file.json, () => {
    for (const node of parentsFirst(added.keys())) {
      changeExtras(addNodeToFile(file.json, { ...inFile, indices }, node), added.get(node)!);
      indices.set(node, file.json.nodes!.length - 1);
    }
    const isMoved = (node: Node): boolean => isMarkedMoved(node) || added.has(parentInFile(indices, node)!);
    moveInFile(file.json, { ...inFile, indices }, [...inFile.indices.keys()].filter(isMoved));
  });
  return writeGltfFile(file);
}

/** The nearest of a node's ancestors that the file has. */
function parentInFile(indices: FileNodes["indices"], node: Node): Node | undefined {
  return nearest({ get: (above) => (indices.has(above) ? above : undefined) }, node.parent);
}

function childListOf(json: GltfJson, index: number | undefined): number[] {
  return index === undefined ? json.scenes![json.scene ?? 0].nodes! : (json.nodes![index].children ??= []);
}

/** Gives nodes of the file the parents that they have in the scene. */
function moveInFile(json: GltfJson, { root, indices }: FileNodes, nodes: readonly Node[]): void {
  const parents = new Map(
    json.nodes!.flatMap(({ children = [] }, at) => children.map((child) => [child, at])),
  );
  for (const node of nodes) {
    const [index, parent] = [indices.get(node)!, parentInFile(indices, node)];
    const [from, to] = [parents.get(index), parent && indices.get(parent)];
    if (from === to) continue;
    const list = childListOf(json, from);
    if (list.includes(index)) list.splice(list.indexOf(index), 1);
    if (from !== undefined && list.length === 0) delete json.nodes![from].children;
    childListOf(json, to).push(index);
    const target = json.nodes![index];
    changeExtras(target, { [ORIGIN_PROPERTIES.moved.key]: true });
    const isInPlace = node.parent === (parent ?? root) && isPlacedAsIn(node, target);
    if (!isInPlace) placeInFile(json, index, matrixWithin(node, parent ?? root));
  }
}

function isOfAnotherFile(node: Node, root: Node): boolean {
  for (let above: Node | null = node; above; above = above.parent)
    if (above.id === root.id) return above !== root;
  return false;
}

function changeExtras(target: GltfNode, changes: Extras): void {
  if (Object.keys(changes).length === 0) return;
  const { extras = {} } = target;
  if (typeof extras !== "object" || Array.isArray(extras)) {
    throw new Error(
      `The extras of "${target.name}" are not an object, so settings cannot be saved beside them.`,
    );
  }
  const merged = Object.entries({ ...extras, ...changes, [FORMAT_KEY]: FORMAT_VERSION });
  target.extras = Object.fromEntries(merged.filter(([key]) => changes[key] !== null));
}

/** Adds an empty node of the same name and in the same place, below the nearest of its ancestors that the file has. */
export function addNodeToFile(json: GltfJson, { root, indices }: FileNodes, node: Node): GltfNode {
  const parent = parentInFile(indices, node);
  const added: GltfNode = { name: node.name };
  setMatrix(added, matrixWithin(node, parent ?? root));
  childListOf(json, parent && indices.get(parent)).push(json.nodes!.push(added) - 1);
  return added;
}
