import { model, moved, put, type Finish, type Placement } from "../modelling/model.js";
import { IVORY } from "../modelling/palette.js";
import { centred, sheet, type Rectangle } from "../modelling/sheet.js";
import { toLocal } from "../modelling/space.js";
import { CHEQUER, MASONRY, PANELLING, PLANKS } from "../modelling/textures.js";
import type { Decor } from "./decor.js";
import { HALF_WALL, HUT, middleOf, sidesOf, type Plot, type Side } from "./floor-plan.js";
import { DADO, mouldings } from "./joinery.js";
import { holesIn, type Opening } from "./openings.js";

/** Surfaces run through each other where they meet. Edges that only touch can leak a pixel. */
const OVERRUN = 0.05;

const REPEATS = new Map<Finish["texture"], readonly [number, number]>([
  [PLANKS, [2.6, 2.6]],
  [CHEQUER, [1, 1]],
  [MASONRY, [2.2, 2.2]],
  [PANELLING, [0.75, DADO]],
]);
const WALLPAPER_REPEAT = [0.3, 0.42] as const;

function repeatOf({ texture }: Finish): readonly [number, number] {
  return REPEATS.get(texture) ?? WALLPAPER_REPEAT;
}

/** The floor, ceiling and walls of a plot, which seal it everywhere but at its openings. */
export function buildShell(plot: Plot, decor: Decor, openings: readonly Opening[]): Placement[] {
  const outdoors = plot.use === "yard";
  const middle = middleOf(plot);
  const area = centred(plot.x1 - plot.x0, plot.z1 - plot.z0);
  const holes = outdoors ? [groundUnderHut(plot)] : [];
  const floor = sheet(area, {
    facing: "up",
    step: outdoors ? 0.6 : 0.375,
    repeat: repeatOf(decor.floor),
    holes,
  });
  const level = [put(model("floor", floor, decor.floor))];
  if (!outdoors) {
    const ceiling = sheet(area, { facing: "down", step: 0.75, repeat: [1, 1] });
    level.push(put(model("ceiling", ceiling, { colour: IVORY }), 0, plot.height));
  }
  const walls = sidesOf(plot).flatMap((side) =>
    buildWall(side, plot.height, decor, openings, outdoors ? 1.2 : 0.55),
  );
  return [...moved(middle, level), ...walls];
}

/** One face of a wall. */
export function buildWall(
  side: Side,
  height: number,
  decor: Decor,
  openings: readonly Opening[],
  step: number,
): Placement[] {
  const holes = holesIn(side, openings);
  const band = (name: string, v0: number, v1: number, finish: Finish): Placement => {
    const area = { u0: -side.length / 2, u1: side.length / 2, v0, v1 };
    const shape = sheet(area, { facing: "front", step, repeat: repeatOf(finish), holes });
    return put(model(name, shape, finish), 0, 0, HALF_WALL);
  };
  return moved(side.pose, [
    // The dado rail covers the seam between the two bands.
    band("wainscot", -OVERRUN, DADO, decor.wainscot),
    band("wall", DADO, height + OVERRUN, decor.wall),
    put(mouldings(side.length, height, holes, decor.trim), 0, 0, HALF_WALL),
  ]);
}

function groundUnderHut(yard: Plot): Rectangle {
  const [u0, , near] = toLocal(middleOf(yard), [HUT.x0, 0, HUT.z0]);
  const [u1, , far] = toLocal(middleOf(yard), [HUT.x1, 0, HUT.z1]);
  return { u0, u1, v0: -far, v1: -near };
}
