import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { ObjectRenderer } from "@babylonjs/core/Rendering/objectRenderer.js";
import { CameraView } from "../../babylon/camera-view.js";
import { seesThroughWalls, whyCullingIsUnavailable } from "../../babylon/culling-availability.js";
import type { Level } from "../../conversion/level.js";
import { CandidateList } from "../../render/candidate-list.js";
import { Listing } from "../../render/listing.js";
import { RenderListHook } from "../../render/render-list-hook.js";
import type { CullResult } from "../../world/cull/culler.js";
import type { SeenRooms } from "./seen-rooms.js";
import { TargetRecord } from "./target-record.js";
import { kindOf, PlanarViews } from "./target-views.js";

/** What the hooks ask of the rest. */
export interface TargetHost {
  readonly choosesLights: boolean;
  readonly seenRooms: SeenRooms;
  isCulling(): boolean;
  /** Settles which lights these meshes take. */
  light(meshes: CandidateList): void;
}

interface HookedTarget {
  readonly record: TargetRecord;
  readonly list: RenderListHook;
  readonly leave: () => void;
}

/** Gives each mirror, refraction, probe and other render target of a scene its own visible set. */
export class TargetHooks {
  /** By the array of pass ids, which a target shares with its renderer. */
  private readonly hooks = new Map<readonly number[], HookedTarget>();
  private rendererCount = -1;
  private lastRenderer: unknown;
  private readonly view = new CameraView();
  private readonly planar = new PlanarViews();
  private readonly selection: CandidateList;
  private readonly listing: Listing;
  /** Of the mirror or refraction being culled. */
  private planarTarget: RenderTargetTexture | null = null;
  private planarTest: CameraView["isListed"] = null;

  constructor(
    private readonly level: Level,
    private readonly host: TargetHost,
  ) {
    this.selection = new CandidateList(level.tracker.slots);
    this.listing = new Listing(level);
  }

  /** Each target has a renderer, so the textures need a look only when those change. */
  update(): void {
    const { objectRenderers, textures } = this.level.scene;
    const last = objectRenderers.length > 0 ? objectRenderers[objectRenderers.length - 1] : null;
    if (objectRenderers.length === this.rendererCount && last === this.lastRenderer) return;
    this.rendererCount = objectRenderers.length;
    this.lastRenderer = last;
    this.rehook(new Set((textures as RenderTargetTexture[]).filter(kindOf)));
  }

  /** Notes that a renderer starts. Returns whether this frame's forecast covers what it will draw. */
  start(renderer: ObjectRenderer): boolean {
    this.update();
    const hooked = this.hooks.get(renderer.renderPassIds);
    hooked?.list.reclaim();
    return hooked?.record.isAsForeseen() ?? false;
  }

  dispose(): void {
    this.rehook(new Set());
  }

  /** Adds what a target will draw later in this frame. Returns false if that cannot be known yet. */
  foresee(target: RenderTargetTexture, camera: Camera, seen: CandidateList): boolean {
    const hooked = this.hooks.get(target.renderPassIds);
    if (!hooked) return false;
    const { record, list } = hooked;
    const { kind } = record;
    const through = target.activeCamera ?? camera;
    record.foresee(through);
    // It shows the camera's own view, without the meshes that are seen through.
    if (kind === "transmission") return true;
    list.reclaim();
    if (list.isListedLate || kind === "unknown") return false;
    // A probe sets up its six views only as it draws them.
    const result = kind === "probe" ? null : this.cull(record, through, null);
    if (result) seen.addObjects(result.objects);
    else if (target.renderList) seen.addMeshes(target.renderList);
    return result !== null || (target.renderList?.every(seen.isKnown) ?? false);
  }

  /** What a target will show to a camera or, with none, in the pass being rendered; null if portals cannot tell. */
  private cull(
    { target, kind, isReshaped }: TargetRecord,
    through: Camera | null,
    chosen: readonly AbstractMesh[] | null,
  ): CullResult | null {
    const { level } = this;
    if (!(through ?? level.scene.activeCamera) || !kind || kind === "unknown" || isReshaped) return null;
    const isPlanar = kind === "mirror" || kind === "refraction";
    const view = through ? this.view.setFromCamera(through) : this.view.setFromScene(level.scene);
    const list = chosen ?? target.renderList;
    const isRefilled = chosen !== null || typeof target.renderListPredicate === "function";
    const isListed = (this.planarTest = this.listing.testFor(list, isRefilled ? list?.length : undefined));
    this.planarTarget = target;
    view.isListed = isPlanar && isListed ? this.isListedOrSurface : isListed;
    const result = isPlanar ? this.planar.cull(level, target, view, !through) : level.cull(view);
    if (result) this.host.seenRooms.add(result.rooms);
    return result;
  }

  /** A mirror is left out of its own list, and that opens no wall. */
  private readonly isListedOrSurface = (mesh: AbstractMesh): boolean =>
    this.planarTest!(mesh) || (mesh.material?.hasTexture(this.planarTarget!) ?? false);

  private rehook(targets: ReadonlySet<RenderTargetTexture>): void {
    const { scene } = this.level;
    for (const [passIds, { record, leave }] of this.hooks) {
      if (targets.has(record.target)) continue;
      leave();
      this.hooks.delete(passIds);
    }
    for (const target of targets) {
      if (this.hooks.has(target.renderPassIds)) continue;
      const renderer = scene.objectRenderers.find((each) => each.renderPassIds === target.renderPassIds);
      const record = new TargetRecord(scene, target, renderer);
      const list = RenderListHook.of(scene, target);
      const leave = list.join({ select: (chosen) => this.select(record, chosen) });
      this.hooks.set(target.renderPassIds, { record, list, leave });
    }
  }

  private select(record: TargetRecord, chosen: readonly AbstractMesh[] | null): CandidateList | null {
    const { level, selection, host } = this;
    const { scene, tracker } = level;
    const { target } = record;
    const list = chosen ?? target.renderList;
    record.notePass(list ?? scene.meshes);
    const { kind } = record;
    const borrowsList = !list && (!kind || kind === "unknown");
    const isPlanar = kind === "mirror" || kind === "refraction";
    if (!host.isCulling() || borrowsList || whyCullingIsUnavailable(scene)) return null;
    level.prepareView();
    if (level.queue.arrivals.isSwapped) return null;
    let result = seesThroughWalls(scene, isPlanar) ? null : this.cull(record, null, chosen);
    // The walls that the result relies on cannot wait for their turn to be checked.
    for (let i = 0; result && i < result.objects.length; i++)
      record.noteMesh(tracker.slots.meshOf(result.objects.data[i]));
    if (record.kind === "unknown") result = null;
    if (!result && list && !host.choosesLights) return null;
    selection.begin();
    if (result) {
      selection.addObjects(result.objects);
      selection.addMeshes(tracker.unmanaged.items);
    } else {
      // What is drawn whole still takes its own lights, and with no list must not fall back on the main camera's.
      selection.addMeshes(list ?? scene.meshes);
    }
    host.light(selection.finish());
    return result || !list ? selection : null;
  }
}
