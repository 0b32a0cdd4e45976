import { areaVector } from "../geometry/polygon.js";
import { length } from "../geometry/vector.js";
import type { Face, Fragment, Plane } from "./face.js";
import { BACK, BOTH, FRONT, sidesOf } from "./plane-sides.js";

/** The planes with the most area that are tried, and the faces that each is tried on. */
const CANDIDATES = 10;
const SAMPLES = 32;
/** Each face in a hundred that a plane cuts counts this many hundredths against it. */
const CUT_PENALTY = 100;
const LEAST_BALANCE = 0.3;

/**
 * Large planes come first, so that small things cut up only their own rooms. A plane is worth less the more faces it
 * cuts, and more the more evenly it parts them, which keeps the time near linear.
 */
export function chooseSplitter(fragments: readonly Fragment[]): Plane {
  const planes = new Map<number, { area: number; face: Face }>();
  for (const { face, corners } of fragments) {
    let known = planes.get(face.plane);
    if (!known) planes.set(face.plane, (known = { area: 0, face }));
    known.area += corners === face.corners ? face.area : length(areaVector(corners));
    if (face.area > known.face.area) known.face = face;
  }
  const candidates = [...planes.values()].sort((a, b) => b.area - a.area).slice(0, CANDIDATES);
  const count = Math.min(SAMPLES, fragments.length);
  const scores = candidates.map(({ area, face }) => {
    let [ahead, behind, cut] = [0, 0, 0];
    for (let i = 0; i < count && candidates.length > 1; i++) {
      const sides = sidesOf(fragments[Math.floor((i * fragments.length) / count)].corners, face, 1e-3);
      if (sides === FRONT) ahead++;
      else if (sides === BACK) behind++;
      else if (sides === BOTH) cut++;
    }
    return (
      (Math.sqrt(area) * (LEAST_BALANCE + Math.min(ahead, behind) / count)) /
      (1 + (CUT_PENALTY * cut) / count)
    );
  });
  const { normal, offset } = candidates[scores.indexOf(Math.max(...scores))].face;
  return { normal, offset };
}
