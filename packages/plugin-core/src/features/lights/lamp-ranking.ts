import type { Light } from "@babylonjs/core/Lights/light.js";
import type { LampReach } from "./lamp-reach.js";

/** A lamp keeps its slot until another is this much stronger, so that a mesh between two does not flicker. */
const HYSTERESIS = 1.25;

/** The lamps that are in range of some boxes, strongest first. `before` are those that had a slot. */
export function rankLamps(
  lamps: readonly LampReach[],
  boxes: readonly Float64Array[],
  before: readonly Light[],
): LampReach[] {
  return lamps
    .map((lamp) => ({
      lamp,
      strength: strengthAt(lamp, boxes) * (before.includes(lamp.light) ? HYSTERESIS : 1),
    }))
    .filter(({ strength }) => strength > 0)
    .sort((a, b) => b.strength - a.strength)
    .map(({ lamp }) => lamp);
}

/** A shader is made for each order of kinds, so one order keeps them few. */
export function inSlotOrder(lamps: readonly LampReach[]): Light[] {
  return lamps
    .map(({ light }) => light)
    .sort((a, b) => variantOf(a) - variantOf(b) || a.uniqueId - b.uniqueId);
}

function variantOf(light: Light): number {
  return (
    light.getTypeID() * 8 +
    light.falloffType * 2 +
    (light.shadowEnabled && light.getShadowGenerators()?.size ? 0 : 1)
  );
}

/** How much a lamp gives the best lit of some boxes. A wall is near every lamp beside it, so its centre counts too. */
function strengthAt({ state, range }: LampReach, boxes: readonly Float64Array[]): number {
  let best = 0;
  for (const box of boxes) {
    let nearest = 0;
    let toCentre = 0;
    for (let k = 0; k < 3; k++) {
      nearest += Math.max(box[k] - state[k], state[k] - box[k + 3], 0) ** 2;
      toCentre += ((box[k] + box[k + 3]) / 2 - state[k]) ** 2;
    }
    if (nearest <= range * range) best = Math.max(best, state[8] / (nearest + toCentre + 1e-9));
  }
  return best;
}
