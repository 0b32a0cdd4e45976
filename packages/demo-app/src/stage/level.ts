import type { RoomManager } from "@babylon-portals/core";
import type { LoadProgress } from "@babylon-portals/core/loader";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Household } from "../household/household.js";
import type { Tour } from "../movement/tour.js";

export type LoadStep = LoadProgress["stage"] | "find" | "bake" | "shaders";
/** With `skip`, the user is offered a way to go on without that step. */
export type OnProgress = (step: LoadStep, fraction: number, skip?: () => void) => void;

/** What the stage needs to know about the contents of its scene. */
export interface Level {
  readonly manager: RoomManager;
  /** The meshes that the walker stands on and bumps into. */
  readonly solids: readonly AbstractMesh[];
  readonly tour: Tour | null;
  /** The file that it came from, for the editor to save into. */
  readonly bytes?: Uint8Array;
  /** The length of a metre in its units. Default: 1. */
  readonly metre?: number;
  /** What was done to it as it loaded, for the user to read. */
  readonly summary?: string;
  readonly household?: Household;
  /** Moves whatever moves by itself. */
  readonly animate?: (seconds: number) => void;
  /** Multiplies the speeds of the tour, the walk and the flight. Default: 1. */
  readonly pace?: number;
  /** A wide level needs a farther one, to tell distant depths apart. Default: 0.05. */
  readonly nearPlane?: number;
  /** Skips the wait for shaders before the first frame. */
  readonly compilesOnDemand?: boolean;
}

/** Fills a scene that has a camera and nothing else. */
export type LevelBuilder = (scene: Scene, onProgress: OnProgress) => Promise<Level>;
