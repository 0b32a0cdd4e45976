import type { Light } from "@babylonjs/core/Lights/light.js";
import type { IShadowGenerator, ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { gateRendering } from "../../babylon/babylon-internals.js";
import { CandidateList } from "../../render/candidate-list.js";
import type { Level } from "../../conversion/level.js";
import { isShown } from "../../babylon/mesh-geometry.js";
import { RenderListHook } from "../../render/render-list-hook.js";
import { CasterVolume } from "./caster-volume.js";
import type { FrameViews } from "./frame-views.js";
import { slotsOf } from "./light-facts.js";
import { Receivers } from "./receivers.js";

interface HookedMap {
  readonly light: Light;
  readonly list: RenderListHook;
  readonly ungate: () => void;
  /** The last frame in which its generator still had it. */
  liveAt: number;
  /** The last frame in which it was drawn for these receivers alone. */
  narrowedAt: number;
  isSkipped: boolean;
}

/** What a shadow culler asks of the rest. */
export interface ShadowHost {
  isCullingShadows(): boolean;
  /** Settles which lights these meshes take. */
  light(meshes: CandidateList): void;
  mayCast(light: Light, object: number): boolean;
}

/** Skips the shadow maps that nothing visible reads, and gives the rest only the casters that can shade it. */
export class ShadowCuller {
  private readonly maps = new Map<RenderTargetTexture, HookedMap>();
  private readonly receivers = new Map<Light, Receivers>();
  private readonly volume = new CasterVolume();
  private readonly casters: CandidateList;
  private readonly box = new Float64Array(6);
  private frame = 0;
  private liveCount = 0;
  private gatheredAt = -1;
  private knowsReceivers = false;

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
    for (let i = 0; i < lights.length; i++) lights[i].getShadowGenerators()?.forEach(this.keepHooked);
    if (this.liveCount !== this.maps.size) this.dropDead();
  }

  /** The casters that a light's maps were given in the last frame; null if it has no map, or they were left whole. */
  casterCountOf(light: Light): number | null {
    const maps = [...this.maps.values()].filter((map) => map.light === light);
    const isCounted = maps.length > 0 && maps.every((map) => map.isSkipped || map.narrowedAt === this.frame);
    return isCounted ? maps.reduce((sum, map) => sum + map.list.given, 0) : null;
  }

  dispose(): void {
    this.frame = -1;
    this.dropDead();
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
    const select = (): CandidateList | null =>
      hooked.narrowedAt === this.frame && this.host.isCullingShadows() ? this.selectCasters(generator) : null;
    const list = new RenderListHook(this.level.scene, map, select);
    const ungate = gateRendering(map, () => this.isNeeded(map, hooked));
    const hooked: HookedMap = { light, list, ungate, liveAt: -1, narrowedAt: -1, isSkipped: false };
    this.maps.set(map, hooked);
    if (!this.receivers.has(light)) this.receivers.set(light, new Receivers(light));
    return hooked;
  }

  private dropDead(): void {
    for (const [map, { liveAt, list, ungate }] of this.maps) {
      if (liveAt === this.frame && this.frame >= 0) continue;
      list.dispose();
      ungate();
      this.maps.delete(map);
    }
    const lights = new Set([...this.maps.values()].map(({ light }) => light));
    for (const light of this.receivers.keys()) if (!lights.has(light)) this.receivers.delete(light);
  }

  /** A map that is not drawn on every frame is read from views to come, so it is left whole. */
  private isNeeded(map: RenderTargetTexture, hooked: HookedMap): boolean {
    if (map.refreshRate !== 1 || !this.host.isCullingShadows()) return true;
    if (this.gatheredAt !== this.frame) this.gatherReceivers();
    const { count, isUnbounded } = this.receivers.get(hooked.light)!.of(this.frame);
    if (!this.knowsReceivers || isUnbounded) return true;
    hooked.narrowedAt = this.frame;
    hooked.isSkipped = count === 0;
    return count > 0;
  }

  private gatherReceivers(): void {
    const { views, box } = this;
    const { tracker, world } = this.level;
    this.gatheredAt = this.frame;
    this.knowsReceivers = views.gather();
    if (!this.knowsReceivers) return;
    this.host.light(views.seen);
    const { data, length, order } = views.seen;
    for (let i = 0; i < length; i++) {
      const mesh = data[i];
      if (!mesh.receiveShadows || !isShown(mesh)) continue;
      const object = tracker.slots.objects[order.data[i]];
      if (object >= 0) world.getBoundsOf(object, box);
      const { lightSources } = mesh;
      // A node material may name its light, wherever that stands in the list.
      const slots = mesh.material?.getClassName() === "NodeMaterial" ? lightSources.length : slotsOf(mesh);
      for (let slot = 0; slot < slots && slot < lightSources.length; slot++) {
        this.receivers
          .get(lightSources[slot])
          ?.of(this.frame)
          .add(mesh, object >= 0 ? box : null);
      }
    }
  }

  private selectCasters(generator: ShadowGenerator): CandidateList {
    const { level, volume, casters, host } = this;
    const light = generator.getLight();
    casters.begin();
    if (!volume.fit(level.scene, generator, this.receivers.get(light)!, this.views.onlyView))
      return casters.finish();
    const { data, length } = level.world.objectsWithin(volume.planes.planes, volume.planes.count);
    for (let i = 0; i < length; i++) if (host.mayCast(light, data[i])) casters.addObject(data[i]);
    casters.addMeshes(level.tracker.unmanaged.items);
    return casters.finish();
  }
}
