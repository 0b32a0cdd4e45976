import { reusable } from "../modelling/model.js";
import {
  blend,
  BRASS,
  FABRICS,
  IRON,
  IVORY,
  LEAVES,
  SPINES,
  TERRACOTTA,
  WALNUT,
  WATER,
  type Colour,
} from "../modelling/palette.js";
import { Random } from "../modelling/random.js";
import { at, spread, toWorld, type Vec3 } from "../modelling/space.js";

export const books = reusable("books", (shape, seed: number) => {
  const random = new Random(seed);
  const end = random.between(0.2, 0.44);
  for (let x = -0.5; x < end;) {
    const [width, height, colour] = [
      random.between(0.045, 0.085),
      random.between(0.22, 0.34),
      random.pick(SPINES),
    ];
    const depth = random.between(0.2, 0.26);
    shape.box([x + width / 2, 0, 0], [width - 0.004, height, depth], colour, 0.6);
    shape.panel([x + width / 2, height * 0.72, depth / 2 + 0.004], width - 0.014, 0.02, BRASS);
    x += width;
  }
});

export const bookPile = reusable("book pile", (shape) => {
  [0, 1, 2].forEach((i) =>
    shape.box([0.01 * i, 0.04 * i, 0], [0.28 - 0.03 * i, 0.04, 0.2 - 0.01 * i], FABRICS[i]),
  );
});

export const vase = reusable("vase", (shape, colour: Colour) => {
  shape.lathe(
    [0, 0, 0],
    [
      [0.05, 0],
      [0.11, 0.12],
      [0.1, 0.22],
      [0.04, 0.3],
      [0.06, 0.36],
      [0, 0.32],
    ],
    colour,
  );
});

export const plate = reusable("plate", (shape) => {
  shape.lathe(
    [0, 0, 0],
    [
      [0.08, 0],
      [0.14, 0.025],
      [0.14, 0.025],
      [0.09, 0.01],
      [0, 0.01],
    ],
    0xffffff,
    12,
  );
});

export const goblet = reusable("goblet", (shape) => {
  shape.lathe(
    [0, 0, 0],
    [
      [0.035, 0],
      [0.007, 0.02],
      [0.007, 0.07],
      [0.04, 0.11],
      [0.038, 0.16],
      [0, 0.13],
    ],
    BRASS,
    6,
  );
});

export const globe = reusable("globe", (shape) => {
  shape
    .lathe(
      [0, 0, 0],
      [
        [0.24, 0],
        [0.04, 0.1],
        [0.06, 0.4],
        [0.03, 0.66],
      ],
      WALNUT,
    )
    .ball([0, 0.92, 0], 0.28, WATER, 14);
  shape.lathe(
    [0, 0.9, 0],
    [
      [0.27, 0],
      [0.34, 0],
      [0.34, 0.03],
      [0.27, 0.03],
    ],
    BRASS,
    14,
  );
});

export const sculpture = reusable("sculpture", (shape, seed: number) => {
  const random = new Random(seed);
  let y = 0;
  for (const colour of [IRON, BRASS, random.pick(FABRICS), IVORY]) {
    const radius = random.between(0.07, 0.16);
    shape.ball([random.between(-0.04, 0.04), y + radius * 0.85, 0], radius, colour, 10);
    y += radius * 1.7;
  }
});

export const palm = reusable("palm", (shape, pot: Colour) => {
  const random = new Random(5);
  shape.lathe(
    [0, 0, 0],
    [
      [0.14, 0],
      [0.21, 0.38],
      [0.23, 0.42],
      [0.18, 0.42],
      [0, 0.36],
    ],
    pot,
  );
  for (let i = 0; i < 16; i++) {
    const [reach, top, green] = [0.46 - i * 0.018, 0.85 + i * 0.055, random.pick(LEAVES)];
    const turned = (...corners: Vec3[]): Vec3[] =>
      corners.map((corner) => toWorld(at(0, 0, 0, i * 2.4), corner));
    const [left, right]: Vec3[] = [
      [-0.08, top, reach * 0.55],
      [0.08, top, reach * 0.55],
    ];
    for (const half of [turned([0, 0.36, 0], left, right), turned(left, [0, top + 0.08, reach], right)]) {
      shape.face(half, green).face(half.toReversed(), green);
    }
  }
});

export const seedling = reusable("seedling", (shape) => {
  shape
    .lathe(
      [0, 0, 0],
      [
        [0.06, 0],
        [0.09, 0.14],
        [0, 0.13],
      ],
      TERRACOTTA,
      8,
    )
    .ball([0, 0.24, 0], 0.13, LEAVES[1]);
});

const SKIES = [
  [0xf6d9a8, 0x7a4a63],
  [0xbfe0ea, 0x2c5f58],
  [0xf2b592, 0x35406e],
  [0xf1e6c8, 0x9c4a2e],
];

/** A landscape of hills that fade into the distance, centred on its origin. */
export const painting = reusable("painting", (shape, seed: number) => {
  const random = new Random(seed);
  const [width, height] = seed % 3 === 0 ? [0.62, 0.84] : [1.1, 0.76];
  const [sky, land] = SKIES[seed % SKIES.length];
  const bottom = -height / 2;
  shape.box([0, bottom - 0.1, 0.02], [width + 0.2, height + 0.2, 0.04], seed % 2 ? BRASS : WALNUT);
  shape
    .panel([0, bottom - 0.045, 0.044], width + 0.09, height + 0.09, IVORY)
    .panel([0, bottom, 0.048], width, height, sky);
  const sunX = random.between(-0.3, 0.3) * width;
  const sun = spread(12, Math.PI / 6).map((a): Vec3 => [
    sunX + 0.08 * Math.cos(a),
    height * 0.28 + 0.08 * Math.sin(a),
    0.052,
  ]);
  shape.face(sun, 0xfffaf0);
  for (const layer of [1, 2, 3]) {
    const z = 0.052 + layer * 0.004;
    const ridge = spread(5, width / 4).map((x): Vec3 => [
      x,
      bottom + height * (random.between(0.62, 0.86) - layer * 0.18),
      z,
    ]);
    ridge.slice(1).forEach((peak, i) => {
      shape.face(
        [[ridge[i][0], bottom, z], [peak[0], bottom, z], peak, ridge[i]],
        blend(sky, land, layer / 3),
      );
    });
  }
});

export const curtains = reusable("curtains", (shape, width: number, fabric: Colour) => {
  shape.box([0, 3.16, 0.15], [width + 0.9, 0.03, 0.03], BRASS);
  for (const side of spread(2, width + 0.42)) {
    const folds = spread(7, 0.065).map((x, i) => [side + x, i % 2 ? 0.19 : 0.12]);
    folds.slice(1).forEach(([x1, z1], i) => {
      const [x0, z0] = folds[i];
      const corners: Vec3[] = [
        [x0, 0.08, z0],
        [x1, 0.08, z1],
        [x1, 3.16, z1],
        [x0, 3.16, z0],
      ];
      shape.face(corners, fabric, ([, , z]) => (z > 0.15 ? 1 : 0.5)).face(corners.toReversed(), fabric);
    });
  }
});
