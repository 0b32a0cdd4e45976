import { bakeLight } from "./architecture/baked-light.js";
import { chooseDecor } from "./architecture/decor.js";
import { HALF_WALL, HUT, middleOf, planHouse, YARD, type Plot } from "./architecture/floor-plan.js";
import { doorFrame, windowFrame } from "./architecture/joinery.js";
import { planOpenings, type Opening } from "./architecture/openings.js";
import {
  buildHutWalls,
  buildLawns,
  buildRoofs,
  buildSky,
  buildYardBound,
  plantYard,
} from "./architecture/outdoors.js";
import { buildShell } from "./architecture/shell.js";
import { planTour } from "./architecture/tour-route.js";
import { Arranger } from "./furniture/arranger.js";
import { curtains } from "./furniture/ornaments.js";
import { furnish } from "./furniture/recipes.js";
import { hangLeaves, hasDoor } from "./household/door-leaves.js";
import { planBeats } from "./household/robot-beats.js";
import { buildRobot } from "./household/robot-parts.js";
import { moved, put, reusable, type Placement } from "./modelling/model.js";
import { FABRICS, IVORY } from "./modelling/palette.js";
import { Random } from "./modelling/random.js";
import { HALF_TURN, type Vec3 } from "./modelling/space.js";
import { writeGlb, type Branch } from "./output/glb.js";

const SEED = 1851;

const portalQuad = reusable("portal", (shape, width: number, sill: number, head: number) => {
  shape.panel([0, sill, 0], width, head - sill, IVORY);
});

/** The demo's level, as the bytes of a .glb. */
export function buildManor(): Promise<Uint8Array> {
  const house = planHouse();
  const openings = planOpenings(house);
  const tour = planTour(house);
  const beats = planBeats(openings);
  const routes = [[...tour, tour[0]], ...beats];
  const random = new Random(SEED);
  const room = (plot: Plot): Branch => buildRoom(plot, openings, routes, random);
  return writeGlb({
    name: "manor",
    meshes: [buildSky()],
    children: [
      ...house.map(room),
      buildYard(openings, random),
      { name: "roomgroup_outbuildings", extras: { roomgroup_priority: 1 }, children: [room(HUT)] },
      { name: "robots", children: beats.map(buildRobot) },
      {
        name: "tour",
        extras: { tour_route: tour.map((corner) => corner.map((value) => +value.toFixed(3))) },
      },
    ],
  });
}

function buildRoom(plot: Plot, all: readonly Opening[], routes: readonly Vec3[][], random: Random): Branch {
  const openings = all.filter(({ from, to }) => from === plot || to === plot);
  const own = openings.filter(({ from }) => from === plot);
  const arranger = new Arranger(plot, openings, routes, random, random.pick(FABRICS));
  if (plot.use !== "yard") furnish(arranger, plot.use);

  const drapes = own
    .filter(({ kind }) => kind === "window" && plot !== HUT)
    .flatMap(({ pose, width }) =>
      moved(pose, [put(curtains(width, arranger.fabric), 0, 0, -HALF_WALL, HALF_TURN)]),
    );
  const leaves = own.flatMap((opening, index) =>
    hasDoor(opening) ? hangLeaves(opening, portalName(opening, index)) : [],
  );
  const shell = buildShell(plot, chooseDecor(plot.use, random), openings);
  bakeLight(plot, [...shell, ...arranger.placed], arranger.placed);
  return {
    name: `room_${plot.name}`,
    origin: middleOf(plot).position,
    meshes: [...shell, ...own.map(frameOf), ...own.map(portalOf), ...leaves, ...drapes, ...arranger.placed],
  };
}

function buildYard(all: readonly Opening[], random: Random): Branch {
  const facing = all.filter(({ from, to }) => to === YARD && from !== HUT);
  const surfaces = [
    ...buildShell(YARD, chooseDecor("yard", random), facing),
    ...buildHutWalls(all),
    ...buildLawns(),
  ];
  const garden = plantYard();
  bakeLight(YARD, surfaces, garden);
  return {
    name: `room_${YARD.name}`,
    origin: middleOf(YARD).position,
    meshes: [buildYardBound(), ...surfaces, ...buildRoofs(), ...garden],
  };
}

function frameOf({ kind, pose, width, sill, head }: Opening): Placement {
  const model = kind === "door" ? doorFrame(width, head) : windowFrame(width, sill, head);
  // A frame reaches through the wall. It should sprawl into the next room, not stretch this room's hull.
  return { model, pose, extras: { include_in_bound: false } };
}

function portalOf(opening: Opening, index: number): Placement {
  const { pose, width, sill, head } = opening;
  return { model: portalQuad(width, sill, head), pose, name: portalName(opening, index) };
}

function portalName({ to }: Opening, index: number): string {
  // Doors to a corridor are left to find their own target, so that the level shows both ways of linking.
  const target = to.use === "corridor" ? "" : to.name;
  return `portal_${target}*${index + 1}`;
}
