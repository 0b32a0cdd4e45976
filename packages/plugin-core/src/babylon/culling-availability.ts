import type { Scene } from "@babylonjs/core/scene.js";
import { areActiveMeshesFrozen } from "./babylon-internals.js";

const FROZEN =
  "The scene's active meshes are frozen, so nothing is culled. Call scene.unfreezeActiveMeshes(): culling saves more than freezing.";
const SNAPSHOT =
  "Snapshot rendering replays recorded draws, so nothing is culled. Turn engine.snapshotRendering off.";

/** What keeps culling from working in a scene at all; null if nothing does. */
export function whyCullingIsUnavailable(scene: Scene): string | null {
  if (areActiveMeshesFrozen(scene)) return FROZEN;
  return scene.getEngine().snapshotRendering ? SNAPSHOT : null;
}

/** Whether the pass being rendered shows what is behind walls, which is the user's choice and no fault. */
export function seesThroughWalls(scene: Scene, ownsClipPlane = false): boolean {
  const { clipPlane, clipPlane2, clipPlane3, clipPlane4, clipPlane5, clipPlane6 } = scene;
  const isClipped =
    (ownsClipPlane ? null : clipPlane) ?? clipPlane2 ?? clipPlane3 ?? clipPlane4 ?? clipPlane5 ?? clipPlane6;
  return (
    Boolean(isClipped) ||
    scene.forceWireframe ||
    scene.forcePointsCloud ||
    scene.forceShowBoundingBoxes ||
    Boolean(scene.customLODSelector)
  );
}
