import type { Level } from "../conversion/level.js";
import type { HandleList } from "../world/model/handle-list.js";
import { WorldPvs } from "../world/pvs/world-pvs.js";

const instances = new WeakMap<Level, LevelPvs>();

/** A level's PVS, and the time that a frame may spend on it. Culling and gameplay events share both. */
export class LevelPvs {
  readonly sets: WorldPvs;
  private lastFrame = -1;

  private constructor(private readonly level: Level) {
    this.sets = new WorldPvs(level.world);
  }

  static of(level: Level): LevelPvs {
    if (!instances.has(level)) instances.set(level, new LevelPvs(level));
    return instances.get(level)!;
  }

  /** Works on the sets of some rooms; true once they are all there. The first call of a frame gets all of its time. */
  prepare(rooms: HandleList): boolean {
    const { scene, settings } = this.level;
    const isFirst = this.lastFrame !== scene.getFrameId();
    this.lastFrame = scene.getFrameId();
    return this.sets.prepare(rooms, isFirst ? settings.pvsBudgetMs : 0);
  }
}
