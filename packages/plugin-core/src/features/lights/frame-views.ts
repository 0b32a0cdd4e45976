import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { CameraView } from "../../babylon/camera-view.js";
import { seesThroughWalls, whyCullingIsUnavailable } from "../../babylon/culling-availability.js";
import type { Level } from "../../conversion/level.js";
import { View } from "../../geometry/view.js";
import { CandidateList } from "../../render/candidate-list.js";
import { materialOf } from "./light-facts.js";
import type { SeenRooms } from "./seen-rooms.js";
import type { TargetHooks } from "./target-hooks.js";
import { kindOf } from "./target-views.js";

/** Shadow maps are drawn once in a frame, before most of its passes. This works out ahead what all of those will see. */
export class FrameViews {
  readonly seen: CandidateList;
  /** Which meshes the app chose for the first camera; null if it leaves that to Babylon. */
  isListed: CameraView["isListed"] = null;
  private readonly ofCamera: CandidateList;
  private readonly cameraView = new CameraView();
  private readonly firstView = new View();
  private viewCount = 0;

  constructor(
    private readonly level: Level,
    private readonly targets: TargetHooks,
    private readonly seenRooms: SeenRooms,
  ) {
    this.seen = new CandidateList(level.tracker.slots);
    this.ofCamera = new CandidateList(level.tracker.slots);
  }

  /** Null if the frame has several. */
  get onlyView(): View | null {
    return this.viewCount === 1 && this.firstView.isUsable ? this.firstView : null;
  }

  /** Fills `seen`; false if some pass may see anything. */
  gather(): boolean {
    const { scene, tracker, queue } = this.level;
    if (whyCullingIsUnavailable(scene) || seesThroughWalls(scene) || queue.arrivals.isSwapped) return false;
    this.viewCount = 0;
    this.seen.begin();
    // These are drawn before the maps, and so with those of the frame before.
    for (let i = 0; i < scene.customRenderTargets.length; i++)
      if (isLitAndDue(scene.customRenderTargets[i])) return false;
    const { activeCameras, activeCamera } = scene;
    if (!activeCameras?.length && !(activeCamera && this.addCamera(activeCamera.rigParent ?? activeCamera)))
      return false;
    for (let i = 0; activeCameras && i < activeCameras.length; i++) {
      // A camera's aspect ratio is that of the target now bound, which need not be the one that it will draw to.
      if (activeCameras.length > 1 && activeCameras[i].outputRenderTarget) return false;
      if (!this.addCamera(activeCameras[i])) return false;
    }
    this.seen.addMeshes(tracker.unmanaged.items);
    this.seen.finish();
    return true;
  }

  private addCamera(camera: Camera): boolean {
    const { level, cameraView, ofCamera } = this;
    const { rigCameras } = camera;
    for (let i = 0; i < rigCameras.length; i++) if (!this.addCamera(rigCameras[i])) return false;
    if (rigCameras.length > 0) return true;
    // What the app will choose for a later camera is not known yet.
    if (this.isListed && camera !== level.scene.activeCamera) return false;
    cameraView.setFromCamera(camera).isListed = this.isListed;
    const { objects, rooms } = level.cull(level.configureView(cameraView));
    if (this.viewCount++ === 0) this.firstView.set(cameraView.viewProjection, cameraView);
    this.seen.addObjects(objects);
    this.seenRooms.add(rooms);
    ofCamera.begin().addObjects(objects);
    ofCamera.addMeshes(level.tracker.unmanaged.items);
    const { data, length } = ofCamera.finish();

    for (let i = 0; i < length; i++) if (!this.addTargetsOf(materialOf(data[i]), camera)) return false;
    const ofRig = camera.rigParent?.customRenderTargets;
    if (ofRig && !this.addTargets(ofRig, ofRig.length, camera)) return false;
    const environment = level.scene.environmentTexture as RenderTargetTexture | null;
    if (environment && isLitAndDue(environment)) return false;
    return this.addTargets(camera.customRenderTargets, camera.customRenderTargets.length, camera);
  }

  private addTargetsOf(
    material: (Material & { subMaterials?: (Material | null)[] }) | null,
    camera: Camera,
  ): boolean {
    const parts = material?.subMaterials;
    for (let i = 0; parts && i < parts.length; i++) if (!this.addTargetsOf(parts[i], camera)) return false;
    const targets = material?.hasRenderTargetTextures ? material.getRenderTargetTextures?.() : null;
    return !targets || this.addTargets(targets.data, targets.length, camera);
  }

  private addTargets(targets: readonly RenderTargetTexture[], count: number, camera: Camera): boolean {
    for (let i = 0; i < count; i++) {
      const target = targets[i];
      if (!isLitAndDue(target)) continue;
      if (!this.targets.foresee(target, camera, this.seen)) return false;
      if (kindOf(target) !== "transmission") this.viewCount++;
    }
    return true;
  }
}

/** Whether a target draws lit meshes, and has not been drawn once and for all. */
function isLitAndDue(target: RenderTargetTexture): boolean {
  return kindOf(target) !== null && (target.refreshRate !== 0 || target.currentRefreshId === -1);
}
