import { mapKeepers } from "../../features/lights/map-keeper.js";
import type { RoomCuller } from "../../manager/room-culler.js";
import { KeptMap } from "./kept-map.js";

/**
 * Keeps each light's shadow map until the light, or a caster within its reach, changes. Then only the changed part is
 * drawn again, where the kind of map allows it. The picture stays the same. It lasts through conversions, until it is
 * called with `isOn` false.
 *
 * @example
 * ```ts
 * keepStillShadows(manager);
 * ```
 */
export function keepStillShadows(manager: RoomCuller, isOn = true): void {
  if (!manager._features.some(({ name }) => name === "lights"))
    throw new Error("keepStillShadows needs a RoomManager, or a RoomCuller with lightsFeature.");
  if (isOn) mapKeepers.set(manager, KeptMap);
  else mapKeepers.delete(manager);
}
