import type { Node } from "@babylonjs/core/node.js";
import { extrasOf } from "../babylon/extras.js";
import { hasNoMeshes, meshesOf, nearest } from "../babylon/nodes.js";
import { LevelOcclusion } from "../features/occluders/level-occlusion.js";
import { parseGltfFile, writeGltfFile, type GltfJson, type GltfNode } from "../format/gltf-file.js";
import { FORMAT_KEY, FORMAT_VERSION } from "../format/properties.js";
import type { Extras } from "../format/settings.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";
import { findFileNodes, isPlacedAsIn, matrixWithin, type FileNodes } from "./file-nodes.js";
import { addedMarkers, difference, foundNodes, settingsAmong } from "./saved-extras.js";

/**
 * The .glb or .gltf that a level was loaded from, with its settings as they now stand in its nodes' extras,
 * and found rooms, new portals and new occluders as new nodes. All else is kept, the binary chunk byte for byte.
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
    // Portals, bounds, occluders and found rooms are moved to mend them; anything else that has moved was moved by the game.
    const isMarker = occluder
      ? !occluder.drawn || meshesOf(node).length === 0
      : graph && (graph.portals.byNode.has(node) || graph.bounds.has(node) || found.has(node));
    if (isMarker && !isPlacedAsIn(node, target) && !isAnimated(file.json, index))
      place(target, matrixWithin(node, node.parent));
  }
  const isAdded = (node: Node): boolean => !inFile.indices.has(node) && !isOfAnotherFile(node, inFile.root);
  const indices = new Map(inFile.indices);
  for (const [node, extras] of addedMarkers(manager, isAdded)) {
    changeExtras(addNodeToFile(file.json, { ...inFile, indices }, node), extras);
    indices.set(node, file.json.nodes!.length - 1);
  }
  return writeGltfFile(file);
}

function isOfAnotherFile(node: Node, root: Node): boolean {
  for (let above: Node | null = node; above; above = above.parent)
    if (above.id === root.id) return above !== root;
  return false;
}

function isAnimated({ animations = [] }: GltfJson, index: number): boolean {
  // KHR_animation_pointer names its node in a path.
  const isOfNode = (target: { node?: number }): boolean =>
    target.node === index || JSON.stringify(target).includes(`"/nodes/${index}/`);
  return animations.some(({ channels }) => channels.some(({ target }) => isOfNode(target)));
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

function place(target: GltfNode, matrix: number[]): void {
  for (const key of ["translation", "rotation", "scale", "matrix"] as const) delete target[key];
  // Rounding aside, most new nodes sit at their parent's origin, and glTF wants no matrix then.
  if (matrix.some((value, i) => Math.abs(value - (i % 5 === 0 ? 1 : 0)) > 1e-9))
    target.matrix = [...matrix.slice(0, 15), 1];
}

/** Adds an empty node of the same name and in the same place, below the nearest of its ancestors that the file has. */
export function addNodeToFile(json: GltfJson, { root, indices }: FileNodes, node: Node): GltfNode {
  const parent = nearest({ get: (above) => (indices.has(above) ? above : undefined) }, node.parent);
  const added: GltfNode = { name: node.name };
  place(added, matrixWithin(node, parent ?? root));
  const index = json.nodes!.push(added) - 1;
  if (parent) (json.nodes![indices.get(parent)!].children ??= []).push(index);
  else json.scenes![json.scene ?? 0].nodes!.push(index);
  return added;
}
