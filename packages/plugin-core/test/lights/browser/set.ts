import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { createCamera } from "../../support/cameras.js";
import { box, type Point } from "../../support/levels/boxes.js";
import { buildLevel } from "../../support/levels/build-level.js";
import { block } from "../../support/levels/room-kit.js";
import { terrace } from "../terrace.js";

/** Five dimly lit rooms, of which the first three have their doors in line. */
export class FilmSet {
  readonly camera: TargetCamera;
  readonly plaster: StandardMaterial;
  /** Every mesh but the portals. */
  readonly solids: Mesh[] = [];

  constructor(readonly scene: Scene) {
    this.camera = createCamera(scene);
    this.plaster = new StandardMaterial("plaster", scene);
    this.camera.maxZ = 40;
    new HemisphericLight("fill", new Vector3(0.3, 1, 0.5), this.scene).intensity = 0.3;
    for (const mesh of buildLevel(terrace([3, 3, 1, 5]), this.scene).getChildMeshes<Mesh>()) {
      if (mesh.name.startsWith("portal_")) mesh.isVisible = false;
      else this.dress(mesh);
    }
  }

  mesh(name: string): Mesh {
    return this.scene.getMeshByName(name) as Mesh;
  }

  addBlock(name: string, roomIndex: number, min: Point, max: Point): Mesh {
    const mesh = buildLevel(block(name, box(min, max)), this.scene) as Mesh;
    mesh.parent = this.scene.getNodeByName(`room_r${roomIndex}`);
    return this.dress(mesh);
  }

  castAll(generator: ShadowGenerator): RenderTargetTexture {
    generator.bias = 0.002;
    generator.getShadowMap()!.renderList = [...this.solids];
    return generator.getShadowMap()!;
  }

  private dress(mesh: Mesh): Mesh {
    // `createNormals` would turn them inwards in a right-handed scene.
    const normals: number[] = [];
    VertexData.ComputeNormals(mesh.getVerticesData("position"), mesh.getIndices(), normals);
    mesh.setVerticesData("normal", normals);
    mesh.material = this.plaster;
    mesh.receiveShadows = true;
    this.solids.push(mesh);
    return mesh;
  }
}
