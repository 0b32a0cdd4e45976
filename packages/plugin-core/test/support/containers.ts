import { AssetContainer } from "@babylonjs/core/assetContainer.js";
import { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";

/** Moves a branch out of its scene, into a container that can put it back. */
export function unloadIntoContainer(branch: TransformNode): AssetContainer {
  const container = new AssetContainer(branch.getScene());
  for (const node of [branch, ...branch.getDescendants()]) {
    if (node instanceof AbstractMesh) container.meshes.push(node);
    else container.transformNodes.push(node as TransformNode);
  }
  container.removeAllFromScene();
  return container;
}
