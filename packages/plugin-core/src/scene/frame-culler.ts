import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { CullResult } from "../visibility/culler.js";
import { isRenderingMultiview } from "./babylon-internals.js";
import { CameraView } from "./camera-view.js";
import { CandidateList } from "./candidate-list.js";
import type { Level } from "./level.js";

/** What culling did in the last frame, summed over its cameras. */
export interface CullStats {
  /** Rooms seen into. */
  readonly roomsVisible: number;
  readonly portalsTested: number;
  /** Portals seen through. */
  readonly portalsPassed: number;
  /** Boxes tested: those of meshes and, in rooms with many, those of groups of meshes. */
  readonly meshesTested: number;
  /** Meshes handed to Babylon, which still drops the hidden and the disabled. */
  readonly meshesDrawn: number;
  /** The clock is read only while this is: after 600 frames unread, it stands still until it is read again. */
  readonly cullTimeMs: number;
}

const FRAMES_TIMED = 600;

export class Stats implements CullStats {
  roomsVisible = 0;
  portalsTested = 0;
  portalsPassed = 0;
  meshesTested = 0;
  meshesDrawn = 0;
  declare readonly cullTimeMs: number;
  #time = 0;
  #started = 0;
  /** Reading the clock allocates in some runtimes, so an app that never asks does not pay for it. */
  #framesToTime = FRAMES_TIMED;

  constructor() {
    const get = (): number => {
      this.#framesToTime = FRAMES_TIMED;
      return this.#time;
    };
    Object.defineProperty(this, "cullTimeMs", { get, enumerable: true });
  }

  reset(): void {
    this.roomsVisible = this.portalsTested = this.portalsPassed = this.meshesTested = this.meshesDrawn = 0;
    if (this.#framesToTime > 0 && --this.#framesToTime > 0) this.#time = 0;
  }

  startClock(): void {
    if (this.#framesToTime > 0) this.#started = performance.now();
  }

  stopClock(): void {
    if (this.#framesToTime > 0) this.#time += performance.now() - this.#started;
  }
}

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

  constructor(
    private readonly level: Level,
    private readonly stats: Stats,
    private readonly choice: ViewChoice,
  ) {
    this.candidates = new CandidateList(level.tracker.slots);
  }

  /** Null if walls hide nothing in this pass. */
  cull(): CandidateList | null {
    const { level, candidates, stats, view, choice } = this;
    const { scene } = level;
    if (!scene.activeCamera || seesThroughWalls(scene)) return null;
    stats.startClock();
    level.prepareView();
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
    stats.meshesDrawn += candidates.finish().length;
    stats.stopClock();
    return candidates;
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
    level.motion.checkDrawn(result.objects);
  }

  private cullWorld(): CullResult {
    return this.level.world.cull(this.view.viewProjection, this.view);
  }
}

function seesThroughWalls(scene: Scene): boolean {
  const { clipPlane, clipPlane2, clipPlane3, clipPlane4, clipPlane5, clipPlane6 } = scene;
  const isClipped = clipPlane ?? clipPlane2 ?? clipPlane3 ?? clipPlane4 ?? clipPlane5 ?? clipPlane6;
  return Boolean(isClipped) || scene.forceWireframe || scene.forcePointsCloud;
}
