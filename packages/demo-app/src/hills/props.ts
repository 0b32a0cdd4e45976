// The things that stand on the land. Each reaches below its origin, so that it does not float on a slope.
import { IRON, IVORY, STONE, WALNUT, type Colour } from "../../scripts/modelling/palette.js";
import type { Random } from "../../scripts/modelling/random.js";
import { Shape } from "../../scripts/modelling/shape.js";
import { spread, type Vec3 } from "../../scripts/modelling/space.js";

const GLASS = 0x3d5568;

function trunk(height: number): Shape {
  return new Shape().lathe(
    [0, -1, 0],
    [
      [0.36, 0],
      [0.16, height + 1],
    ],
    WALNUT,
    5,
  );
}

function cone(shape: Shape, base: Vec3, radius: number, height: number, colour: Colour): Shape {
  return shape.lathe(
    base,
    [
      [0, 0],
      [radius, 0],
      [radius, 0],
      [0, height],
    ],
    colour,
    7,
  );
}

export function pine(colour: Colour): Shape {
  const shape = trunk(2);
  for (let tier = 0; tier < 4; tier++) cone(shape, [0, 1.5 + 1.5 * tier, 0], 2.1 - 0.42 * tier, 2.9, colour);
  return shape;
}

export function broadleaf(colour: Colour, random: Random): Shape {
  const shape = trunk(3.5).ball([0, 5.2, 0], 1.9, colour, 7);
  for (let i = 0; i < 4; i++) {
    const centre: Vec3 = [1.4 * Math.sin(i * 1.6), random.between(3.5, 4.4), 1.4 * Math.cos(i * 1.6)];
    shape.ball(centre, random.between(1.2, 1.6), colour, 6);
  }
  return shape;
}

export function bush(flowers: Colour): Shape {
  const shape = new Shape().ball([0, 0.2, 0], 0.7, 0x5d9445, 7).ball([0.6, 0.1, 0.2], 0.5, 0x6fa34c, 6);
  for (let i = 0; i < 9; i++) {
    const reach = 0.21 * Math.sqrt(i + 0.5);
    const y = 0.2 + Math.sqrt(0.46 - reach ** 2);
    shape.ball([reach * Math.sin(i * 2.4), y, reach * Math.cos(i * 2.4)], 0.1, flowers, 4);
  }
  return shape;
}

export function rock(random: Random): Shape {
  const ring = (radius: number, y: number): Vec3[] =>
    Array.from({ length: 6 }, (_, i) => {
      const [reach, angle] = [radius * random.between(0.75, 1.2), (i * Math.PI) / 3];
      return [reach * Math.sin(angle), y + random.between(-0.15, 0.15), reach * Math.cos(angle)];
    });
  const [foot, shoulder] = [ring(1.2, -0.8), ring(0.75, 0.55)];
  const shape = new Shape();
  for (let i = 0; i < 6; i++) {
    const next = (i + 1) % 6;
    shape.face([foot[i], foot[next], shoulder[next]], 0x99988f);
    shape.face([foot[i], shoulder[next], shoulder[i]], 0xa5a39a);
    shape.face([shoulder[i], shoulder[next], [0, 0.9, 0]], 0xb4b2a6);
  }
  return shape;
}

/** Its door faces +z. */
export function cottage(walls: Colour, roof: Colour, width: number): Shape {
  const [depth, eaves, ridge] = [5, 3, 5.4];
  const shape = new Shape()
    .box([0, -2, 0], [width + 0.2, 2.4, depth + 0.2], STONE)
    .box([0, 0.4, 0], [width, eaves - 0.4, depth], walls)
    .box([width / 4, 4, 0.6], [0.7, 2.2, 0.7], STONE)
    .box([0, 0.2, depth / 2], [1.1, 2.1, 0.3], WALNUT);
  for (const side of [-1, 1]) {
    const [x, z] = [(side * width) / 2, (side * depth) / 2];
    shape.face(
      [
        [x, eaves, z],
        [x, eaves, -z],
        [x, ridge, 0],
      ],
      walls,
    );
    const [end, edge, low] = [x + side * 0.4, z + side * 0.5, eaves - 0.4];
    const slope: Vec3[] = [
      [-end, low, edge],
      [end, low, edge],
      [end, ridge + 0.08, 0],
      [-end, ridge + 0.08, 0],
    ];
    shape.face(slope, roof).face(slope.toReversed(), IRON);
    for (const along of spread(2, width * 0.58)) {
      shape.box([along, 1.1, z], [1.2, 1.2, 0.14], IVORY, 1);
      for (const pane of spread(2, 0.52)) shape.box([along + pane, 1.22, z], [0.44, 0.96, 0.24], GLASS);
    }
    shape.box([x, 1.2, 0], [0.2, 1, 0.9], GLASS);
  }
  return shape;
}
