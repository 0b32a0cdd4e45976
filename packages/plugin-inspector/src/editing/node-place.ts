import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";

/** A node's own transform, as plain numbers. */
export type Place = Readonly<Record<"position" | "rotation" | "scaling", readonly number[]>>;

/** Whether moving a node moves nothing else. */
export function isEmptyNode(node: Node): node is TransformNode {
  return node instanceof TransformNode && !(node instanceof AbstractMesh) && node.getChildren().length === 0;
}

export function placeOf({ position, rotation, rotationQuaternion, scaling }: TransformNode): Place {
  return {
    position: position.asArray(),
    rotation: (rotationQuaternion ?? rotation).asArray(),
    scaling: scaling.asArray(),
  };
}

export function putInPlace(node: TransformNode, { position, rotation, scaling }: Place): void {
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
