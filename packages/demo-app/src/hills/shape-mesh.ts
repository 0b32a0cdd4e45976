import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Shape } from "../../scripts/modelling/shape.js";

/** A material that shows vertex colours, with no highlights. */
export function createMatte(name: string, scene: Scene): StandardMaterial {
  const material = new StandardMaterial(name, scene);
  material.specularColor = Color3.Black();
  return material;
}

/** Shapes follow glTF. A standard material in a left-handed scene wants the other winding, and sRGB colours. */
export function createMesh(name: string, shape: Shape, material: StandardMaterial): Mesh {
  const mesh = new Mesh(name, material.getScene());
  const data = new VertexData();
  data.positions = shape.positions.flat();
  data.normals = shape.normals.flat();
  data.colors = shape.colours.flatMap((colour) => [...colour.map((light) => light ** (1 / 2.2)), 1]);
  data.indices = shape.indices.toReversed();
  data.applyToMesh(mesh);
  mesh.material = material;
  return mesh;
}
