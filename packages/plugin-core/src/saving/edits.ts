import { Matrix, Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { parseEditFile, writeEditFile, type NodeEdit } from "../format/edit-file.js";
import { FORMAT_KEY, ORIGIN_PROPERTIES } from "../format/properties.js";
import { gltfIndexOf } from "../babylon/babylon-internals.js";
import { explicitRoleOf, extrasAsLoaded, extrasOf, changeSettings } from "../babylon/extras.js";
import { hasNoMeshes, isMesh } from "../babylon/nodes.js";
import type { RoomManager } from "../room-manager.js";
import { matrixWithin } from "./file-nodes.js";
import { moveNode, whyNotMovable } from "./move-node.js";
import {
  hasNewParent,
  isDiscarded,
  isMarkedAdded,
  isOutsideFile,
  loaderRootOf,
  parentsFirst,
} from "./node-origins.js";
import { nodeAt, NodeSources, partsOf, pathOf } from "./node-paths.js";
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
  const holders = new Set([...manager.rooms, ...manager.roomGroups].map(({ node }) => node));
  const found = new Set(foundNodes(manager));
  const isAdded = (node: Node): boolean => {
    if (gltfIndexOf(node) === null) return isOutsideFile(node) || extrasAsLoaded(node) !== extrasOf(node);
    return holders.has(node) && !found.has(node) ? isMarkedAdded(node) : wasSaved(node) && !isMesh(node);
  };
  const added = addedMarkers(manager, isAdded);
  // An occluder's shape is in its node's space, so the node's transform is exported with it.
  const placed = new Set<Node>(
    emptyOccluderNodes(manager).filter((node) => extrasAsLoaded(node) !== extrasOf(node)),
  );
  const nodes = [...scene.transformNodes, ...scene.meshes].sort((a, b) => a.uniqueId - b.uniqueId);
  const moved = new Set<Node>(nodes.filter(hasNewParent));
  // The paths of added and moved nodes lead through these, so they must be made too.
  for (const node of [...added.keys(), ...moved])
    for (let above = node.parent; above && isOutsideFile(above); above = above.parent) placed.add(above);
  // A portal that was added, saved and then deleted is in no new export, and that is no fault.
  const isRetired = (node: Node): boolean =>
    wasSaved(node) && hasNoMeshes(node) && ["deleted", "none"].includes(explicitRoleOf(node)!);
  for (const node of nodes) if (isMarkedAdded(node) || isRetired(node)) placed.add(node);
  const sources = new NodeSources(scene);
  const edits = parentsFirst(nodes).flatMap((node): NodeEdit[] => {
    const now = added.get(node) ?? settingsAmong(extrasOf(node));
    const extras = { ...(wasSaved(node) && now), ...difference(settingsAmong(extrasAsLoaded(node)), now) };
    const isPlaced = added.has(node) || placed.has(node);
    if (!(Object.keys(extras).length > 0 || isPlaced || moved.has(node)) || isDiscarded(node)) return [];
    return [
      {
        path: pathOf(node),
        extras,
        ...(isPlaced && { matrix: matrixWithin(node, node.parent ?? loaderRootOf(scene)) }),
        ...(moved.has(node) && { source: sources.sourceOf(node) }),
      },
    ];
  });
  return writeEditFile([...edits, ...(unmatchedEdits.get(manager) ?? [])]);
}

/** Applies a file from `exportEdits`. It throws for a damaged one, and then changes nothing. */
export function applyEdits(manager: RoomManager, file: string | Uint8Array): AppliedEdits {
  const { scene } = manager;
  const edits = parseEditFile(file);
  const { known, matrices } = arrangeNodes(manager, edits);
  const targets = edits.map(({ path, source }) =>
    source === undefined ? nodeAt(path, scene, known) : known.get(JSON.stringify(path)),
  );
  targets.forEach((node, i) => node && changeNodeExtras(node, edits[i].extras));
  const nodes = targets.flatMap((node) => node ?? []);
  const unmatched = edits.filter((_, i) => !targets[i]);
  for (const node of matrices.size > 0 ? [...emptyOccluderNodes(manager), ...emptyFoundNodes(manager)] : []) {
    if (!matrices.has(node)) continue;
    place(node, matrices.get(node)!);
    // Its entry may hold nothing else, and must be exported again.
    changeSettings(node, {});
  }
  const paths = new Set(unmatched.map(({ path }) => JSON.stringify(path)));
  const earlier = (unmatchedEdits.get(manager) ?? []).filter(({ path }) => !paths.has(JSON.stringify(path)));
  unmatchedEdits.set(manager, [...earlier, ...unmatched]);
  return { nodes, unmatched };
}

/**
 * Adds and moves nodes. This comes first, as the other paths count siblings as they are afterwards. It gives those nodes by
 * the JSON of their paths, and the matrices of the ones that were there already.
 */
function arrangeNodes(
  manager: RoomManager,
  edits: readonly NodeEdit[],
): { known: Map<string, Node>; matrices: Map<Node, readonly number[]> } {
  const { scene } = manager;
  const sources = new NodeSources(scene);
  const known = new Map<string, Node>();
  const matrices = new Map<Node, readonly number[]>();
  const spokenFor = new Set(
    edits.map(({ source }) => (source === undefined ? undefined : sources.find(source))),
  );
  for (const { path, matrix, source } of edits.filter(({ matrix, source }) => matrix ?? source)) {
    const parent = nodeAt(path.slice(0, -1), scene, known);
    if (parent === undefined) continue;
    let node = source === undefined ? undefined : sources.find(source);
    if (node) {
      if (whyNotMovable(node, parent) !== null) continue;
      moveNode(manager, node, parent);
      // Even a node that is back below its first parent counts as moved among its siblings.
      changeSettings(node, { [ORIGIN_PROPERTIES.moved.key]: true });
    } else if (matrix) {
      const there = nodeAt(path, scene, known);
      // A node that another entry adds or moves may only happen to have this path.
      node = there && !spokenFor.has(there) ? there : undefined;
    }
    if (node && matrix) matrices.set(node, matrix);
    node ??= matrix && addNode(scene, parent, partsOf(path[path.length - 1])[0], matrix);
    if (node) known.set(JSON.stringify(path), node);
    spokenFor.add(node);
  }
  return { known, matrices };
}

function addNode(scene: Scene, parent: Node | null, name: string, matrix: readonly number[]): Node {
  const node = new TransformNode(name, scene);
  node.parent = parent ?? loaderRootOf(scene);
  place(node, matrix);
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

function place(node: TransformNode, within: readonly number[]): void {
  const space = node.parent ? null : loaderRootOf(node.getScene());
  const matrix = Matrix.FromArray(within).multiply(space?.computeWorldMatrix() ?? Matrix.Identity());
  node.rotationQuaternion = new Quaternion();
  matrix.decompose(node.scaling, node.rotationQuaternion, node.position);
  node.computeWorldMatrix(true);
}
