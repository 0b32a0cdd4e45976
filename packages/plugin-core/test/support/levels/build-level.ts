import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import "@babylonjs/core/Meshes/instancedMesh.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { LevelNode } from "./level-node.js";
import { flipped, type Shape } from "./shapes.js";

/** Makes the nodes as an application would in code, with level coordinates unchanged in either handedness. */
export function buildLevel(level: LevelNode, scene: Scene): TransformNode {
  const sources = new Map<Shape, Mesh>();

  function buildMesh(name: string, shape: Shape): TransformNode {
    const source = sources.get(shape);
    if (source) return source.createInstance(name);
    const mesh = new Mesh(name, scene);
    mesh.setVerticesData("position", new Float32Array(shape.positions));
    // Babylon's own meshes are wound the opposite way to glTF's.
    mesh.setIndices(flipped(shape).indices);
    if (shape.twoSided) mesh.material = twoSidedMaterial(scene);
    sources.set(shape, mesh);
    return mesh;
  }

  function buildNode(data: LevelNode): TransformNode {
    const { name, shapes = [] } = data;
    const node = shapes.length === 1 ? buildMesh(name, shapes[0]) : new TransformNode(name, scene);
    if (shapes.length > 1) {
      shapes.forEach((shape, index) => (buildMesh(`${name}_primitive${index}`, shape).parent = node));
    }
    // An instance starts with its source's transform, so every part is set.
    node.position.fromArray(data.position ?? [0, 0, 0]);
    node.rotation.fromArray(data.rotation ?? [0, 0, 0]);
    node.scaling.fromArray(data.scaling ?? [1, 1, 1]);
    node.metadata = data.extras ? { gltf: { extras: data.extras } } : null;
    for (const child of data.children ?? []) buildNode(child).parent = node;
    return node;
  }

  return buildNode(level);
}

function twoSidedMaterial(scene: Scene) {
  const material = scene.getMaterialByName("two-sided") ?? new StandardMaterial("two-sided", scene);
  material.backFaceCulling = false;
  return material;
}
