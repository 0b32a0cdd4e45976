import { barrel, bench, flowerBed, fountain, lantern, topiary, tree } from "../furniture/garden.js";
import { model, moved, put, reusable, type Finish, type Model, type Placement } from "../modelling/model.js";
import { BLOSSOM, IVORY, LEAVES, STONE, TERRACOTTA } from "../modelling/palette.js";
import { Shape } from "../modelling/shape.js";
import { centred, sheet } from "../modelling/sheet.js";
import { at, compose, HALF_TURN, QUARTER_TURN, spread, type Vec3 } from "../modelling/space.js";
import { GRASS, MASONRY, SKY } from "../modelling/textures.js";
import { HUT_OUTSIDE } from "./decor.js";
import { EAVES, HALF_WALL, HUT, middleOf, sidesOf, STOREY, YARD } from "./floor-plan.js";
import type { Opening } from "./openings.js";
import { buildWall } from "./shell.js";

const SLATE: Finish = { colour: 0x74829a, texture: MASONRY };
const ROOF_RISE = 4;
const LAWNS = [
  [20.5, 22, 7.6, 10.4],
  [34.8, 19.6, 5.6, 5.6],
];

/** A roof slope whose eaves are at +z, and which widens by `flare` at each end on its way up. */
function slope(length: number, run: number, rise: number, flare: number): Model {
  const [eaves, ridge] = [length / 2, length / 2 + flare];
  const shape = new Shape().face(
    [
      [-eaves, 0, 0],
      [eaves, 0, 0],
      [ridge, rise, -run],
      [-ridge, rise, -run],
    ],
    0xffffff,
  );
  for (const [x, y, z] of shape.positions) shape.uvs.push([x / 1.6, Math.hypot(y, z) / 2.4]);
  return model("roof", shape, SLATE);
}

const ledge = reusable("ledge", (shape, length: number, height: number, depth: number) => {
  shape.box([0, 0, HALF_WALL + depth / 2], [length, height, depth], IVORY);
});

const chimney = reusable("chimney", (shape) => {
  shape.box([0, 0, 0], [1.1, 2.8, 0.7], TERRACOTTA).box([0, 2.8, 0], [1.3, 0.16, 0.9], STONE);
});

const hutTimbers = reusable("hut timbers", (shape, half: number, height: number, rise: number) => {
  shape.legs(2 * half - 0.1, 2 * half - 0.1, height + 0.1, 0.24, IVORY);
  shape.box([0, height + 0.06, 0], [2 * half + 0.6, 0.1, 2 * half + 0.6], IVORY);
  for (const side of [-1, 1]) {
    const [x, y, z] = [side * (half + 0.2), height + 0.16, side * (half + 0.3)];
    shape.face(
      [
        [x, y, z],
        [x, y, -z],
        [x, y + rise, 0],
      ],
      HUT_OUTSIDE.wall.colour,
    );
  }
});

const kerb = reusable("kerb", (shape, width: number, depth: number) => {
  shape.box([0, -0.02, 0], [width + 0.24, 0.06, depth + 0.24], STONE);
});

/** The outside of the hut belongs to the yard, which is where it is seen from. */
export function buildHutWalls(openings: readonly Opening[]): Placement[] {
  const own = openings.filter((opening) => opening.from === HUT);
  return sidesOf(HUT).flatMap(({ pose, length }) => {
    const outside = { pose: compose(pose, at(0, 0, 0, HALF_TURN)), length: length + 2 * HALF_WALL };
    return buildWall(outside, HUT.height + 0.08, HUT_OUTSIDE, own, 0.7);
  });
}

export function buildRoofs(): Placement[] {
  const house = sidesOf(YARD).flatMap(({ pose, length }, index) => {
    // The short sides' ledges stop at the long sides', or their tops would share a plane in the corners.
    const span = (depth: number): number => (index < 2 ? length : length - 2 * (HALF_WALL + depth));
    return moved(pose, [
      put(ledge(span(0.1), 0.22, 0.1), 0, STOREY - 0.2),
      put(ledge(span(0.4), 0.2, 0.4), 0, EAVES - 0.02),
      put(slope(length - 1, 4.5, ROOF_RISE, 4.5), 0, EAVES + 0.15, 0.5),
      ...spread(2, length / 2).map((x) => put(chimney(), x, EAVES + 1.4, -2)),
      ...spread(length, 0.96).map((x) => put(ledge(0.16, 0.26, 0.28), x, EAVES - 0.27)),
    ]);
  });
  const [half, rise] = [(HUT.x1 - HUT.x0) / 2 + HALF_WALL, 1.9];
  const hutSlopes = [0, HALF_TURN].flatMap((yaw) =>
    moved(at(0, HUT.height + 0.16, 0, yaw), [
      put(slope(2 * half + 0.4, half + 0.3, rise, 0), 0, 0, half + 0.3),
    ]),
  );
  return [...house, ...moved(middleOf(HUT), [put(hutTimbers(half, HUT.height, rise)), ...hutSlopes])];
}

export function buildLawns(): Placement[] {
  return LAWNS.map(([x, z, width, depth]) => {
    const grass = sheet(centred(width, depth), { facing: "up", step: 0.45, repeat: [1.5, 1.5] });
    return put(model("lawn", grass, { colour: 0x86b25a, texture: GRASS }), x, 0.055, z);
  });
}

export function plantYard(): Placement[] {
  return [
    ...LAWNS.map(([x, z, width, depth]) => put(kerb(width, depth), x, 0, z)),
    put(fountain(), 21, 0, 22),
    put(tree(BLOSSOM), 35.2, 0, 19.4),
    put(tree(LEAVES), 18.6, 0, 18.4, 1),
    put(tree(BLOSSOM), 18.8, 0, 25.6, 2),
    put(tree(LEAVES), 28.4, 0, 30.4, 4),
    ...spread(8, 1.2).map((z, i) => put(flowerBed(i % 3), 23.7, 0, 22 + z, i)),
    ...spread(4, 1.3).map((z, i) => put(flowerBed(i % 3), 32.6, 0, 19.6 + z, i)),
    ...spread(3, 1.3).map((x, i) => put(flowerBed(i), 33.5 + x, 0, 23.7, i)),
    ...[
      [28.3, 15.9],
      [31.7, 15.9],
      [22.3, 32.1],
      [25.7, 32.1],
    ].map(([x, z]) => put(topiary(), x, 0, z)),
    ...[20, 24].map((z) => put(bench(), 25, 0, z, QUARTER_TURN)),
    ...[18, 21].map((x) => put(bench(), x - 0.6, 0, 32.2, HALF_TURN)),
    ...[
      [25.2, 17.4],
      [31.2, 22.6],
      [22.6, 28.4],
    ].flatMap(([x, z]) => moved(at(x, 0, z), lantern())),
    ...[25, 28.9].map((z) => put(barrel(), 30.3, 0, z)),
  ];
}

/** The yard's hull: its open air and the facades that face it. It ends at the ridge, as there is no roof beyond that. */
export function buildYardBound(): Placement {
  const size: Vec3 = [YARD.x1 - YARD.x0, EAVES + ROOF_RISE, YARD.z1 - YARD.z0];
  return { model: model("bound_yard", new Shape().box([0, -0.1, 0], size, IVORY)), pose: middleOf(YARD) };
}

export function buildSky(): Placement {
  const radius = 120;
  // The outline runs from the top down, which turns the faces inwards.
  const outline = Array.from(
    { length: 9 },
    (_, i) => [radius * Math.sin(i * 0.2), radius * Math.cos(i * 0.2)] as const,
  );
  const dome = new Shape().lathe([0, 0, 0], outline, 0xffffff, 16);
  for (const [x, , z] of dome.positions) dome.uvs.push([0.5 + x / radius / 2, 0.5 + z / radius / 2]);
  return {
    model: model("ignore_sky", dome, { colour: 0xffffff, texture: SKY, glows: true }),
    pose: middleOf(YARD),
  };
}
