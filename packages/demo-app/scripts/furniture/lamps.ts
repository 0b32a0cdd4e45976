import { put, reusable, type Finish, type Placement } from "../modelling/model.js";
import { BRASS } from "../modelling/palette.js";
import { spread } from "../modelling/space.js";

export const LAMP_GLOW: Finish = { colour: 0xffe9bd, glows: true };

const shade = reusable(
  "lampshade",
  (shape) => {
    shape.lathe(
      [0, 0, 0],
      [
        [0, 0],
        [0.17, 0],
        [0.1, 0.22],
        [0, 0.22],
      ],
      0xffffff,
    );
  },
  LAMP_GLOW,
  1.1,
);

const stand = reusable("lamp stand", (shape, height: number) => {
  shape.lathe(
    [0, 0, 0],
    [
      [0.07 + height * 0.05, 0],
      [0.02, 0.04],
      [0.035, 0.12],
      [0.012, 0.2],
      [0.012, height + 0.01],
    ],
    BRASS,
    8,
  );
});

const bracket = reusable("bracket", (shape) => {
  shape.box([0, -0.22, 0.01], [0.08, 0.2, 0.02], BRASS).box([0, -0.13, 0.11], [0.02, 0.02, 0.2], BRASS);
  shape.box([0, -0.14, 0.2], [0.03, 0.15, 0.03], BRASS);
});

const BULBS = spread(6, Math.PI / 3).map((angle) => [0.42 * Math.sin(angle), 0.42 * Math.cos(angle)]);

const hoop = reusable("chandelier", (shape, drop: number) => {
  shape.lathe(
    [0, 0, 0],
    [
      [0, -0.12],
      [0.06, -0.02],
      [0.012, 0.1],
      [0.012, drop - 0.06],
      [0.1, drop],
    ],
    BRASS,
    8,
  );
  shape.lathe(
    [0, 0, 0],
    [
      [0.4, 0],
      [0.44, 0],
      [0.44, 0.03],
      [0.4, 0.03],
      [0.4, 0],
    ],
    BRASS,
    18,
  );
  shape.box([0, 0.005, 0], [0.82, 0.016, 0.02], BRASS).box([0, 0.008, 0], [0.02, 0.016, 0.82], BRASS);
});

const bulbs = reusable(
  "bulbs",
  (shape) => {
    for (const [x, z] of BULBS) shape.ball([x, 0.1, z], 0.08, 0xffffff);
  },
  LAMP_GLOW,
  4.5,
);

export const flames = reusable(
  "flames",
  (shape) => {
    spread(4, 0.13).forEach((x, i) =>
      shape.lathe(
        [x, 0, 0],
        [
          [0.04, 0],
          [0.08, 0.08],
          [0, 0.26 + 0.14 * (i % 2)],
        ],
        0xffffff,
        6,
      ),
    );
  },
  { colour: 0xffa53d, glows: true },
  1.5,
);

export function lamp(height: number): Placement[] {
  return [put(stand(height)), put(shade(), 0, height)];
}

export function sconce(): Placement[] {
  return [put(bracket()), put(shade(), 0, 0, 0.2)];
}

/** It hangs `drop` below its origin. */
export function chandelier(drop: number): Placement[] {
  return [put(hoop(drop), 0, -drop), put(bulbs(), 0, -drop)];
}
