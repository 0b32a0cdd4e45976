import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateCylinderVertexData } from "@babylonjs/core/Meshes/Builders/cylinderBuilder.js";
import { CreateSphereVertexData } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { CreateTorusVertexData } from "@babylonjs/core/Meshes/Builders/torusBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Grip } from "./grip.js";

type Look = Grip["kind"] | "selected";

const ball = (diameter = 1): VertexData => CreateSphereVertexData({ segments: 8, diameter });

/** Each shape is about one unit wide, and its own axis is y. */
const LOOKS: Record<Look, { readonly colour: string; readonly shape: () => VertexData }> = {
  point: { colour: "#ffb020", shape: ball },
  selected: { colour: "#ff3df0", shape: ball },
  size: { colour: "#4cff73", shape: ball },
  whole: { colour: "#40a0ff", shape: ball },
  slide: { colour: "#ffffff", shape: arrow },
  turn: {
    colour: "#b478ff",
    shape: () => CreateTorusVertexData({ diameter: 1.2, thickness: 0.4, tessellation: 20 }).merge(ball(0.6)),
  },
};

/** Gives each kind of handle its colour and shape. */
export class HandleLooks {
  private readonly materials = new Map<Look, StandardMaterial>();

  constructor(private readonly layerScene: Scene) {}

  /** An arrow points along its grip's axis, and a ring faces the eye. */
  apply(mesh: Mesh, look: Look, { position, axis }: Grip, eye: Vector3): void {
    const material = this.materialOf(look);
    if (mesh.material !== material) LOOKS[look].shape().applyToMesh(mesh);
    mesh.material = material;
    const direction = look === "slide" && axis ? axis : eye.subtract(position).normalize();
    mesh.rotationQuaternion = Quaternion.FromUnitVectorsToRef(Vector3.Up(), direction, new Quaternion());
  }

  dispose(): void {
    for (const material of this.materials.values()) material.dispose();
  }

  private materialOf(look: Look): StandardMaterial {
    if (!this.materials.has(look)) {
      const paint = { disableLighting: true, emissiveColor: Color3.FromHexString(LOOKS[look].colour) };
      this.materials.set(look, Object.assign(new StandardMaterial("handle", this.layerScene), paint));
    }
    return this.materials.get(look)!;
  }
}

function arrow(): VertexData {
  const head = CreateCylinderVertexData({ height: 1.2, diameterTop: 0, diameterBottom: 1 });
  const shaft = CreateCylinderVertexData({ height: 2, diameter: 0.4 });
  return head.transform(Matrix.Translation(0, 1.2, 0)).merge(shaft);
}
