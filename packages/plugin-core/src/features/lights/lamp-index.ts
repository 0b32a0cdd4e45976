import type { Light } from "@babylonjs/core/Lights/light.js";
import type { Level } from "../../conversion/level.js";
import { MultiMap } from "../../util/multi-map.js";
import type { Room } from "../../rooms/room.js";
import { LampReach } from "./lamp-reach.js";
import { isLamp } from "./light-facts.js";

/** Which lamps reach which rooms. */
export class LampIndex {
  readonly byLight = new Map<Light, LampReach>();
  readonly byRoom = new MultiMap<Room, LampReach>();
  /** Goes up whenever anything about any lamp does. */
  revision = 0;
  /** Per room, the revision at which its lamps last changed. */
  readonly changedAt = new WeakMap<Room, number>();

  constructor(private readonly level: Level) {}

  /** A room's shape or one of its portals has changed. */
  markDirty(room: Room): void {
    for (const reach of this.byRoom.get(room)) reach.isStale = true;
    for (const reach of this.byLight.values()) if (reach.isOutside) reach.isStale = true;
  }

  update(): void {
    const { lights } = this.level.scene;
    let count = 0;
    for (let i = 0; i < lights.length; i++) {
      const light = lights[i];
      if (!isLamp(light)) continue;
      count++;
      let reach = this.byLight.get(light);
      if (!reach) this.byLight.set(light, (reach = new LampReach(light)));
      if (!reach.hasChanged() && !reach.isStale) continue;
      this.unfile(reach);
      reach.find(this.level);
      for (const room of reach.rooms) {
        this.byRoom.add(room, reach);
        this.changedAt.set(room, this.revision);
      }
    }
    if (count !== this.byLight.size) this.dropAllBut(new Set(lights));
  }

  private dropAllBut(lights: ReadonlySet<Light>): void {
    for (const [light, reach] of this.byLight) {
      if (lights.has(light)) continue;
      this.unfile(reach);
      this.byLight.delete(light);
    }
  }

  private unfile(reach: LampReach): void {
    this.revision++;
    for (const room of reach.rooms) {
      this.byRoom.delete(room, reach);
      this.changedAt.set(room, this.revision);
    }
  }
}
