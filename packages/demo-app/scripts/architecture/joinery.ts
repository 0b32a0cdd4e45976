import { reusable } from "../modelling/model.js";
import { OAK, type Colour } from "../modelling/palette.js";
import type { Shape } from "../modelling/shape.js";
import type { Rectangle } from "../modelling/sheet.js";
import { spread } from "../modelling/space.js";
import { HALF_WALL } from "./floor-plan.js";

/** Darker than the ivory walls, since frames get no baked shade and would otherwise glare. */
const GLOSS = 0xe0d6c2;
export const DADO = 0.95;
/** A frame laps over the edge of its hole, so that nothing shows between the two faces of the wall. */
const LAP = 0.03;
const CASING = 0.15;
const DEPTH = 2 * HALF_WALL + 0.1;

function surround(shape: Shape, width: number, sill: number, head: number): void {
  for (const x of spread(2, width + CASING - 2 * LAP)) {
    shape.box([x, sill - 0.02, 0], [CASING, head - sill, DEPTH], GLOSS, 0.8);
  }
  shape.box([0, head - LAP, 0], [width + 2 * CASING, 0.17, DEPTH + 0.02], GLOSS);
  shape.box([0, head - LAP + 0.17, 0], [width + 2 * CASING + 0.1, 0.05, DEPTH + 0.1], GLOSS);
}

export const doorFrame = reusable("door frame", (shape, width: number, head: number) => {
  surround(shape, width, 0, head);
  shape.box([0, -0.04, 0], [width + 0.1, 0.052, DEPTH - 0.02], OAK);
});

export const windowFrame = reusable("window frame", (shape, width: number, sill: number, head: number) => {
  surround(shape, width, sill, head);
  shape.box([0, sill - 0.05, 0], [width + 2 * CASING + 0.06, 0.05 + LAP, DEPTH + 0.12], GLOSS);
  shape.box([0, sill, 0], [0.05, head - sill, 0.06], GLOSS, 1);
  for (const share of [0.36, 0.72])
    shape.box([0, sill + (head - sill) * share, 0], [width, 0.035, 0.04], GLOSS);
});

/** Skirting, dado rail and cornice for one wall, broken where a hole crosses them. */
export const mouldings = reusable(
  "mouldings",
  (shape, length: number, height: number, holes: readonly Rectangle[], colour: Colour) => {
    const strips = [
      [-0.01, 0.17, 0.03],
      [DADO - 0.03, 0.06, 0.035],
      [height - 0.17, 0.18, 0.09],
    ];
    for (const [y, thickness, depth] of strips) {
      const gaps = holes.filter((hole) => hole.v0 < y + thickness && hole.v1 > y).sort((a, b) => a.u0 - b.u0);
      const ends = [-length / 2, ...gaps.flatMap((gap) => [gap.u0, gap.u1]), length / 2];
      for (let i = 0; i < ends.length; i += 2) {
        // The edges slope like a chamfer, so strips that cross in a corner never share a plane.
        const profile = [
          [y - depth / 2, -0.005],
          [y, depth],
          [y + thickness - depth / 2, depth],
          [y + thickness, -0.005],
        ];
        for (let j = 1; j < profile.length; j++) {
          const [[y0, z0], [y1, z1]] = [profile[j - 1], profile[j]];
          if (y1 < 0) continue;
          shape.face(
            [
              [ends[i], y0, z0],
              [ends[i + 1], y0, z0],
              [ends[i + 1], y1, z1],
              [ends[i], y1, z1],
            ],
            colour,
            () => 0.78,
          );
        }
      }
    }
  },
);
