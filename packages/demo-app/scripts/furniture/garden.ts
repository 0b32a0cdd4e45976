import { put, reusable, type Placement } from "../modelling/model.js";
import {
  BLOSSOM,
  IRON,
  IVORY,
  LEAVES,
  OAK,
  STONE,
  TERRACOTTA,
  WALNUT,
  WATER,
  type Colour,
} from "../modelling/palette.js";
import { Random } from "../modelling/random.js";
import { spread } from "../modelling/space.js";
import { LAMP_GLOW } from "./lamps.js";

export const tree = reusable("tree", (shape, foliage: readonly Colour[]) => {
  const random = new Random(11);
  shape.lathe(
    [0, 0, 0],
    [
      [0.3, 0],
      [0.17, 0.35],
      [0.13, 2],
      [0.18, 3],
    ],
    WALNUT,
    8,
  );
  for (let i = 0; i < 26; i++) {
    const reach = 1.3 * Math.sqrt(1 - (i / 26) ** 2);
    const centre = [reach * Math.sin(i * 2.4), 2.9 + i * 0.068, reach * Math.cos(i * 2.4)] as const;
    shape.ball(centre, random.between(0.45, 0.72), random.pick(foliage));
  }
});

export const topiary = reusable("topiary", (shape) => {
  shape.lathe(
    [0, 0, 0],
    [
      [0.2, 0],
      [0.3, 0.45],
      [0.25, 0.45],
      [0, 0.4],
    ],
    TERRACOTTA,
  );
  shape.box([0, 0.4, 0], [0.05, 0.7, 0.05], WALNUT).ball([0, 1.4, 0], 0.42, LEAVES[0], 10);
  for (let i = 0; i < 9; i++)
    shape.ball([0.39 * Math.sin(i * 2.4), 1.24 + i * 0.04, 0.39 * Math.cos(i * 2.4)], 0.05, 0xf59a2c, 5);
});

export const flowerBed = reusable("flowers", (shape, variety: number) => {
  const petals = [BLOSSOM[1], 0xf5d05a, 0x9f8ce0][variety];
  shape.ball([0, 0.14, 0], 0.42, LEAVES[2]);
  for (let i = 0; i < 14; i++) {
    const reach = 0.1 * Math.sqrt(i + 0.5);
    shape.ball(
      [reach * Math.sin(i * 2.4), 0.14 + Math.sqrt(0.18 - reach ** 2), reach * Math.cos(i * 2.4)],
      0.055,
      petals,
      5,
    );
  }
});

export const fountain = reusable("fountain", (shape) => {
  const basin = [
    [1.6, 0],
    [1.6, 0.55],
    [1.6, 0.55],
    [1.38, 0.55],
    [1.38, 0.55],
    [1.38, 0.3],
  ] as const;
  shape.lathe([0, 0, 0], basin, STONE, 20).lathe(
    [0, 0.44, 0],
    [
      [1.4, 0],
      [0, 0],
    ],
    WATER,
    20,
  );
  shape.lathe(
    [0, 0.4, 0],
    [
      [0.34, 0],
      [0.14, 0.3],
      [0.2, 0.8],
      [0.75, 1.08],
      [0.75, 1.15],
      [0.66, 1.1],
    ],
    IVORY,
    16,
  );
  shape.lathe(
    [0, 1.52, 0],
    [
      [0.7, 0],
      [0, 0],
    ],
    WATER,
    16,
  );
  shape.lathe(
    [0, 1.5, 0],
    [
      [0.12, 0],
      [0.07, 0.4],
      [0.32, 0.58],
      [0.05, 0.62],
      [0, 0.95],
    ],
    IVORY,
    12,
  );
});

export const bench = reusable("bench", (shape) => {
  shape.legs(1.4, 0.36, 0.42, 0.05, IRON);
  for (const z of spread(3, 0.15)) shape.box([0, 0.42, z], [1.6, 0.035, 0.13], OAK);
  for (const y of [0.58, 0.74]) shape.box([0, y, -0.22], [1.6, 0.12, 0.03], OAK);
  for (const x of spread(2, 1.4)) shape.box([x, 0.38, -0.25], [0.04, 0.46, 0.04], IRON);
});

export const barrel = reusable("barrel", (shape) => {
  shape.lathe(
    [0, 0, 0],
    [
      [0.26, 0],
      [0.33, 0.3],
      [0.33, 0.55],
      [0.26, 0.85],
      [0.26, 0.85],
      [0, 0.85],
    ],
    OAK,
    12,
  );
  for (const y of [0.27, 0.53])
    shape.lathe(
      [0, y, 0],
      [
        [0.34, 0],
        [0.34, 0.05],
      ],
      IRON,
      12,
    );
});

const post = reusable("lantern post", (shape) => {
  shape.lathe(
    [0, 0, 0],
    [
      [0.13, 0],
      [0.05, 0.5],
      [0.035, 2.4],
      [0.1, 2.5],
    ],
    IRON,
    8,
  );
  shape.lathe(
    [0, 2.84, 0],
    [
      [0, 0],
      [0.22, 0],
      [0.22, 0],
      [0, 0.2],
    ],
    IRON,
    6,
  );
});

const glass = reusable(
  "lantern",
  (shape) => {
    shape.lathe(
      [0, 2.49, 0],
      [
        [0.09, 0],
        [0.16, 0.36],
      ],
      0xffffff,
      6,
    );
  },
  LAMP_GLOW,
);

export function lantern(): Placement[] {
  return [put(post()), put(glass())];
}
