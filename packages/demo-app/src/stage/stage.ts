import type { RoomManager } from "@babylon-portals/core";
import { DebugOverlay } from "@babylon-portals/core/debug";
import { loadLevel, type LoadedLevel, type LoadProgress } from "@babylon-portals/core/loader";
import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import { SceneInstrumentation } from "@babylonjs/core/Instrumentation/sceneInstrumentation.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import { lightForEvening } from "../evening/evening.js";
import { Household, isMovingPart } from "../household/household.js";
import { Pilot } from "../movement/pilot.js";
import { Solids } from "../movement/solids.js";
import { Tour } from "../movement/tour.js";
import { addLighting } from "./lighting.js";
import { findStartPose } from "./start-pose.js";

export type LoadStep = LoadProgress["stage"] | "shaders";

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
  /** Null for a level that the user dropped. */
  readonly household: Household | null;
  readonly overlay: DebugOverlay;
  private readonly instrumentation: SceneInstrumentation;

  static async load(
    engine: AbstractEngine,
    source: string | File,
    isEvening: boolean,
    onProgress: (step: LoadStep, fraction: number) => void,
  ): Promise<Stage> {
    const scene = new Scene(engine);
    try {
      // The demo reads the pointer itself. Babylon's own handling would pick through every mesh on a click.
      scene.detachControl();
      const isManor = !(source instanceof File);
      if (!isEvening) addLighting(scene, isManor);
      const camera = new TargetCamera("eye", Vector3.Zero(), scene);
      const level = await loadLevel(source, scene, {
        confineLights: isEvening,
        onProgress: ({ stage, fraction }) => onProgress(stage, fraction * (1 - SHADER_SHARE)),
      });
      const stage = new Stage(scene, camera, level, isManor);
      onProgress("shaders", 1 - SHADER_SHARE);
      // Readying the whole scene would prepare every mesh for every shadow map, though few pairs ever meet.
      if (isEvening) lightForEvening(level.manager);
      else await scene.whenReadyAsync();
      return stage;
    } catch (error) {
      scene.dispose();
      throw error;
    }
  }

  private constructor(
    readonly scene: Scene,
    readonly camera: TargetCamera,
    readonly level: LoadedLevel,
    isManor: boolean,
  ) {
    this.manager = level.manager;
    const { meshes, transformNodes } = level.container;
    const solids = new Solids(meshes.filter((mesh) => !isMovingPart(mesh)));
    const { eye, target } = findStartPose(this.manager, solids);
    camera.position.copyFrom(eye);
    camera.setTarget(target);
    camera.fov = 1.05;
    camera.minZ = 0.05;
    camera.maxZ = Math.max(500, 2 * Vector3.Distance(solids.min, solids.max));

    this.pilot = new Pilot(camera, solids, Tour.find(transformNodes));
    this.household = isManor ? new Household(this.manager, [...transformNodes, ...meshes]) : null;
    this.overlay = new DebugOverlay(this.manager);
    this.instrumentation = new SceneInstrumentation(scene);
  }

  get frozen(): boolean {
    return this.manager.frozen;
  }

  /** Holds the culling still and frees the camera, to show from outside what was being drawn. */
  set frozen(frozen: boolean) {
    this.manager.frozen = frozen;
    this.pilot.detached = frozen;
  }

  render(): FrameCost {
    const start = performance.now();
    this.scene.render();
    return {
      renderMs: performance.now() - start,
      drawCalls: this.instrumentation.drawCallsCounter.current,
      meshes: this.scene.getActiveMeshes().length,
    };
  }

  dispose(): void {
    this.instrumentation.dispose();
    this.overlay.dispose();
    this.manager.dispose();
    this.scene.dispose();
  }
}
