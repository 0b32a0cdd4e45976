import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { compose } from "../geometry/matrix.js";
import type { ViewOptions } from "../world/cull/culler.js";
import type { OccluderUse } from "../world/cull/occlusion-stage.js";

const view = new Float64Array(16);
const projection = new Float64Array(16);

/** What the world needs to know of a camera. */
export class CameraView implements ViewOptions {
  /** Multiplied here in doubles: Babylon's own product is rounded to floats, which shows far from the origin. */
  readonly viewProjection = new Float64Array(16);
  readonly position = new Float64Array(3);
  zeroToOne = false;
  reversed = false;
  occluders: OccluderUse = "none";
  readonly seesHoles = true;
  layerMask = -1;
  /** For a pass that draws only some of the meshes: which. A wall that it leaves out hides nothing in it. */
  isListed: ((mesh: AbstractMesh) => boolean) | null = null;
  isSet = false;

  setFromCamera(camera: Camera): this {
    this.layerMask = camera.layerMask;
    return this.set(camera.getScene(), camera.getViewMatrix(), camera.getProjectionMatrix());
  }

  /** From the pass that the scene is rendering. */
  setFromScene(scene: Scene): this {
    this.layerMask = scene.activeCamera?.layerMask ?? -1;
    return this.set(scene, scene.getViewMatrix(), scene.getProjectionMatrix());
  }

  private set(scene: Scene, { m: viewMatrix }: Matrix, { m: projectionMatrix }: Matrix): this {
    for (let i = 0; i < 16; i++) {
      view[i] = viewMatrix[i];
      projection[i] = projectionMatrix[i];
    }
    compose(view, projection, this.viewProjection);
    for (let k = 0; k < 3; k++) {
      const row = k * 4;
      const stretch = view[row] ** 2 + view[row + 1] ** 2 + view[row + 2] ** 2;
      this.position[k] =
        -(view[12] * view[row] + view[13] * view[row + 1] + view[14] * view[row + 2]) / stretch;
    }
    this.zeroToOne = scene.getEngine().isNDCHalfZRange;
    // Read off the matrix, as a frozen or XR projection need not follow the engine's setting.
    const ahead = projection[11] !== 0 ? projection[11] : scene.useRightHandedSystem ? -1 : 1;
    this.reversed = projection[11] !== 0 ? projection[14] > 0 : projection[10] * ahead < 0;
    this.isSet = true;
    return this;
  }
}
