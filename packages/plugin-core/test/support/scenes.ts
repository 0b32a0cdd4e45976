import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import "@babylonjs/core/Materials/standardMaterial.js";
import { Scene } from "@babylonjs/core/scene.js";
import { afterEach } from "@jest/globals";

export type Handedness = "left-handed" | "right-handed";
export const HANDEDNESSES: Handedness[] = ["left-handed", "right-handed"];

const scenes: Scene[] = [];

// Otherwise each engine prints a banner, and each level that is faulty on purpose prints its diagnostics.
Logger.LogLevels = Logger.ErrorLogLevel;

afterEach(() => {
  for (const scene of scenes.splice(0)) scene.getEngine().dispose();
});

/** An empty scene on an engine of its own, disposed when the test ends. */
export function createScene(handedness: Handedness = "left-handed"): Scene {
  const engine = new NullEngine({
    renderWidth: 800,
    renderHeight: 600,
    textureSize: 512,
    deterministicLockstep: false,
    lockstepMaxSteps: 1,
  });
  const scene = new Scene(engine);
  scene.useRightHandedSystem = handedness === "right-handed";
  scenes.push(scene);
  return scene;
}
