import type { RoomManager } from "@babylon-portals/core";
import { storeysOf, type Storey } from "@babylon-portals/core/debug";
import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Orbit } from "../movement/orbit.js";
import type { Pilot } from "../movement/pilot.js";
import type { Solids } from "../movement/solids.js";
import { cutAbove } from "./cutaway.js";

/** The level from outside, with its upper storeys taken away on request. It lasts until it is disposed. */
export class OrbitView {
  readonly storeys: readonly Storey[];
  /** The highest storey on show; null for the whole building. */
  topStorey: Storey | null = null;
  private restoreStoreys = (): void => {};
  private readonly baking = new AbortController();
  private readonly bakesItsOwn: boolean;
  private readonly clipPlanes: { minZ: number; maxZ: number };

  constructor(
    private readonly manager: RoomManager,
    private readonly camera: TargetCamera,
    private readonly pilot: Pilot,
    solids: Solids,
  ) {
    this.storeys = storeysOf(manager);
    this.clipPlanes = { minZ: camera.minZ, maxZ: camera.maxZ };
    pilot.detached = true;
    pilot.orbit = new Orbit(camera, boxOf(this.storeys) ?? solids);
    // Outside all rooms, portals cull nothing.
    this.bakesItsOwn = manager.bakedOccluderCount === 0;
    if (this.bakesItsOwn)
      manager.bakeOccluders({ signal: this.baking.signal }).catch((error: unknown) => {
        if (!this.baking.signal.aborted) throw error;
      });
  }

  showUpTo(storey: Storey | null): void {
    this.restoreStoreys();
    this.topStorey = storey;
    this.restoreStoreys = storey ? cutAbove(this.manager.scene, storey, this.storeys) : (): void => {};
  }

  dispose(): void {
    this.showUpTo(null);
    this.baking.abort();
    if (this.bakesItsOwn) this.manager.clearBakedOccluders();
    this.pilot.orbit = null;
    this.pilot.detached = false;
    Object.assign(this.camera, this.clipPlanes);
  }
}

/** Around the rooms alone, because a sky or a terrain may be far larger than the building. */
function boxOf(storeys: readonly Storey[]): { min: Vector3; max: Vector3 } | null {
  const [min, max] = [Infinity, -Infinity].map((value) => new Vector3().setAll(value));
  for (const { floor, ceiling, rooms } of storeys) {
    for (const [x, z] of [...rooms.values()].flat(2)) {
      min.minimizeInPlaceFromFloats(x, floor, z);
      max.maximizeInPlaceFromFloats(x, ceiling, z);
    }
  }
  return min.x <= max.x ? { min, max } : null;
}
