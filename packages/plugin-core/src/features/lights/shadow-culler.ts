import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Light } from "@babylonjs/core/Lights/light.js";
import type { IShadowGenerator, ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { gateRendering, renderForCamera } from "../../babylon/babylon-internals.js";
import { CandidateList } from "../../render/candidate-list.js";
import type { Level } from "../../conversion/level.js";
import { isShown } from "../../babylon/mesh-geometry.js";
import { RenderListHook } from "../../render/render-list-hook.js";
import { CasterVolume } from "./caster-volume.js";
import type { FrameViews } from "./frame-views.js";
import { materialOf, slotsOf } from "./light-facts.js";
import type { KeptMapHost, MapKeeper, MapKeeperClass } from "./map-keeper.js";
import { Receivers } from "./receivers.js";

/** After a pass that was not foreseen, maps stay whole for this many frames, as such a pass often comes again. */
const FRAMES_KEPT_WHOLE = 30;

const CLIP_PLANES = [
  "clipPlane",
  "clipPlane2",
  "clipPlane3",
  "clipPlane4",
  "clipPlane5",
  "clipPlane6",
] as const;

interface HookedMap {
  readonly generator: ShadowGenerator;
  readonly light: Light;
  readonly list: RenderListHook;
  readonly unhook: () => void;
  /** The camera in whose pass it was last narrowed or skipped; null while it holds every caster. */
  partialFor: Camera | null;
  /** The last frame in which its generator still had it. */
  liveAt: number;
  /** The last frame in which it was drawn for these receivers alone. */
  narrowedAt: number;
  isSkipped: boolean;
  keeper: MapKeeper | null;
  /** The last frame in which its keeper chose its casters. */
  keptAt: number;
}

/** What a shadow culler asks of the rest. */
export interface ShadowHost {
  /** Undefined unless still shadows are kept. */
  readonly keeperClass: MapKeeperClass | undefined;
  isCullingShadows(): boolean;
  /** Settles which lights these meshes take. */
  light(meshes: CandidateList): void;
  mayCast(light: Light, object: number): boolean;
}

/** Skips the shadow maps that nothing visible reads, and gives the rest only the casters that can shade it. */
export class ShadowCuller implements KeptMapHost {
  private readonly maps = new Map<RenderTargetTexture, HookedMap>();
  private readonly receivers = new Map<Light, Receivers>();
  private readonly volume = new CasterVolume();
  private readonly casters: CandidateList;
  private readonly box = new Float64Array(6);
  private frame = 0;
  private liveCount = 0;
  private gatheredAt = -1;
  private knowsReceivers = false;
  private framesKeptWhole = 0;

  constructor(
    private readonly level: Level,
    private readonly views: FrameViews,
    private readonly host: ShadowHost,
  ) {
    this.casters = new CandidateList(level.tracker.slots);
  }

  /** A generator makes a new map whenever it is resized, so all are looked over on every frame, as Babylon does too. */
  beginFrame(): void {
    const { lights } = this.level.scene;
    this.frame = (this.frame + 1) & 0x3fffffff;
    this.liveCount = 0;
    if (this.framesKeptWhole > 0) this.framesKeptWhole--;
    for (let i = 0; i < lights.length; i++) lights[i].getShadowGenerators()?.forEach(this.keepHooked);
    if (this.liveCount !== this.maps.size) this.dropDead();
  }

  /** The casters that a light's maps were given in the last frame; null if it has no map, or they were left whole. */
  casterCountOf(light: Light): number | null {
    const maps = [...this.maps.values()].filter((map) => map.light === light);
    const isCounted =
      maps.length > 0 &&
      maps.every((map) => map.isSkipped || map.narrowedAt === this.frame || map.keptAt === this.frame);
    return isCounted ? maps.reduce((sum, map) => sum + map.list.given, 0) : null;
  }

  /** Draws the narrowed and skipped maps again with every caster, for a lit pass that is about to read them. */
  makeWhole(): void {
    if (this.framesKeptWhole > 0) this.framesKeptWhole = FRAMES_KEPT_WHOLE;
    this.maps.forEach(this.redraw);
  }

  dispose(): void {
    this.frame = -1;
    this.dropDead();
  }

  private readonly redraw = (hooked: HookedMap, map: RenderTargetTexture): void => {
    const camera = hooked.partialFor;
    if (!camera || hooked.generator.getShadowMap() !== map) return;
    this.framesKeptWhole = FRAMES_KEPT_WHOLE;
    hooked.partialFor = null;
    hooked.narrowedAt = -1;
    hooked.isSkipped = false;
    this.renderUnclipped(map, camera);
  };

  /** The pass that waits may have set clip planes and matrices already. A map is only ever narrowed with no clip plane. */
  private renderUnclipped(map: RenderTargetTexture, camera: Camera): void {
    const { scene } = this.level;
    const [view, projection] = [scene.getViewMatrix(), scene.getProjectionMatrix()];
    const planes = CLIP_PLANES.map((name) => scene[name]);
    for (const name of CLIP_PLANES) scene[name] = null;
    renderForCamera(map, camera);
    CLIP_PLANES.forEach((name, i) => (scene[name] = planes[i]));
    scene.setTransformMatrix(view, projection);
  }

  private readonly keepHooked = (generator: IShadowGenerator): void => {
    const map = generator.getShadowMap();
    if (!map || !("filter" in generator)) return;
    const hooked = this.maps.get(map) ?? this.hook(map, generator as ShadowGenerator);
    hooked.list.reclaim();
    hooked.list.given = 0;
    hooked.isSkipped = false;
    hooked.liveAt = this.frame;
    this.liveCount++;
  };

  private hook(map: RenderTargetTexture, generator: ShadowGenerator): HookedMap {
    const light = generator.getLight();
    // With no list of its own, a map takes the meshes in the camera's frustum.
    const select = (): CandidateList | null =>
      hooked.keeper?.selection ??
      (hooked.narrowedAt === this.frame && map.renderList && this.host.isCullingShadows()
        ? this.selectCasters(generator)
        : null);
    const list = RenderListHook.of(this.level.scene, map);
    const leave = list.join({ select });
    const ungate = gateRendering(map, () => this.isNeeded(map, hooked));
    const unhook = (): void => {
      hooked.keeper?.dispose();
      leave();
      ungate();
    };
    const hooked: HookedMap = {
      generator,
      light,
      list,
      unhook,
      partialFor: null,
      liveAt: -1,
      narrowedAt: -1,
      isSkipped: false,
      keeper: null,
      keptAt: -1,
    };
    this.maps.set(map, hooked);
    if (!this.receivers.has(light)) this.receivers.set(light, new Receivers(light));
    return hooked;
  }

  private dropDead(): void {
    for (const [map, { liveAt, unhook }] of this.maps) {
      if (liveAt === this.frame && this.frame >= 0) continue;
      unhook();
      this.maps.delete(map);
    }
    const lights = new Set([...this.maps.values()].map(({ light }) => light));
    for (const light of this.receivers.keys()) if (!lights.has(light)) this.receivers.delete(light);
  }

  /** A map that is not drawn on every frame is read from views to come, so it is left whole. */
  private isNeeded(map: RenderTargetTexture, hooked: HookedMap): boolean {
    hooked.partialFor = null;
    if (map.refreshRate !== 1 || !this.host.isCullingShadows()) return true;
    if (this.gatheredAt !== this.frame) this.gatherReceivers();
    const { count, isUnbounded, pose } = this.receivers.get(hooked.light)!.of(this.frame);
    const mustBeWhole = !this.knowsReceivers || isUnbounded || this.framesKeptWhole > 0;
    const mustDraw = mustBeWhole || count > 0 ? this.keeperOf(map, hooked)?.mustDraw(pose) : null;
    if (typeof mustDraw === "boolean") {
      hooked.keptAt = this.frame;
      return mustDraw;
    }
    if (mustBeWhole) return true;
    hooked.partialFor = this.level.scene.activeCamera;
    hooked.narrowedAt = this.frame;
    hooked.isSkipped = count === 0;
    return count > 0;
  }

  private keeperOf(map: RenderTargetTexture, hooked: HookedMap): MapKeeper | null {
    const Keeper = this.host.keeperClass;
    if (Keeper) return (hooked.keeper ??= new Keeper(this.level, hooked.generator, map, hooked.list, this));
    hooked.keeper?.dispose();
    return (hooked.keeper = null);
  }

  private gatherReceivers(): void {
    const { views, box } = this;
    const { scene, tracker, world } = this.level;
    this.gatheredAt = this.frame;
    this.knowsReceivers = views.gather();
    if (!this.knowsReceivers) return;
    this.host.light(views.seen);
    const { data, length, order } = views.seen;
    const hasOneView = views.onlyView !== null;
    for (let i = 0; i < length; i++) {
      if (!data[i].receiveShadows) continue;
      const object = tracker.slots.objects[order.data[i]];
      if (object >= 0 && !tracker.unmanaged.has(data[i]))
        this.addReceiver(data[i], world.getBoundsOf(object, box));
      else if (!hasOneView) this.addReceiver(data[i], null);
    }
    // Babylon has tested the meshes whose boxes are unknown against this view already.
    const active = scene.getActiveMeshes();
    for (let i = 0; hasOneView && i < active.length; i++) {
      const mesh = active.data[i];
      if (mesh.receiveShadows && (tracker.unmanaged.has(mesh) || !tracker.slots.has(mesh)))
        this.addReceiver(mesh, null);
    }
  }

  private addReceiver(mesh: AbstractMesh, box: Float64Array | null): void {
    if (!isShown(mesh) || !mesh.isEnabled()) return;
    const { lightSources } = mesh;
    // A node material may name its light, wherever that stands in the list.
    const slots = materialOf(mesh)?.getClassName() === "NodeMaterial" ? lightSources.length : slotsOf(mesh);
    for (let slot = 0; slot < slots && slot < lightSources.length; slot++)
      this.receivers.get(lightSources[slot])?.of(this.frame).add(mesh, box);
  }

  private selectCasters(generator: ShadowGenerator): CandidateList {
    const { volume } = this;
    const light = generator.getLight();
    return volume.fit(this.level.scene, generator, this.receivers.get(light)!, this.views.onlyView)
      ? this.castersWithin(light, volume.planes.planes, volume.planes.count)
      : this.casters.begin().finish();
  }

  castersWithin(light: Light, planes: Float64Array, count: number): CandidateList {
    const { level, casters, host } = this;
    const { data, length } = level.world.objectsWithin(planes, count);
    casters.begin();
    for (let i = 0; i < length; i++) if (host.mayCast(light, data[i])) casters.addObject(data[i]);
    casters.addMeshes(level.tracker.unmanaged.items);
    return casters.finish();
  }
}
