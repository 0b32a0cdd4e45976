import type { Rectangle } from "../modelling/sheet.js";
import { at, compose, HALF_TURN, spread, toLocal, type Pose } from "../modelling/space.js";
import { HUT, middleOf, sidesOf, STOREY, YARD, type Plot, type Side } from "./floor-plan.js";

interface OpeningSize {
  readonly kind: "door" | "window";
  readonly width: number;
  readonly sill: number;
  readonly head: number;
}

/** A hole in a wall. The pose is on the floor, in the middle of the wall, and faces out of `from`. */
export interface Opening extends OpeningSize {
  readonly from: Plot;
  readonly to: Plot;
  readonly pose: Pose;
}

const DOOR: OpeningSize = { kind: "door", width: 1.3, sill: 0, head: 2.45 };
const ARCH: OpeningSize = { kind: "door", width: 2.1, sill: 0, head: 3 };
const WINDOW: OpeningSize = { kind: "window", width: 1.5, sill: 0.8, head: 2.9 };
const HUT_DOOR: OpeningSize = { ...DOOR, head: 2.15 };
const HUT_WINDOW: OpeningSize = { kind: "window", width: 1.2, sill: 1, head: 2.1 };

/** The inner rooms' doors line up this far from the yard, which leaves their middles free for furniture. */
const ENFILADE = 1.4;

export function planOpenings(house: readonly Plot[]): Opening[] {
  const openings: Opening[] = [];
  const cut = (from: Plot, to: Plot, { pose }: Side, size: OpeningSize, offset = 0): void => {
    openings.push({ ...size, from, to, pose: compose(pose, at(offset, 0, 0, HALF_TURN)) });
  };

  house.forEach((plot, index) => {
    for (const [other, wall] of neighbours(plot, house.slice(index + 1))) {
      if (plot.ring !== other.ring) continue;
      if (plot.ring === "corridor") cut(plot, other, wall, ARCH);
      if (plot.ring === "inner") {
        const towardsYard = Math.sign(toLocal(wall.pose, middleOf(YARD).position)[0]);
        cut(plot, other, wall, DOOR, towardsYard * (wall.length / 2 - ENFILADE));
      }
    }
    if (plot.ring === "corridor") return;

    for (let floor = plot.floor; floor < plot.floor + plot.height; floor += STOREY) {
      const corridors = house.filter((other) => other.ring === "corridor" && other.floor === floor);
      const [[corridor, wall]] = neighbours({ ...plot, floor }, corridors).sort(
        (a, b) => b[1].length - a[1].length,
      );
      cut(plot, corridor, wall, plot.use === "stairs" ? ARCH : DOOR);
    }
    for (const [, wall] of neighbours(plot, [{ ...YARD, floor: plot.floor }])) {
      if (plot.use === "orangery") cut(plot, YARD, wall, ARCH);
      else for (const offset of spread(wall.length / 3, 3)) cut(plot, YARD, wall, WINDOW, offset);
    }
  });

  const [south, north, west] = sidesOf(HUT);
  cut(HUT, YARD, west, HUT_DOOR);
  cut(HUT, YARD, south, HUT_WINDOW);
  cut(HUT, YARD, north, HUT_WINDOW);
  return openings;
}

/** The plots on the same storey that touch `plot`, each with the stretch of wall that they share. */
function neighbours(plot: Plot, others: readonly Plot[]): [Plot, Side][] {
  return others.flatMap((other): [Plot, Side][] => {
    const [x0, x1] = [Math.max(plot.x0, other.x0), Math.min(plot.x1, other.x1)];
    const [z0, z1] = [Math.max(plot.z0, other.z0), Math.min(plot.z1, other.z1)];
    const touching = (x0 === x1 && z0 < z1) || (z0 === z1 && x0 < x1);
    if (other.floor !== plot.floor || !touching) return [];
    const side = z0 === z1 ? (z0 === plot.z0 ? 0 : 1) : x0 === plot.x0 ? 2 : 3;
    return [[other, sidesOf({ ...plot, x0, x1, z0, z1 })[side]]];
  });
}

/** The holes that these openings make in a side, in that side's own coordinates. */
export function holesIn(side: Side, openings: readonly Opening[]): Rectangle[] {
  return openings.flatMap(({ pose, width, sill, head }) => {
    // Rounded, so that like walls come out identical and share their vertices in the file.
    const [u, v, depth] = toLocal(side.pose, pose.position).map((value) => Math.round(value * 1000) / 1000);
    if (depth !== 0) return [];
    return [{ u0: u - width / 2, u1: u + width / 2, v0: v + sill, v1: v + head }];
  });
}
