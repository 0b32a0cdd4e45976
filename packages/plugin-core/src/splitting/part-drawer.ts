import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { PartSet } from "./part-set.js";

/** Babylon's fill mode for filled triangles. */
export const TRIANGLE_FILL = 0;

/** Draws the visible parts of a sub-mesh, or of a batch of thin instances. */
export interface PartDrawer {
  /** The parts that the pass being rendered may see. */
  readonly visible: PartSet;
  readonly trianglesPerItem: number;
  /** Whether its parts still describe what the mesh draws, given that the positions and indices are the same. */
  isCurrent(): boolean;
  draws(subMesh: SubMesh): boolean;
  /**
   * Works out what `draw` will draw, and gives true if it has bound buffers of its own for that. Each `slot` keeps its
   * result, so that cameras that take turns do not undo each other's work.
   */
  bind(slot: number, effect: Effect, allowsInstances: boolean): boolean;
  /** Gives how many indices it has left out. */
  draw(slot: number, subMesh: SubMesh, instanceCount: number | undefined): number;
  /** Frees its GPU buffers. It makes them again when they are needed. */
  release(): void;
}
