import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import { IntList } from "../../util/int-list.js";
import { compose, identity } from "../../geometry/matrix.js";
import type { CullResult } from "../../world/cull/culler.js";
import type { CameraView } from "../../babylon/camera-view.js";
import type { Level } from "../../conversion/level.js";

/** What a render target shows, as far as culling cares. */
export type TargetKind = "mirror" | "refraction" | "transmission" | "probe" | "camera" | "unknown";

type Planar = RenderTargetTexture & { mirrorPlane?: Plane; refractionPlane?: Plane };

/** Babylon's shadow, depth and glow passes have shaders of their own, and so set both of these. They take no lights. */
export function isLit(pass: Pick<ObjectRenderer, "customRenderFunction" | "customIsReadyFunction">): boolean {
  return !(
    typeof pass.customRenderFunction === "function" && typeof pass.customIsReadyFunction === "function"
  );
}

/** Null for what is no target, or is not lit. */
export function kindOf(target: RenderTargetTexture): TargetKind | null {
  if (!target.isRenderTarget || !("renderList" in target) || !isLit(target)) return null;
  const planar = "mirrorPlane" in target ? "mirror" : "refractionPlane" in target ? "refraction" : null;
  // `RenderTargetTexture` declares `renderList`, and the planar classes extend it directly. Importing them would bundle them.
  const prototype = Object.getPrototypeOf(target) as object;
  const isKnownClass = Object.hasOwn(
    planar ? (Object.getPrototypeOf(prototype) as object) : prototype,
    "renderList",
  );
  if (!isKnownClass || typeof target.customRenderFunction === "function") return "unknown";
  // With no depth buffer, a wall hides only what is drawn before it.
  if (!target.renderTargetOptions?.generateDepthBuffer && !target.depthStencilTexture) return "unknown";
  if (planar) return planar;
  if (target.name === "opaqueSceneTexture") return "transmission";
  if (target.isCube) return "probe";
  // An observer may set any view or material, as water does. Without a camera, nothing says what the target is for.
  return target.activeCamera && !target.onBeforeRenderObservable.hasObservers() ? "camera" : "unknown";
}

/** Culls for the passes whose rays do not start at their eye, but where the camera's rays meet a plane. */
export class PlanarViews {
  private readonly plane = new Float64Array(4);
  private readonly reflection = identity();
  private readonly reflected = identity();
  private readonly starts = new IntList();

  /**
   * What a mirror or a refraction shows; null if portals cannot tell. `view` is that of its own pass if `isInPass`, or
   * else the camera's. In the pass the camera cannot be asked, as it would answer with the target's aspect ratio.
   */
  cull(level: Level, target: RenderTargetTexture, view: CameraView, isInPass: boolean): CullResult | null {
    const { plane, starts } = this;
    const { mirrorPlane, refractionPlane } = target as Planar;
    const { normal, d } = mirrorPlane ?? refractionPlane!;
    const size = Math.sqrt(normal.x * normal.x + normal.y * normal.y + normal.z * normal.z);
    plane[0] = normal.x / size;
    plane[1] = normal.y / size;
    plane[2] = normal.z / size;
    plane[3] = d / size;
    const given = view.viewProjection;
    const other = mirrorPlane ? this.reflect(given) : given;
    const ofCamera = isInPass ? other : given;
    // What refracts may be a wall with no portal, so the room behind it need not be in view.
    starts.length = 0;
    const seen = mirrorPlane ? level.cull(view, undefined, ofCamera) : level.cull(view, starts, ofCamera);
    if (mirrorPlane && seen.startRooms.length === 0) return null;
    for (let i = 0; i < seen.rooms.length; i++)
      if (level.world.reachesPlane(seen.rooms.data[i], plane)) starts.push(seen.rooms.data[i]);
    if (starts.length === 0) return null;
    return level.cull(view, starts, isInPass ? given : other);
  }

  private reflect(viewProjection: Float64Array): Float64Array {
    const { plane, reflection } = this;
    for (let row = 0; row < 4; row++) {
      for (let k = 0; k < 3; k++) reflection[row * 4 + k] = (row === k ? 1 : 0) - 2 * plane[row] * plane[k];
    }
    return compose(reflection, viewProjection, this.reflected);
  }
}
