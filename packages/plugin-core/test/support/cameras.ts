import { Camera } from "@babylonjs/core/Cameras/camera.js";
import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";

function makeOrthographic(camera: Camera): void {
  camera.mode = Camera.ORTHOGRAPHIC_CAMERA;
  setOrthographicWidth(camera, 0.8);
}

const PROJECTIONS = {
  perspective: () => {},
  orthographic: makeOrthographic,
  oblique: (camera) => {
    makeOrthographic(camera);
    // Babylon shears about the target, which `aim` puts 1 ahead. The offset brings that back to the camera.
    camera.oblique = { angle: 0.6, length: 0.4, offset: -1 };
  },
  "off-axis": (camera) => shiftLens(camera, 0.9, -0.4),
  "reverse-depth": (camera) => {
    camera.getEngine().useReverseDepthBuffer = true;
  },
  "infinite-far": (camera) => {
    camera.maxZ = 0;
  },
} satisfies Record<string, (camera: Camera) => void>;

export type Projection = keyof typeof PROJECTIONS;
export const PROJECTION_NAMES = Object.keys(PROJECTIONS) as Projection[];

export function createCamera(scene: Scene, projection: Projection = "perspective"): TargetCamera {
  const camera = new TargetCamera("camera", Vector3.Zero(), scene);
  camera.fov = 1.1;
  camera.minZ = 0.05;
  camera.maxZ = 200;
  PROJECTIONS[projection](camera);
  return camera;
}

export function aim(camera: TargetCamera, eye: Vector3, target: Vector3): void {
  camera.position.copyFrom(eye);
  camera.setTarget(target.subtract(eye).normalize().addInPlace(eye));
  // setTarget nudges the position when it shares a z with the target.
  camera.position.copyFrom(eye);
}

export function setOrthographicWidth(camera: Camera, width: number): void {
  camera.orthoLeft = -width / 2;
  camera.orthoRight = width / 2;
  camera.orthoBottom = -width * 0.375;
  camera.orthoTop = width * 0.375;
}

/** Slides the picture sideways, in half-screens, as a headset's lenses do. The projection is then frozen. */
export function shiftLens(camera: Camera, x: number, y: number): void {
  camera.unfreezeProjectionMatrix();
  camera.freezeProjectionMatrix(camera.getProjectionMatrix(true).multiply(Matrix.Translation(x, y, 0)));
}
