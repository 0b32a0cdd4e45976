import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { LevelHooks } from "../conversion/level-hooks.js";
import type { Level } from "../conversion/level.js";
import type { FrameHooks } from "../render/frame-hooks.js";
import { watchRenderers } from "../render/renderer-watch.js";
import { adviceFor } from "./missing-features.js";

const ADVICE = `Nothing is culled with a frame graph, motion vectors or a target with no render list. ${/* @__PURE__ */ adviceFor("passes")}`;

/** Stands in for `passesFeature`: it finds the passes that would be wrong without it, so that culling can stop. */
export class UnsupportedPasses implements LevelHooks, FrameHooks {
  private wasCulled = false;
  private readonly unwatch: () => void;

  constructor(private readonly level: Level) {
    // A target that is made and drawn between two frames would borrow the culled meshes.
    this.unwatch = watchRenderers(level.scene, (renderer) => {
      if (!renderer.renderList) renderer.getCustomRenderList ??= this.lend;
    });
  }

  exist(): boolean {
    const { scene, log } = this.level;
    let exist = Boolean(scene.frameGraph) || scene.needsPreviousWorldMatrices;
    for (let i = 0; i < scene.objectRenderers.length; i++) exist ||= !scene.objectRenderers[i].renderList;
    if (exist) log.reportOnce("feature-missing", ADVICE);
    return exist;
  }

  candidatesReady(): void {
    this.wasCulled = true;
  }

  passNotCulled(): void {
    this.wasCulled = false;
  }

  dispose(): void {
    this.unwatch();
    for (const renderer of this.level.scene.objectRenderers)
      if (renderer.getCustomRenderList === this.lend) renderer.getCustomRenderList = null;
  }

  private readonly lend = (): AbstractMesh[] | null => (this.wasCulled ? this.level.scene.meshes : null);
}
