import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { Scene } from "@babylonjs/core/scene.js";
import { createCamera } from "../../support/cameras.js";
import { buildLevel } from "../../support/levels/build-level.js";
import type { LevelNode } from "../../support/levels/level-node.js";
import { engine } from "./screen.js";

export interface PaintedScene {
  readonly scene: Scene;
  readonly camera: TargetCamera;
}

/** Gives a mesh normals, texture coordinates, and a material of its own in a colour that follows from `index`. */
export function paint(mesh: Mesh, index: number): StandardMaterial {
  const positions = mesh.getVerticesData("position")!;
  const normals: number[] = [];
  VertexData.ComputeNormals(positions, mesh.getIndices(), normals);
  mesh.setVerticesData("normal", normals);
  const uvs = Array.from({ length: positions.length / 3 }, (_, i) => {
    const [x, y, z] = positions.slice(3 * i, 3 * i + 3);
    return [x + z, y + z];
  });
  mesh.setVerticesData("uv", uvs.flat());
  const material = new StandardMaterial(mesh.name, mesh.getScene());
  material.diffuseColor = Color3.FromHSV((index * 137.5) % 360, 0.7, 0.9);
  material.specularColor = Color3.Black();
  mesh.material = material;
  return material;
}

/** A lit scene of a level, in which each mesh has its own colour. */
export function paintedScene(level: LevelNode): PaintedScene {
  const scene = new Scene(engine);
  scene.detachControl();
  const camera = createCamera(scene);
  new HemisphericLight("sky", new Vector3(0.3, 1, 0.5), scene).groundColor = new Color3(0.4, 0.4, 0.4);
  buildLevel(level, scene);
  scene.meshes.forEach((mesh, i) => paint(mesh as Mesh, i));
  return { scene, camera };
}
