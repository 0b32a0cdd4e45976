import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { CullResult } from "../visibility/culler.js";
import { CameraView } from "./camera-view.js";
import { CandidateList } from "./candidate-list.js";
import type { Level } from "./level.js";
import { ListMembers } from "./list-members.js";
import { isShown } from "./mesh-geometry.js";
import { obstacleFor, obstacleIn, seesThroughWalls } from "./obstacles.js";
import { RenderListHook } from "./render-list-hook.js";
import { kindOf, PlanarViews } from "./target-views.js";

/** Gives each mirror, refraction, probe and other render target of a scene its own visible set. */
export class TargetHooks {
  private readonly hooks = new Map<RenderTargetTexture, RenderListHook>();
  private list: RenderListHook[] = [];
  private rendererCount = -1;
  private lastRenderer: unknown;
  private readonly view = new CameraView();
  private readonly planar = new PlanarViews();
  private readonly selection: CandidateList;

  /** `isCulling` is asked at each pass, and `onSelected` is told what each is given. */
  constructor(
    private readonly level: Level,
    private readonly isCulling: () => boolean,
    private readonly onSelected: (selection: CandidateList) => void,
  ) {
    this.selection = new CandidateList(level.tracker.slots);
  }

  /** Each target has a renderer, so the textures need a look only when those change. */
  update(): void {
    const { objectRenderers, textures } = this.level.scene;
    const last = objectRenderers.length > 0 ? objectRenderers[objectRenderers.length - 1] : null;
    if (objectRenderers.length !== this.rendererCount || last !== this.lastRenderer) {
      this.rendererCount = objectRenderers.length;
      this.lastRenderer = last;
      this.rehook(new Set((textures as RenderTargetTexture[]).filter(kindOf)));
    }
    for (let i = 0; i < this.list.length; i++) this.list[i].reclaim();
  }

  dispose(): void {
    this.rehook(new Set());
  }

  /** What a target shows to the active camera, from the pass being rendered unless it is planar; null if portals cannot tell. */
  cull(
    target: RenderTargetTexture,
    view: CameraView,
    camera = this.level.scene.activeCamera,
  ): CullResult | null {
    const { level } = this;
    const kind = kindOf(target);
    if (!camera || !kind || obstacleFor(camera, level.tracker.wallMasks)) return null;
    const isPlanar = kind === "mirror" || kind === "refraction";
    const result = isPlanar
      ? this.planar.cull(level, target, camera)
      : level.world.cull(view.viewProjection, view);
    return result && (kind === "transmission" || this.listsTheWalls(target, result)) ? result : null;
  }

  private rehook(targets: ReadonlySet<RenderTargetTexture>): void {
    for (const [target, hook] of this.hooks) {
      if (targets.has(target)) continue;
      hook.dispose();
      this.hooks.delete(target);
    }
    for (const target of targets) {
      if (!this.hooks.has(target))
        this.hooks.set(target, new RenderListHook(this.level.scene, target, () => this.select(target)));
    }
    this.list = [...this.hooks.values()];
  }

  private select(target: RenderTargetTexture): CandidateList | null {
    const { level, selection } = this;
    const { scene, tracker } = level;
    const kind = kindOf(target);
    const followsMainList = kind === "camera" && !target.renderList && !target.activeCamera;
    const isPlanar = kind === "mirror" || kind === "refraction";
    if (!this.isCulling() || followsMainList || obstacleIn(scene) || seesThroughWalls(scene, isPlanar))
      return null;
    level.prepareView();
    const result = this.cull(target, this.view.setFromScene(scene));
    if (!result) return null;
    selection.begin().addObjects(result.objects);
    selection.addMeshes(tracker.unmanaged.items);
    this.onSelected(selection.finish());
    return selection;
  }

  /** A pass that leaves a wall out sees through it. A mirror is left out of its own list, and is no such wall. */
  private listsTheWalls(target: RenderTargetTexture, { objects }: CullResult): boolean {
    const { tracker, world, scene } = this.level;
    const { renderList } = target;
    if (!renderList || renderList === scene.meshes) return true;
    const members = ListMembers.of(renderList, this.selection.isKnown);
    for (let i = 0; i < objects.length; i++) {
      const mesh = tracker.slots.meshOf(objects.data[i]);
      if (members.has(mesh) || !world.isWall(objects.data[i]) || !isShown(mesh)) continue;
      if (!mesh.material?.hasTexture(target)) return false;
    }
    return true;
  }
}
