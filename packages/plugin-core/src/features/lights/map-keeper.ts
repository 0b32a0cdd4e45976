// How `keepStillShadows` plugs into the shadow culler, so that an app which does not call it carries none of its code.
import type { Light } from "@babylonjs/core/Lights/light.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { Level } from "../../conversion/level.js";
import type { CandidateList } from "../../render/candidate-list.js";
import type { RenderListHook } from "../../render/render-list-hook.js";

export interface MapKeeper {
  /** The casters for the pass that is planned; null at any other time. */
  readonly selection: CandidateList | null;
  /**
   * Called just before a map that something reads would be drawn. `pose` starts with the light's position.
   * True to draw the selection, false to leave the map as it is, and null to treat it like a map with no keeper.
   */
  mustDraw(pose: Float64Array): boolean | null;
  dispose(): void;
}

export interface KeptMapHost {
  /** The list is reused. */
  castersWithin(light: Light, planes: Float64Array, count: number): CandidateList;
}

export type MapKeeperClass = new (
  level: Level,
  generator: ShadowGenerator,
  map: RenderTargetTexture,
  list: RenderListHook,
  host: KeptMapHost,
) => MapKeeper;

/** By manager. */
export const mapKeepers = /* @__PURE__ */ new WeakMap<object, MapKeeperClass>();
