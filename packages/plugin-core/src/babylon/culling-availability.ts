import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { areActiveMeshesFrozen } from "./babylon-internals.js";

const FROZEN =
  "The scene's active meshes are frozen, so nothing is culled. Call scene.unfreezeActiveMeshes(): culling saves more than freezing.";
const SNAPSHOT =
  "Snapshot rendering replays recorded draws, so nothing is culled. Turn engine.snapshotRendering off.";
const MASKED =
  "A camera's layer mask leaves out some of the rooms' walls, so nothing is culled for it. Give it every layer that the walls are on.";

/** What keeps culling from working in a scene at all; null if nothing does. */
export function whyCullingIsUnavailable(scene: Scene): string | null {
  if (areActiveMeshesFrozen(scene)) return FROZEN;
  return scene.getEngine().snapshotRendering ? SNAPSHOT : null;
}

/** The same for one camera. `wallMasks` are the layer masks that walls have. */
export function whyCameraIsNotCulled(camera: Camera, wallMasks: readonly number[]): string | null {
  for (let i = 0; i < wallMasks.length; i++) if ((wallMasks[i] & camera.layerMask) === 0) return MASKED;
  return null;
}

/** Whether the pass being rendered shows what is behind walls, which is the user's choice and no fault. */
export function seesThroughWalls(scene: Scene, ownsClipPlane = false): boolean {
  const { clipPlane, clipPlane2, clipPlane3, clipPlane4, clipPlane5, clipPlane6 } = scene;
  const isClipped =
    (ownsClipPlane ? null : clipPlane) ?? clipPlane2 ?? clipPlane3 ?? clipPlane4 ?? clipPlane5 ?? clipPlane6;
  return Boolean(isClipped) || scene.forceWireframe || scene.forcePointsCloud;
}
