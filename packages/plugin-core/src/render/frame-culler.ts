import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { SparseBits } from "../util/sparse-bits.js";
import type { Lighting } from "../features/lights/lighting.js";
import type { CullResult } from "../world/cull/culler.js";
import { isRenderingMultiview } from "../babylon/babylon-internals.js";
import { CameraView } from "../babylon/camera-view.js";
import { CandidateList } from "./candidate-list.js";
import type { Level } from "../conversion/level.js";
import {
  whyCameraIsNotCulled,
  whyCullingIsUnavailable,
  seesThroughWalls,
} from "../babylon/culling-availability.js";
import type { Stats } from "./stats.js";

/** How the user has asked for views to be chosen. */
export interface ViewChoice {
  readonly frozen: boolean;
  readonly cullCamera: Camera | null;
}

/** Culls a level for the pass that its scene is rendering. */
export class FrameCuller {
  /** The view last culled from. */
  readonly view = new CameraView();
  private readonly candidates: CandidateList;
  /** The slots handed over in this frame, if every pass was culled and they have kept their numbers. */
  private readonly drawn = new SparseBits();
  private drawnEpoch = -1;
  private drawnExtent = 0;
  private isFirstPass = true;

  constructor(
    private readonly level: Level,
    private readonly lighting: Lighting,
    private readonly stats: Stats,
    private readonly choice: ViewChoice,
    private readonly onObstacle: (message: string) => void,
  ) {
    this.candidates = new CandidateList(level.tracker.slots);
  }

  beginFrame(): void {
    this.level.occlusion.beginFrame();
    this.isFirstPass = true;
    this.drawnEpoch = -1;
  }

  /** True in doubt: for a mesh that is new, or after a frame that was not culled. */
  wasDrawn(mesh: AbstractMesh): boolean {
    const { slots } = this.level.tracker;
    const slot = slots.slotOf(mesh);
    return this.drawnEpoch !== slots.epoch || slot < 0 || slot >= this.drawnExtent || this.drawn.has(slot);
  }

  /** For a frame graph: the meshes that Babylon must update, whatever its tasks go on to draw. */
  updateOnly(): CandidateList | null {
    const { level, candidates } = this;
    if (whyCullingIsUnavailable(level.scene)) return null;
    level.prepareView();
    candidates.begin().addMeshes(level.tracker.unmanaged.items);
    return candidates.finish();
  }

  /** Null if walls hide nothing in this pass. */
  cull(): CandidateList | null {
    const { level, candidates, stats, view, choice } = this;
    const { scene } = level;
    if (!scene.activeCamera || seesThroughWalls(scene) || whyCullingIsUnavailable(scene))
      return this.skipCulling();
    stats.startClock();
    level.prepareView();
    const obstacle = whyCameraIsNotCulled(scene.activeCamera, level.tracker.wallMasks);
    if (obstacle) {
      this.onObstacle(obstacle);
      return this.skipCulling();
    }
    candidates.begin();
    if (choice.frozen && view.isSet) {
      this.addView();
    } else if (choice.cullCamera) {
      view.setFromCamera(choice.cullCamera);
      this.addView();
    } else if (isRenderingMultiview(scene)) {
      const eyes = scene.activeCamera.rigCameras;
      for (let i = 0; i < eyes.length; i++) {
        view.setFromCamera(eyes[i]);
        this.addView();
      }
    } else {
      view.setFromScene(scene);
      this.addView();
    }
    candidates.addMeshes(level.tracker.unmanaged.items);
    this.lighting.bindings.dropUnseen(candidates);
    stats.meshesDrawn += candidates.finish().length;
    this.lighting.light(candidates);
    this.noteDrawn();
    stats.stopClock();
    return candidates;
  }

  /** For a pass that is not culled. Its meshes still take their own lights, so that the picture is the same. */
  skipCulling(): null {
    const { level, lighting, candidates } = this;
    if (lighting.choosesLights) {
      level.prepareView();
      candidates.begin().addMeshes(level.scene.meshes);
      lighting.light(candidates.finish());
    }
    this.isFirstPass = false;
    this.drawnEpoch = -1;
    return null;
  }

  private noteDrawn(): void {
    const { slots } = this.level.tracker;
    const { order } = this.candidates;
    if (this.isFirstPass) this.drawn.reset(0);
    if (this.isFirstPass) this.drawnEpoch = slots.epoch;
    this.isFirstPass = false;
    this.drawn.reserve((this.drawnExtent = slots.meshes.length));
    for (let i = 0; i < order.length; i++) this.drawn.add(order.data[i]);
  }

  private addView(): void {
    const { level, stats } = this;
    let result = this.cullWorld();
    level.roomMotion.checkVisible(result.rooms);
    if (level.roomMotion.hasPending) {
      level.update(true);
      result = this.cullWorld();
    }
    this.candidates.addObjects(result.objects);
    stats.roomsVisible += result.rooms.length;
    stats.portalsTested += result.portalsTested;
    stats.portalsPassed += result.portalsPassed;
    stats.meshesTested += result.objectsTested;
    stats.occludersDrawn += result.occludersDrawn;
    stats.meshesOccluded += result.objectsOccluded;
    level.occlusion.backOff.note(result);
    this.lighting.seenRooms.add(result.rooms);
    this.lighting.bindings.noteView(result, level.graph);
    level.gameplay.noteView(level, this.view, result);
    if (level.settings.pvsMode !== "disabled")
      level.world.pvs.prepare(result.startRooms, level.takePvsBudget());
    level.motion.checkDrawn(result.objects);
  }

  private cullWorld(): CullResult {
    return this.level.world.cull(this.view.viewProjection, this.level.occlusion.applyTo(this.view));
  }
}
