import type { Engine } from "@babylonjs/core/Engines/engine.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import type { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { EventState } from "@babylonjs/core/Misc/observable.js";
import type { Level } from "../../conversion/level.js";
import type { KeptMapHost, MapKeeper } from "../../features/lights/map-keeper.js";
import type { CandidateList } from "../../render/candidate-list.js";
import type { RenderListHook } from "../../render/render-list-hook.js";
import { Footprint } from "./footprint.js";
import { canKeep, canPatch, hasWebGlScissor, reachOf } from "./map-facts.js";
import { casts, signatureOfCaster, signatureOfLight, UNKNOWN } from "./signatures.js";
import { StaleTexels } from "./stale-texels.js";

/** A light that reaches more casters than this is not watched, as that would cost like a loop over the scene. */
const MOST_WATCHED = 2000;
const FRAMES_UNWATCHED = 300;
/** The list that is watched has an array of its own, after those of a cube's faces. */
const WATCHED_LIST = 6;

const single: (AbstractMesh | null)[] = [null];

/** A caster as it was when its map was last looked at. */
class Caster extends Footprint {
  signature = UNKNOWN;
  lookedAt = 0;
}

/**
 * Keeps one shadow map with every caster in it. Where a caster has changed, its old and new texels are cleared, and the
 * casters that touch them are drawn again. Outside those texels, they only write the depths that are there already.
 */
export class KeptMap implements MapKeeper {
  selection: CandidateList | null = null;
  /** By unique id, so that no disposed mesh is held. */
  private readonly casters = new Map<number, Caster>();
  private readonly stale = new StaleTexels();
  private readonly removers: readonly { remove(defer: boolean): void }[];
  private readonly hasScissor: boolean;
  private lightSignature = UNKNOWN;
  private lookCount = 0;
  private unwatchedFrames = 0;
  /** Whether the map shows the casters as they were when it was last looked at. */
  private isKept = false;
  private isPatching = false;
  private clearState: EventState | null = null;

  constructor(
    private readonly level: Level,
    private readonly generator: ShadowGenerator,
    private readonly map: RenderTargetTexture,
    private readonly list: RenderListHook,
    private readonly host: KeptMapHost,
  ) {
    this.hasScissor = hasWebGlScissor(level.scene.getEngine());
    this.removers = [
      map.onClearObservable.add(this.clearStale, undefined, true),
      map.onAfterUnbindObservable.add(this.noteDrawn),
      level.scene.getEngine().onContextRestoredObservable.add(() => (this.isKept = false)),
    ];
  }

  mustDraw(pose: Float64Array): boolean | null {
    const { generator, map, list, stale } = this;
    // Babylon resets the counter when a caster was not ready, and an app may do so too.
    const wasKept = this.isKept && map.currentRefreshId >= 0;
    this.isKept = this.isPatching = false;
    this.selection = null;
    if (this.unwatchedFrames > 0) this.unwatchedFrames--;
    if (this.unwatchedFrames > 0 || !canKeep(generator, map, list)) return null;
    const lightBefore = this.lightSignature;
    this.lightSignature = signatureOfLight(generator);
    if (this.lightSignature !== lightBefore) {
      this.casters.clear();
      return null;
    }

    const inReach = (this.selection = this.host.castersWithin(
      generator.getLight(),
      reachOf(generator, pose),
      6,
    ));
    const meshes = list.narrow(WATCHED_LIST, null)!;
    this.selection = null;
    list.given = 0;
    if (meshes.length > MOST_WATCHED) {
      this.unwatchedFrames = FRAMES_UNWATCHED;
      return null;
    }
    const isFirstLook = this.casters.size === 0 && !wasKept;
    // While the whole map changes, a narrowed one takes fewer draws than one that could be kept.
    if (!this.findChanges(meshes) && !isFirstLook) return null;
    if (wasKept && stale.isEmpty) {
      this.isKept = true;
      return false;
    }
    this.isPatching = wasKept;
    this.selection = wasKept ? this.narrowToStale(meshes, inReach) : inReach;
    return true;
  }

  dispose(): void {
    for (const remover of this.removers) remover.remove(true);
  }

  /** Sets `stale`; false if there is a change that cannot be patched. */
  private findChanges(meshes: readonly AbstractMesh[]): boolean {
    const { casters, stale, generator } = this;
    const mayPatch = this.hasScissor && canPatch(generator, this.map);
    const look = (this.lookCount = (this.lookCount + 1) & 0x3fffffff);
    let isPatchable = true;
    let count = 0;
    stale.reset();
    for (let i = 0; i < meshes.length; i++) {
      const mesh = meshes[i];
      if (!casts(mesh, generator)) continue;
      let caster = casters.get(mesh.uniqueId);
      if (!caster) casters.set(mesh.uniqueId, (caster = new Caster()));
      else if (caster.lookedAt === look) continue;
      caster.lookedAt = look;
      count++;
      const signature = signatureOfCaster(mesh);
      if (signature === caster.signature && signature !== UNKNOWN) continue;
      caster.signature = signature;
      stale.add(caster);
      if (!mayPatch || !caster.fit(mesh, generator, this.level)) isPatchable = false;
      stale.add(caster);
    }
    if (count === casters.size) return isPatchable;
    casters.forEach(this.dropIfGone);
    return isPatchable && mayPatch;
  }

  private readonly dropIfGone = (caster: Caster, id: number): void => {
    if (caster.lookedAt === this.lookCount) return;
    this.stale.add(caster);
    this.casters.delete(id);
  };

  private narrowToStale(meshes: readonly AbstractMesh[], selection: CandidateList): CandidateList {
    selection.begin();
    for (let i = 0; i < meshes.length; i++) {
      const caster = this.casters.get(meshes[i].uniqueId);
      single[0] = meshes[i];
      if (caster && this.stale.touches(caster)) selection.addMeshes(single as AbstractMesh[]);
    }
    single[0] = null;
    return selection.finish();
  }

  private readonly clearStale = (engine: unknown, state: EventState): void => {
    if (!this.isPatching) return;
    this.clearState = state;
    this.stale.clearEach(engine as Engine, this.clearAsGeneratorDoes);
    state.skipNextObservers = true;
  };

  /** The generator's observer knows the colour for its filter. */
  private readonly clearAsGeneratorDoes = (): void => {
    const { observers } = this.map.onClearObservable;
    for (let i = 0; i < observers.length; i++)
      if (observers[i].callback !== this.clearStale)
        observers[i].callback(this.level.scene.getEngine(), this.clearState!);
  };

  /** Any drawing that was not planned, such as one by the app, replaces what was kept. */
  private readonly noteDrawn = (): void => {
    this.isKept = this.selection !== null;
    this.isPatching = false;
    this.selection = null;
  };
}
