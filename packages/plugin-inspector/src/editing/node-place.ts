import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** What the glTF loader names the node that it puts above a file's own. */
export const LOADER_ROOT = "__root__";

/** A node's parent, and its own transform as plain numbers. */
export interface Place extends Readonly<Record<"position" | "rotation" | "scaling", readonly number[]>> {
  readonly parent: Node | null;
}

export function isSamePlace(a: Place, b: Place): boolean {
  const parts = ["position", "rotation", "scaling"] as const;
  return (
    a.parent === b.parent && parts.every((part) => a[part].every((value, i) => Object.is(value, b[part][i])))
  );
}

export function nodesOf({ transformNodes, meshes }: Scene): TransformNode[] {
  return [...transformNodes, ...meshes];
}

/** Nearest first. */
export function ancestorsOf({ parent }: Node): Node[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

/** Whether moving a node moves nothing else. */
export function isEmptyNode(node: Node): node is TransformNode {
  return node instanceof TransformNode && !(node instanceof AbstractMesh) && node.getChildren().length === 0;
}

export function placeOf({ parent, position, rotation, rotationQuaternion, scaling }: TransformNode): Place {
  return {
    parent,
    position: position.asArray(),
    rotation: (rotationQuaternion ?? rotation).asArray(),
    scaling: scaling.asArray(),
  };
}

export function putInPlace(node: TransformNode, { parent, position, rotation, scaling }: Place): void {
  node.parent = parent;
  node.position.fromArray(position);
  node.scaling.fromArray(scaling);
  if (rotation.length === 4) node.rotationQuaternion = Quaternion.FromArray(rotation);
  else node.rotation = Vector3.FromArray(rotation);
  refreshMatrix(node);
}

export function refreshMatrix(node: TransformNode): void {
  if (node.isWorldMatrixFrozen) node.freezeWorldMatrix();
  else node.computeWorldMatrix(true);
}

export function toLocal(node: Node, worldPoint: Vector3): Vector3 {
  return Vector3.TransformCoordinates(worldPoint, Matrix.Invert(node.computeWorldMatrix()));
}

export function toWorld(node: Node, point: Vector3): Vector3 {
  return Vector3.TransformCoordinates(point, node.computeWorldMatrix());
}
