import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { createScene } from "../support/scenes.js";

/** A row of boxes of one material, two units apart along x, below one node. */
export function shelf(count = 3) {
  const scene = createScene();
  const node = new TransformNode("shelf", scene);
  const paint = new StandardMaterial("paint", scene);
  const boxes = Array.from({ length: count }, (_, i) => {
    const box = Object.assign(CreateBox(`box ${i}`, {}, scene), { parent: node, material: paint });
    box.position.x = 2 * i;
    return box;
  });
  return { scene, node, paint, boxes };
}

export const names = (meshes: readonly { name: string }[]) => meshes.map(({ name }) => name);
