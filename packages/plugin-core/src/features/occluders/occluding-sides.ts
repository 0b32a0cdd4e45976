import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Sides } from "../../babylon/material-facts.js";
import { opaqueSidesOf } from "../../babylon/opacity.js";
import type { MeshTracker } from "../../tracking/mesh-tracker.js";

/** The sides of a mesh that hide what is behind them in a view that draws it, by the rules for walls. */
export function occludingSidesOf(mesh: AbstractMesh, { assumedOpaque }: MeshTracker): Sides {
  return opaqueSidesOf(mesh, assumedOpaque.has(mesh));
}
