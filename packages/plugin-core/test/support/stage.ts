import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { aim, createCamera, type Projection } from "./cameras.js";
import type { Point } from "./levels/boxes.js";
import { buildLevel } from "./levels/build-level.js";
import type { LevelNode } from "./levels/level-node.js";
import { drawnNames, lostMeshes, visibleNames } from "./oracle/frame-check.js";
import { createScene, type Handedness } from "./scenes.js";

export interface StageOptions {
  handedness?: Handedness;
  projection?: Projection;
}

/** A level and a camera. Points are in the space of the level's root, wherever that has been placed. */
export class Stage {
  readonly scene: Scene;
  readonly camera: TargetCamera;

  constructor(
    readonly root: TransformNode,
    projection?: Projection,
  ) {
    this.scene = root.getScene();
    this.camera = createCamera(this.scene, projection);
  }

  toWorld(point: Point): Vector3 {
    return Vector3.TransformCoordinates(new Vector3(...point), this.root.computeWorldMatrix());
  }

  look(eye: Point, target: Point): this {
    aim(this.camera, this.toWorld(eye), this.toWorld(target));
    return this;
  }

  /** Renders a frame and names what Babylon drew. */
  drawn(): string[] {
    return drawnNames(this.scene, this.camera);
  }

  /** Renders a frame and names what is missing from its picture. */
  lost(): string[] {
    return lostMeshes(this.scene, this.camera);
  }

  /** Names what owns pixels when nothing is culled. */
  visible(): string[] {
    return visibleNames(this.scene, this.camera);
  }

  node(name: string): TransformNode {
    return this.scene.getTransformNodeByName(name) ?? this.mesh(name);
  }

  mesh(name: string): AbstractMesh {
    const mesh = this.scene.getMeshByName(name);
    if (!mesh) throw new Error(`The scene has no mesh named ${name}.`);
    return mesh;
  }

  /** Builds more nodes below one that is already in the scene. */
  add(parentName: string, level: LevelNode): TransformNode {
    const node = buildLevel(level, this.scene);
    node.parent = this.node(parentName);
    return node;
  }
}

export function stageLevel(level: LevelNode, { handedness, projection }: StageOptions = {}): Stage {
  return new Stage(buildLevel(level, createScene(handedness)), projection);
}
