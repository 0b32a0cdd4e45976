import { reusable } from "../modelling/model.js";
import { blend, BRASS, IRON, IVORY, OAK, STONE, WALNUT, type Colour } from "../modelling/palette.js";
import { spread } from "../modelling/space.js";

export const TABLE_TOP = 0.76;
export const SHELVES = [0.12, 0.54, 0.96, 1.38, 1.8, 2.22];

export const table = reusable(
  "table",
  (shape, width: number, depth: number, height: number, wood: Colour) => {
    shape.legs(width - 0.16, depth - 0.16, height - 0.04, 0.07, wood);
    shape.box([0, height - 0.13, 0], [width - 0.14, 0.09, depth - 0.14], wood, 0.5);
    shape.box([0, height - 0.04, 0], [width, 0.04, depth], wood);
  },
);

export const cabinet = reusable("cabinet", (shape, width: number, height: number, wood: Colour) => {
  shape.box([0, 0, 0], [width - 0.04, height - 0.04, 0.46], wood, 0.55);
  shape.box([0, height - 0.04, 0], [width, 0.04, 0.5], height < 1 ? STONE : wood);
  for (const x of spread(2, width / 2 - 0.05)) {
    shape.panel([x, 0.12, 0.236], width / 2 - 0.12, height - 0.24, blend(wood, IVORY, 0.08));
    shape.panel([x * 0.3, height * 0.55, 0.245], 0.025, 0.1, BRASS);
  }
});

export const bookcase = reusable("bookcase", (shape) => {
  for (const x of spread(2, 1.1)) shape.box([x, 0, 0], [0.05, 2.62, 0.36], WALNUT);
  for (const y of SHELVES) shape.box([0, y - 0.04, 0], [1.05, 0.04, 0.33], WALNUT);
  shape.box([0, 0, -0.16], [1.05, 2.62, 0.02], blend(WALNUT, 0, 0.45));
  shape.box([0, 2.62, 0.01], [1.19, 0.08, 0.4], WALNUT);
});

export const fireplace = reusable("fireplace", (shape) => {
  for (const x of spread(2, 1.25)) shape.box([x, 0.05, 0], [0.26, 0.9, 0.4], STONE);
  shape.box([0, 0.95, 0], [1.55, 0.24, 0.42], STONE).box([0, 1.19, 0.02], [1.72, 0.06, 0.48], IVORY);
  shape.box([0, 0, 0.08], [1.7, 0.05, 0.6], IRON).box([0, 0.05, -0.16], [1, 0.9, 0.06], 0x1c1714);
  shape.box([0, 0.05, 0.04], [0.6, 0.1, 0.2], WALNUT);
});

export const piano = reusable("piano", (shape) => {
  const lacquer = 0x2a2226;
  shape.box([0, 0, -0.12], [1.5, 1.26, 0.36], lacquer).box([0, 0.62, 0.2], [1.48, 0.1, 0.28], lacquer);
  shape.box([0, 0.72, 0.22], [1.3, 0.02, 0.2], IVORY).panel([0, 0.86, 0.07], 0.44, 0.28, IVORY);
  spread(21, 0.06).forEach((x, key) => {
    if (key % 7 !== 2 && key % 7 !== 6) shape.box([x, 0.74, 0.18], [0.028, 0.015, 0.11], lacquer);
  });
});

export const stove = reusable("stove", (shape) => {
  shape.legs(0.6, 0.4, 0.15, 0.06, IRON).box([0, 0.15, 0], [0.75, 0.7, 0.52], IRON);
  shape.panel([0, 0.3, 0.266], 0.4, 0.3, 0xff9a3c);
  shape
    .lathe(
      [0, 0.85, -0.1],
      [
        [0.08, 0],
        [0.08, 1.3],
        [0, 1.3],
      ],
      IRON,
    )
    .box([0, 2.1, -0.22], [0.17, 0.17, 0.4], IRON);
});

export const crate = reusable("crate", (shape) => {
  shape.legs(0.54, 0.54, 0.6, 0.07, WALNUT);
  for (const y of [0.02, 0.21, 0.4]) shape.box([0, y, 0], [0.57, 0.18, 0.57], OAK);
});

export const plinth = reusable("plinth", (shape) => {
  shape.box([0, 0, 0], [0.52, 0.1, 0.52], STONE).box([0, 0.1, 0], [0.38, 0.84, 0.38], IVORY);
  shape.box([0, 0.94, 0], [0.48, 0.06, 0.48], STONE);
});

export const beam = reusable("beam", (shape, length: number, wood: Colour) => {
  shape.box([0, -0.13, 0], [0.18, 0.14, length], wood, 0.6);
});
