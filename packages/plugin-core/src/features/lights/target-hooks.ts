import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { CameraView } from "../../babylon/camera-view.js";
import { seesThroughWalls, whyCullingIsUnavailable } from "../../babylon/culling-availability.js";
import { isShown } from "../../babylon/mesh-geometry.js";
import type { Level } from "../../conversion/level.js";
import { CandidateList } from "../../render/candidate-list.js";
import { ListMembers } from "../../render/list-members.js";
import { MAX_WALKED, RenderListHook } from "../../render/render-list-hook.js";
import type { CullResult } from "../../world/cull/culler.js";
import type { SeenRooms } from "./seen-rooms.js";
import { kindOf, PlanarViews } from "./target-views.js";

/** What the hooks ask of the rest. */
export interface TargetHost {
  readonly choosesLights: boolean;
  readonly seenRooms: SeenRooms;
  isCulling(): boolean;
  /** Settles which lights these meshes take. */
  light(meshes: CandidateList): void;
}

/** Gives each mirror, refraction, probe and other render target of a scene its own visible set. */
export class TargetHooks {
  private readonly hooks = new Map<RenderTargetTexture, RenderListHook>();
  private list: RenderListHook[] = [];
  /** Those that take their own aspect ratio, which Babylon applies only after it has asked for their meshes. */
  private readonly reshaped = new WeakSet<RenderTargetTexture>();
  private rendererCount = -1;
  private lastRenderer: unknown;
  private readonly view = new CameraView();
  private readonly planar = new PlanarViews();
  private readonly selection: CandidateList;

  constructor(
    private readonly level: Level,
    private readonly host: TargetHost,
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

  /** Adds what a target will draw later in this frame. Returns false if that cannot be known yet. */
  foresee(target: RenderTargetTexture, camera: Camera, seen: CandidateList): boolean {
    const { renderList } = target;
    if (this.hooks.get(target)?.isListedLate ?? true) return false;
    const through = target.activeCamera ?? camera;
    // A probe sets up its six views only as it draws them.
    const result = target.isCube ? null : this.cull(target, through, null);
    if (result) seen.addObjects(result.objects);
    return result !== null || (renderList !== null && addKnown(renderList, seen));
  }

  /** What a target will show to a camera or, with none, in the pass being rendered; null if portals cannot tell. */
  private cull(
    target: RenderTargetTexture,
    through: Camera | null,
    chosen: readonly AbstractMesh[] | null,
  ): CullResult | null {
    const { level } = this;
    const kind = kindOf(target);
    const camera = through ?? level.scene.activeCamera;
    if (!camera || !kind || this.reshaped.has(target)) return null;
    const isPlanar = kind === "mirror" || kind === "refraction";
    const view = through ? this.view.setFromCamera(through) : this.view.setFromScene(level.scene);
    const result = isPlanar
      ? this.planar.cull(level, target, view, !through)
      : level.world.cull(view.viewProjection, view);
    if (!result || (kind !== "transmission" && !this.listsTheWalls(target, chosen, result))) return null;
    this.host.seenRooms.add(result.rooms);
    return result;
  }

  private rehook(targets: ReadonlySet<RenderTargetTexture>): void {
    const { scene } = this.level;
    for (const [target, hook] of this.hooks) {
      if (targets.has(target)) continue;
      hook.dispose();
      this.hooks.delete(target);
    }
    for (const target of targets) {
      if (this.hooks.has(target)) continue;
      this.hooks.set(target, new RenderListHook(scene, target, (chosen) => this.select(target, chosen)));
      const renderer = scene.objectRenderers.find((each) => each.renderPassIds === target.renderPassIds);
      if (renderer?.options.doNotChangeAspectRatio === false) this.reshaped.add(target);
    }
    this.list = [...this.hooks.values()];
  }

  private select(target: RenderTargetTexture, chosen: readonly AbstractMesh[] | null): CandidateList | null {
    const { level, selection, host } = this;
    const { scene, tracker } = level;
    const kind = kindOf(target);
    const list = chosen ?? target.renderList;
    const followsMainList = kind === "camera" && !list && !target.activeCamera;
    const isPlanar = kind === "mirror" || kind === "refraction";
    if (!host.isCulling() || followsMainList || whyCullingIsUnavailable(scene)) return null;
    level.prepareView();
    const result = seesThroughWalls(scene, isPlanar) ? null : this.cull(target, null, chosen);
    if (!result && list && !host.choosesLights) return null;
    selection.begin();
    if (result) {
      selection.addObjects(result.objects);
      selection.addMeshes(tracker.unmanaged.items);
    } else {
      // What is drawn whole still takes its own lights, and with no list must not fall back on the main camera's.
      addKnown(list ?? scene.meshes, selection);
    }
    host.light(selection.finish());
    return result || !list ? selection : null;
  }

  /** A pass that leaves a wall out sees through it. A mirror is left out of its own list, and is no such wall. */
  private listsTheWalls(
    target: RenderTargetTexture,
    chosen: readonly AbstractMesh[] | null,
    { objects }: CullResult,
  ): boolean {
    const { tracker, world, scene } = this.level;
    const list = chosen ?? target.renderList;
    if (!list || list === scene.meshes) return true;
    const isSearched =
      chosen || typeof target.renderListPredicate === "function" || list.length <= MAX_WALKED;
    const members = isSearched ? null : ListMembers.of(list, this.selection.isKnown);
    for (let i = 0; i < objects.length; i++) {
      const mesh = tracker.slots.meshOf(objects.data[i]);
      if (!world.isWall(objects.data[i]) || (members ? members.has(mesh) : list.includes(mesh))) continue;
      if (isShown(mesh) && !mesh.material?.hasTexture(target)) return false;
    }
    return true;
  }
}

/** Adds those of some meshes that are in the scene; false if any is not. */
function addKnown(meshes: readonly AbstractMesh[], to: CandidateList): boolean {
  const areAllKnown = meshes.every(to.isKnown);
  to.addMeshes(areAllKnown ? meshes : meshes.filter(to.isKnown));
  return areAllKnown;
}
