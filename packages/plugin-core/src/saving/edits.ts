import { Matrix, Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { parseEditFile, writeEditFile, type NodeEdit } from "../format/edit-file.js";
import { FORMAT_KEY } from "../format/properties.js";
import { gltfIndexOf } from "../babylon/babylon-internals.js";
import { extrasAsLoaded, extrasOf, changeSettings } from "../babylon/extras.js";
import { hasNoMeshes, isMesh, LOADER_ROOT } from "../babylon/nodes.js";
import type { RoomManager } from "../room-manager.js";
import { matrixWithin } from "./file-nodes.js";
import { nodeAt, pathOf } from "./node-paths.js";
import { addedMarkers, difference, foundNodes, settingsAmong } from "./saved-extras.js";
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

  const wasSaved = (node: Node): boolean => extrasAsLoaded(node)?.[FORMAT_KEY] !== undefined;
  const isAdded = (node: Node): boolean =>
    gltfIndexOf(node) === null
      ? extrasAsLoaded(node) !== extrasOf(node)
      : wasSaved(node) && !("getTotalVertices" in node);
  const added = addedMarkers(manager, isAdded);
  // An occluder's shape is in its node's space, so the node's transform is exported with it.
  const placed = new Set(
    emptyOccluderNodes(manager).filter((node) => extrasAsLoaded(node) !== extrasOf(node)),
  );
  const nodes = [...scene.transformNodes, ...scene.meshes].sort((a, b) => a.uniqueId - b.uniqueId);
  const edits = nodes.flatMap((node): NodeEdit[] => {
    const now = added.get(node) ?? settingsAmong(extrasOf(node));
    const extras = { ...(wasSaved(node) && now), ...difference(settingsAmong(extrasAsLoaded(node)), now) };
    const isEdited = Object.keys(extras).length > 0 || placed.has(node);
    if (!isEdited || (now.portal_role === "deleted" && gltfIndexOf(node) === null)) return [];
    return [
      {
        path: pathOf(node),
        extras,
        ...((added.has(node) || placed.has(node)) && {
          matrix: matrixWithin(node, node.parent ?? loaderRootOf(manager)),
        }),
      },
    ];
  });
  return writeEditFile([...edits, ...(unmatchedEdits.get(manager) ?? [])]);
}

/** Applies a file from `exportEdits`. It throws for a damaged one, and then changes nothing. */
export function applyEdits(manager: RoomManager, file: string | Uint8Array): AppliedEdits {
  const nodes: Node[] = [];
  const unmatched: NodeEdit[] = [];
  const matrices = new Map<Node, readonly number[]>();
  for (const edit of parseEditFile(file)) {
    const found = nodeAt(edit.path, manager.scene);
    if (found && edit.matrix) matrices.set(found, edit.matrix);
    const node = found ?? addNode(manager, edit);
    if (node) changeNodeExtras(node, edit.extras);
    if (node) nodes.push(node);
    else unmatched.push(edit);
  }
  for (const node of matrices.size > 0 ? [...emptyOccluderNodes(manager), ...emptyFoundNodes(manager)] : []) {
    if (!matrices.has(node)) continue;
    place(manager, node, matrices.get(node)!);
    // Its entry may hold nothing else, and must be exported again.
    changeSettings(node, {});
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
  place(manager, node, matrix);
  return node;
}

/** The nodes that can be moved without moving anything else. */
function emptyOccluderNodes({ occluders }: RoomManager): TransformNode[] {
  return occluders.flatMap(({ node }) =>
    node instanceof TransformNode && !isMesh(node) && node.getChildren().length === 0 ? [node] : [],
  );
}

/** Those of found rooms, their groups and their portals. */
function emptyFoundNodes(manager: RoomManager): TransformNode[] {
  const portals = manager.portals.filter(({ room }) => room?._isFound).map(({ node }) => node);
  return [...foundNodes(manager), ...portals].filter(
    (node): node is TransformNode => node instanceof TransformNode && hasNoMeshes(node),
  );
}

function place(manager: RoomManager, node: TransformNode, within: readonly number[]): void {
  const space = node.parent ? null : loaderRootOf(manager);
  const matrix = Matrix.FromArray(within).multiply(space?.computeWorldMatrix() ?? Matrix.Identity());
  node.rotationQuaternion = new Quaternion();
  matrix.decompose(node.scaling, node.rotationQuaternion, node.position);
  node.computeWorldMatrix(true);
}
