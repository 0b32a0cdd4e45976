import { Matrix, Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { parseEditFile, writeEditFile, type NodeEdit } from "../level/edit-file.js";
import { FORMAT_KEY } from "../level/properties.js";
import { gltfIndexOf } from "../scene/babylon-internals.js";
import { extrasAsLoaded, extrasOf } from "../scene/extras.js";
import { LOADER_ROOT } from "../scene/nodes.js";
import type { RoomManager } from "../scene/room-manager.js";
import { matrixWithin } from "./file-nodes.js";
import { nodeAt, pathOf } from "./node-paths.js";
import { addedMarkers, difference, settingsAmong } from "./saved-extras.js";
import { changeNodeExtras } from "./settings-access.js";

export interface AppliedEdits {
  /** The nodes that were changed or added. */
  readonly nodes: readonly Node[];
  /** The entries that match no node. They are kept, and `exportEdits` writes them again. */
  readonly unmatched: readonly NodeEdit[];
}

const unmatchedEdits = new WeakMap<RoomManager, NodeEdit[]>();

/**
 * A level's edits as a small JSON file keyed by node path, which can be applied to a new export of the level.
 * It holds the settings changed since loading, and all those of nodes that `saveLevel` wrote to before.
 */
export function exportEdits(manager: RoomManager): string {
  const { scene } = manager;
  scene.incrementRenderId();
  manager._level?.update();
  const wasSaved = (node: Node): boolean => extrasAsLoaded(node)?.[FORMAT_KEY] !== undefined;
  const isAdded = (node: Node): boolean =>
    gltfIndexOf(node) === null
      ? extrasAsLoaded(node) !== extrasOf(node)
      : wasSaved(node) && !("getTotalVertices" in node);
  const added = addedMarkers(manager, isAdded);
  const nodes = [...scene.transformNodes, ...scene.meshes].sort((a, b) => a.uniqueId - b.uniqueId);
  const edits = nodes.flatMap((node): NodeEdit[] => {
    const now = added.get(node) ?? settingsAmong(extrasOf(node));
    const extras = { ...(wasSaved(node) && now), ...difference(settingsAmong(extrasAsLoaded(node)), now) };
    if (Object.keys(extras).length === 0 || (now.portal_role === "deleted" && gltfIndexOf(node) === null))
      return [];
    return [
      {
        path: pathOf(node),
        extras,
        ...(added.has(node) && { matrix: matrixWithin(node, node.parent ?? loaderRootOf(manager)) }),
      },
    ];
  });
  return writeEditFile([...edits, ...(unmatchedEdits.get(manager) ?? [])]);
}

/** Applies a file from `exportEdits`. It throws for a damaged one, and then changes nothing. */
export function applyEdits(manager: RoomManager, file: string | Uint8Array): AppliedEdits {
  const nodes: Node[] = [];
  const unmatched: NodeEdit[] = [];
  for (const edit of parseEditFile(file)) {
    const node = nodeAt(edit.path, manager.scene) ?? addNode(manager, edit);
    if (node) changeNodeExtras(manager, node, edit.extras);
    if (node) nodes.push(node);
    else unmatched.push(edit);
  }
  const paths = new Set(unmatched.map(({ path }) => JSON.stringify(path)));
  const earlier = (unmatchedEdits.get(manager) ?? []).filter(({ path }) => !paths.has(JSON.stringify(path)));
  unmatchedEdits.set(manager, [...earlier, ...unmatched]);
  return { nodes, unmatched };
}

function loaderRootOf({ scene }: RoomManager): Node | null {
  return scene.rootNodes.find((root) => root.id === LOADER_ROOT) ?? null;
}

function addNode(manager: RoomManager, { path, matrix }: NodeEdit): Node | null {
  const parent = nodeAt(path.slice(0, -1), manager.scene);
  if (!matrix || parent === undefined) return null;
  const step = path[path.length - 1];
  const node = new TransformNode(typeof step === "string" ? step : step[0], manager.scene);
  node.parent = parent ?? loaderRootOf(manager);
  node.rotationQuaternion = new Quaternion();
  Matrix.FromArray(matrix).decompose(node.scaling, node.rotationQuaternion, node.position);
  return node;
}
