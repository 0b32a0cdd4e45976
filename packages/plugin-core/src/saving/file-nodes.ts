import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { compose, identity, invertAffine } from "../geometry/matrix.js";
import type { GltfJson, GltfNode } from "../format/gltf-file.js";
import { parseNodeName } from "../format/names.js";
import { gltfIndexOf } from "../babylon/babylon-internals.js";
import { fileRootOf, hasGeometry, LOADER_ROOT, walk, worldMatrixOf } from "../babylon/nodes.js";
import { hasNewParent } from "./node-origins.js";

/** Up to this share of a level's nodes may have been moved by the game. */
const MOVED_SHARE = 0.5;

/** The nodes of a scene that came from one file. */
export interface FileNodes {
  readonly root: Node;
  readonly indices: ReadonlyMap<Node, number>;
}

/** Throws unless the scene holds the nodes of this file. The error names the first difference. */
export function findFileNodes(scene: Scene, json: GltfJson): FileNodes {
  let fault = "the scene holds nothing that was loaded from a glTF file";
  for (const root of scene.meshes.filter((mesh) => mesh.id === LOADER_ROOT)) {
    const byIndex = new Map<number, Node>();
    walk(root, (node) => {
      const index = gltfIndexOf(node);
      if (index !== null && !byIndex.has(index)) byIndex.set(index, node);
    });
    for (const node of movedOutOfFiles(scene)) {
      const index = gltfIndexOf(node)!;
      if (!byIndex.has(index) && idOf(json, index) === node.id) byIndex.set(index, node);
    }
    const mismatch = mismatchOf(byIndex, json);
    if (mismatch === null)
      return { root, indices: new Map([...byIndex].map(([index, node]) => [node, index])) };
    fault = mismatch;
  }
  throw new Error(`This is not the file that the level was loaded from: ${fault}.`);
}

/** The nodes of files that are now in a room or group outside any file's root. */
function movedOutOfFiles(scene: Scene): Node[] {
  const nodes = [...scene.transformNodes, ...scene.meshes];
  return nodes
    .filter((node) => fileRootOf(node).id !== LOADER_ROOT && hasNewParent(node))
    .flatMap((node) => [node, ...node.getDescendants()])
    .filter((node) => gltfIndexOf(node) !== null);
}

/** The id that the loader gives a node. Renaming the node does not change it. */
function idOf({ nodes }: GltfJson, index: number): string | undefined {
  const node = nodes?.at(index);
  return node && (node.name || `node${index}`);
}

function mismatchOf(byIndex: ReadonlyMap<number, Node>, json: GltfJson): string | null {
  const nodes = json.nodes ?? [];
  let moved = 0;
  for (const [index, node] of byIndex) {
    const inFile = nodes.at(index);
    if (!inFile || idOf(json, index) !== node.id) return `it has no node "${node.id}" at index ${index}`;
    const corners = vertexCountOf(json, inFile);
    if (corners !== null && hasGeometry(node) && corners !== node.getTotalVertices())
      return `its "${node.id}" has another mesh`;
    if (!isPlacedAsIn(node, inFile) && !hasNewParent(node)) moved++;
  }
  const inScene = [...(json.scenes?.[json.scene ?? 0]?.nodes ?? [])];
  for (const index of inScene) {
    const { name = "", children = [] } = nodes.at(index) ?? {};
    if (!byIndex.has(index) && parseNodeName(name)?.role === "room") return `the scene has no "${name}"`;
    for (const child of children) inScene.push(child);
  }
  if (byIndex.size === 0) return "the scene has none of its nodes";
  return moved > byIndex.size * MOVED_SHARE ? "most of its nodes are in other places" : null;
}

/** Null unless the node has a mesh of one primitive. */
function vertexCountOf({ meshes, accessors }: GltfJson, { mesh }: GltfNode): number | null {
  const primitives = mesh === undefined ? undefined : meshes?.[mesh]?.primitives;
  return primitives?.length === 1
    ? (accessors?.[primitives[0].attributes.POSITION ?? -1]?.count ?? null)
    : null;
}

export function isPlacedAsIn(
  node: Node,
  { matrix, translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] }: GltfNode,
): boolean {
  const { position, scaling, rotationQuaternion: turn } = node as Partial<TransformNode>;
  if (!position || !scaling) return true;
  const isClose = (a: ArrayLike<number>, b: readonly number[]): boolean =>
    b.every((value, i) => Math.abs(value - a[i]) <= 1e-4 * (1 + Math.abs(value)));
  if (matrix) return isClose(matrixWithin(node, node.parent), matrix);
  return (
    isClose(position.asArray(), translation) &&
    isClose(scaling.asArray(), scale) &&
    isClose(turn?.asArray() ?? [], rotation)
  );
}

/** A node's transform in the space of another, or of the world. */
export function matrixWithin(node: Node, space: Node | null): number[] {
  const world = worldMatrixOf(node);
  return Array.from(space ? compose(world, invertAffine(worldMatrixOf(space)), identity()) : world);
}
