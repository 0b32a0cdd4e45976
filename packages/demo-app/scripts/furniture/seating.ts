import { reusable } from "../modelling/model.js";
import { blend, IVORY, LINEN, WALNUT, type Colour } from "../modelling/palette.js";
import { spread } from "../modelling/space.js";

export const chair = reusable("chair", (shape, fabric: Colour) => {
  shape.legs(0.38, 0.38, 0.41, 0.04, WALNUT).box([0, 0.41, 0], [0.45, 0.07, 0.45], fabric);
  for (const x of spread(2, 0.38)) shape.box([x, 0.48, -0.19], [0.04, 0.5, 0.04], WALNUT);
  shape.box([0, 0.62, -0.19], [0.34, 0.32, 0.05], fabric);
});

/** With one seat it is an armchair. */
export const sofa = reusable("sofa", (shape, seats: number, fabric: Colour) => {
  const width = seats * 0.62;
  shape.legs(width + 0.16, 0.64, 0.14, 0.06, WALNUT).box([0, 0.14, 0], [width, 0.18, 0.76], fabric, 0.5);
  shape.box([0, 0.32, -0.3], [width, 0.56, 0.16], fabric, 0.5);
  for (const x of spread(2, width + 0.15)) shape.box([x, 0.14, 0], [0.15, 0.48, 0.8], fabric, 0.5);
  for (const x of spread(seats, 0.62)) {
    shape.box([x, 0.32, 0.1], [0.59, 0.13, 0.62], blend(fabric, IVORY, 0.12));
    shape.box([x, 0.45, -0.16], [0.4, 0.32, 0.12], LINEN);
  }
});

export const ottoman = reusable("ottoman", (shape, fabric: Colour) => {
  shape.legs(1, 0.3, 0.34, 0.05, WALNUT).box([0, 0.34, 0], [1.15, 0.13, 0.42], fabric);
});

export const bed = reusable("bed", (shape, fabric: Colour) => {
  shape.legs(1.62, 2.04, 0.7, 0.08, WALNUT).box([0, 0.18, 0], [1.6, 0.18, 2.02], WALNUT);
  shape.box([0, 0.36, -1.02], [1.66, 0.9, 0.06], WALNUT).box([0, 0.7, -0.98], [1.44, 0.46, 0.04], fabric);
  shape.box([0, 0.36, 0], [1.5, 0.22, 1.96], IVORY).box([0, 0.3, 0.3], [1.64, 0.31, 1.38], fabric);
  shape.box([0, 0.34, -0.3], [1.66, 0.29, 0.24], IVORY);
  for (const x of spread(2, 0.72)) shape.box([x, 0.58, -0.74], [0.6, 0.13, 0.36], IVORY);
});
