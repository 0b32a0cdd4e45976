import type { Opening } from "../architecture/openings.js";
import { moved, put, reusable, type Placement } from "../modelling/model.js";
import { blend, BRASS, IVORY, WALNUT } from "../modelling/palette.js";
import { HALF_TURN } from "../modelling/space.js";

const THICKNESS = 0.05;
/** The hinge is on the face of the frame, and the leaf runs on this far into it, so that no crack shows. */
const HEEL = 0.03;
const WOOD = blend(WALNUT, 0xa8623a, 0.6);
const PANEL = blend(WOOD, IVORY, 0.13);

/** Half of a double door, which reaches along +x from its hinge. */
const leaf = reusable("door leaf", (shape, reach: number, height: number) => {
  shape.box([(reach - HEEL) / 2, -0.01, 0], [reach + HEEL, height + 0.01, THICKNESS], WOOD, 0.8);
  // The other leaf is this one turned round, so there is a strip over the seam on each face.
  shape.box([reach, -0.01, THICKNESS / 2], [0.05, height + 0.01, 0.03], WOOD, 0.6);
  for (const [bottom, top] of [
    [0.18, 0.85],
    [1.15, height - 0.2],
  ]) {
    shape.box([reach / 2, bottom, 0], [reach - 0.2, top - bottom, THICKNESS + 0.016], WALNUT);
    shape.box([reach / 2, bottom + 0.04, 0], [reach - 0.28, top - bottom - 0.08, THICKNESS + 0.04], PANEL);
  }
  for (const side of [-1, 1]) shape.ball([reach - 0.09, 1, side * 0.055], 0.035, BRASS);
});

/** Arches stay open. So do the doorways between ground-floor rooms on the yard, for the long views. */
export function hasDoor({ kind, width, from, to }: Opening): boolean {
  return kind === "door" && width < 2 && !(from.ring === "inner" && to.ring === "inner" && from.floor === 0);
}

/** Two shut leaves in the plane of the portal, which puts them in both rooms. They swing into `from`. */
export function hangLeaves({ pose, width, head }: Opening, portalName: string): Placement[] {
  const reach = width / 2 - HEEL;
  return moved(
    pose,
    [-1, 1].map((side) => ({
      ...put(leaf(reach, head), side * reach, 0, 0, side > 0 ? HALF_TURN : 0),
      extras: { portal_mode: "roaming", include_in_bound: false, door_portal: portalName, door_swing: -side },
    })),
  );
}
