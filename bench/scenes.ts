import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { EngineStore } from "@babylonjs/core/Engines/engineStore.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import { Scene } from "@babylonjs/core/scene.js";

Logger.LogLevels = Logger.ErrorLogLevel;

export interface Pose {
  readonly position: Vector3;
  readonly target: Vector3;
}

/** A scene that draws nothing, with a 16:9 camera. */
export class Stage {
  readonly scene: Scene;
  readonly camera: FreeCamera;

  constructor(rightHanded = false) {
    const size = { renderWidth: 640, renderHeight: 360, textureSize: 16 };
    this.scene = new Scene(new NullEngine({ ...size, deterministicLockstep: false, lockstepMaxSteps: 1 }));
    this.scene.useRightHandedSystem = rightHanded;
    this.camera = new FreeCamera("camera", Vector3.Zero(), this.scene);
    this.camera.fov = 1;
    this.camera.minZ = 0.1;
  }

  look({ position, target }: Pose): void {
    this.camera.position.copyFrom(position);
    this.camera.setTarget(target);
  }

  render(pose: Pose): void {
    this.look(pose);
    this.scene.render();
  }

  /** Babylon loads shaders with a promise, and draws nothing with a material until then. */
  async warmUp(poses: readonly Pose[]): Promise<void> {
    for (const pose of poses.slice(0, 3)) {
      this.render(pose);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }

  /** Leaves the scene to the garbage collector: disposing it takes time that grows with the square of its size. */
  drop(): void {
    const engine = this.scene.getEngine();
    EngineStore.Instances.splice(EngineStore.Instances.indexOf(engine), 1);
  }
}
