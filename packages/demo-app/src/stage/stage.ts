import type { RoomManager } from "@babylon-portals/core";
import { DebugOverlay } from "@babylon-portals/core/debug";
import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { SceneInstrumentation } from "@babylonjs/core/Instrumentation/sceneInstrumentation.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import type { Household } from "../household/household.js";
import { Pilot } from "../movement/pilot.js";
import { Solids } from "../movement/solids.js";
import type { Level, LevelBuilder, OnProgress } from "./level.js";
import { Merger } from "./merger.js";
import { OrbitView } from "./orbit-view.js";
import { findStartPose } from "./start-pose.js";

export interface FrameCost {
  readonly drawCalls: number;
  readonly meshes: number;
  /** The CPU time of `scene.render()`, culling included. */
  readonly renderMs: number;
}

/** The share of the progress bar that is left for compiling shaders. */
const SHADER_SHARE = 0.1;

/** One loaded level, in a scene of its own, so that a file that fails cannot disturb the one on show. */
export class Stage {
  readonly manager: RoomManager;
  readonly pilot: Pilot;
  /** Null for any level but the manor. */
  readonly household: Household | null;
  readonly overlay: DebugOverlay;
  readonly merger: Merger;
  orbitView: OrbitView | null = null;
  private readonly solids: Solids;
  private readonly instrumentation: SceneInstrumentation;

  static async load(engine: AbstractEngine, build: LevelBuilder, onProgress: OnProgress): Promise<Stage> {
    const scene = new Scene(engine);
    try {
      // The demo reads the pointer itself. Babylon's own handling would pick through every mesh on a click.
      scene.detachControl();
      const camera = new TargetCamera("eye", Vector3.Zero(), scene);
      const level = await build(scene, (step, fraction, skip) =>
        onProgress(step, fraction * (1 - SHADER_SHARE), skip),
      );
      const stage = new Stage(scene, camera, level);
      onProgress("shaders", 1 - SHADER_SHARE);
      if (!level.compilesOnDemand) await scene.whenReadyAsync();
      return stage;
    } catch (error) {
      scene.dispose();
      throw error;
    }
  }

  private constructor(
    readonly scene: Scene,
    readonly camera: TargetCamera,
    readonly level: Level,
  ) {
    this.manager = level.manager;
    const solids = (this.solids = new Solids(level.solids, level.metre));
    const { eye, target } = findStartPose(this.manager, solids);
    camera.position.copyFrom(eye);
    camera.setTarget(target);
    camera.fov = 1.05;
    camera.minZ = level.nearPlane ?? 0.05 * solids.metre;
    camera.maxZ = Math.max(500 * solids.metre, 2 * Vector3.Distance(solids.min, solids.max));

    this.pilot = new Pilot(camera, solids, level.tour, level.pace);
    this.household = level.household ?? null;
    this.overlay = new DebugOverlay(this.manager);
    this.merger = new Merger(this.manager);
    this.instrumentation = new SceneInstrumentation(scene);
  }

  get frozen(): boolean {
    return this.manager.frozen;
  }

  /** Holds the culling still and frees the camera, to show from outside what was being drawn. */
  set frozen(frozen: boolean) {
    this.orbiting = false;
    this.manager.frozen = frozen;
    this.pilot.detached = frozen;
  }

  get orbiting(): boolean {
    return this.orbitView !== null;
  }

  set orbiting(orbiting: boolean) {
    this.orbitView?.dispose();
    this.orbitView = null;
    if (!orbiting) return;
    this.manager.frozen = false;
    // A merged room has its ceiling and its floor in one mesh.
    void this.merger.switch(false);
    this.orbitView = new OrbitView(this.manager, this.camera, this.pilot, this.solids);
  }

  /** Why this level cannot be drawn with the other setting of culling just now; null if it can. */
  get whyNoComparison(): string | null {
    if (this.manager.frozen) return "There is no comparison while culling is frozen.";
    if (!this.manager.options.confineLights) return null;
    return "Culling stays on here. Without it, each lamp would draw the whole level for its shadows, and the page would freeze.";
  }

  animate(seconds: number): void {
    this.household?.update(this.pilot.eye, seconds);
    this.level.animate?.(seconds);
  }

  /** `culling` holds for this frame alone. */
  render(culling = this.manager.active): FrameCost {
    const { active } = this.manager;
    this.manager.active = culling;
    const start = performance.now();
    this.scene.render();
    const renderMs = performance.now() - start;
    this.manager.active = active;
    return {
      renderMs,
      drawCalls: this.instrumentation.drawCallsCounter.current,
      meshes: this.scene.getActiveMeshes().length,
    };
  }

  dispose(): void {
    this.orbiting = false;
    void this.merger.switch(false);
    this.instrumentation.dispose();
    this.overlay.dispose();
    this.manager.dispose();
    this.scene.dispose();
  }
}
