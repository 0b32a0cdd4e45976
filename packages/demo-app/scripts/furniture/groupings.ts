import { model, moved, put, type Placement } from "../modelling/model.js";
import { FABRICS, IVORY, OAK, WALNUT, type Colour } from "../modelling/palette.js";
import type { Random } from "../modelling/random.js";
import { centred, sheet } from "../modelling/sheet.js";
import { at, HALF_TURN, QUARTER_TURN, spread } from "../modelling/space.js";
import { RUGS } from "../modelling/textures.js";
import {
  bookcase,
  cabinet,
  crate,
  fireplace,
  piano,
  plinth,
  SHELVES,
  table,
  TABLE_TOP,
} from "./cabinetry.js";
import { chandelier, flames, lamp } from "./lamps.js";
import { bookPile, books, goblet, painting, plate, sculpture, seedling, vase } from "./ornaments.js";
import { bed, chair, ottoman, sofa } from "./seating.js";

/** Pieces that belong together, in the colour of the room's upholstery. The group faces +z. */
export type Grouping = (random: Random, fabric: Colour) => Placement[];

export const picture: Grouping = (random) => [put(painting(random.below(12)))];

export const shelvedBooks: Grouping = (random) => [
  put(bookcase()),
  ...SHELVES.map((y) => put(books(random.below(5)), 0, y, 0.02)),
];

export const shelvedCrockery: Grouping = (random) => [
  put(bookcase()),
  ...SHELVES.slice(1, 5).flatMap((y) =>
    spread(3, 0.33).map((x) => put(vase(random.pick([IVORY, ...FABRICS])), x, y)),
  ),
];

export const desk: Grouping = (random, fabric) => [
  put(table(1.5, 0.75, TABLE_TOP, OAK)),
  put(chair(fabric), 0, 0, 0.6, HALF_TURN + random.between(-0.3, 0.3)),
  put(bookPile(), 0.45, TABLE_TOP, -0.05, random.next()),
  put(goblet(), 0.1, TABLE_TOP, -0.2),
  ...moved(at(-0.52, TABLE_TOP, -0.15), lamp(0.3)),
];

export const readingTable: Grouping = (random, fabric) => [
  put(table(2.2, 0.9, TABLE_TOP, OAK)),
  ...moved(at(0, TABLE_TOP, 0), lamp(0.3)),
  ...[0, HALF_TURN].flatMap((yaw) =>
    moved(at(0, 0, 0, yaw), [
      ...spread(2, 1.1).map((x) => put(chair(fabric), x, 0, -0.62, random.between(-0.2, 0.2))),
      put(bookPile(), 0.6, TABLE_TOP, -0.15, random.next()),
    ]),
  ),
];

export const laidTable: Grouping = (_, fabric) => [
  put(table(2.8, 1, TABLE_TOP, WALNUT)),
  ...spread(2, 1.3).map((x) => put(seedling(), x, TABLE_TOP)),
  ...[0, HALF_TURN].flatMap((yaw) =>
    moved(
      at(0, 0, 0, yaw),
      spread(4, 0.66).flatMap((x) => [
        put(chair(fabric), x, 0, -0.62),
        put(plate(), x, TABLE_TOP, -0.32),
        put(goblet(), x + 0.2, TABLE_TOP, -0.2),
      ]),
    ),
  ),
];

export const sittingArea: Grouping = (random, fabric) => [
  put(sofa(3, fabric), 0, 0, -0.8),
  put(table(1.1, 0.6, 0.42, OAK), 0, 0, 0.3),
  put(bookPile(), -0.25, 0.42, 0.3, random.next()),
  put(seedling(), 0.25, 0.42, 0.3),
  ...[-1, 1].map((side) => put(sofa(1, FABRICS[2]), side * 1.25, 0, 0.35, -side * QUARTER_TURN)),
];

export const readingChair: Grouping = (_, fabric) => [
  put(sofa(1, fabric)),
  ...moved(at(0.72, 0, -0.15), lamp(1.45)),
];

export const bedAndLamps: Grouping = (_, fabric) => [
  put(bed(fabric)),
  ...spread(2, 2.3).flatMap((x) =>
    moved(at(x, 0, -0.8), [put(cabinet(0.5, 0.55, WALNUT)), ...moved(at(0, 0.55, 0), lamp(0.3))]),
  ),
];

export const sideboard: Grouping = (random) => [
  put(cabinet(1.4, 0.88, WALNUT)),
  put(vase(random.pick(FABRICS)), -0.42, 0.88),
  put(bookPile(), 0, 0.88),
  put(seedling(), 0.45, 0.88),
];

export const counter: Grouping = () => [
  put(cabinet(1.4, 0.88, FABRICS[0])),
  ...[0, 1, 2, 3].map((i) => put(plate(), -0.4, 0.88 + i * 0.02)),
  ...spread(3, 0.14).map((x) => put(goblet(), x + 0.3, 0.88)),
];

export const hearth: Grouping = (random) => [
  put(fireplace()),
  put(flames(), 0, 0.14, 0.04),
  ...spread(2, 1.3).map((x) => put(vase(random.pick(FABRICS)), x, 1.25)),
];

export const pianoAndStool: Grouping = (_, fabric) => [
  put(piano()),
  put(ottoman(fabric), 0, 0, 0.72),
  ...moved(at(0.5, 1.26, -0.12), lamp(0.3)),
];

export const rowOfChairs: Grouping = (_, fabric) => spread(3, 0.62).map((x) => put(chair(fabric), x));

export const exhibit: Grouping = (random) => [
  put(plinth()),
  put(sculpture(random.below(3)), 0, 1, 0, random.next() * 6),
];

export const pottingTable: Grouping = () => [
  put(table(1.5, 0.5, TABLE_TOP, OAK)),
  ...spread(4, 0.35).map((x) => put(seedling(), x, TABLE_TOP)),
];

export const crates: Grouping = (random) =>
  Array.from({ length: 1 + random.below(3) }, (_, i) =>
    put(crate(), 0, i * 0.6, 0, random.between(-0.15, 0.15)),
  );

export function hangingLights(length: number, drop: number): Placement[] {
  return spread(Math.round(length / 4.5), 4.2).flatMap((x) => moved(at(x, 0, 0), chandelier(drop)));
}

export function rug(width: number, depth: number, random: Random): Placement {
  const shape = sheet(centred(width, depth), { facing: "up", step: 0.35, repeat: [width, depth] });
  return put(model("rug", shape, { colour: 0xffffff, texture: random.pick(RUGS) }), 0, 0.01);
}
