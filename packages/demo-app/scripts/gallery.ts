// Three rooms in a row with a lamp in each, small enough to bake in a minute or two.
import { plinth, table } from "./furniture/cabinetry.js";
import { painting, sculpture, vase } from "./furniture/ornaments.js";
import { chair, sofa } from "./furniture/seating.js";
import { model, put, type Placement } from "./modelling/model.js";
import { FABRICS, IVORY, OAK, STONE, WALNUT, type Colour } from "./modelling/palette.js";
import { Shape } from "./modelling/shape.js";
import { HALF_TURN, QUARTER_TURN } from "./modelling/space.js";
import { writeGlb, type Branch } from "./output/glb.js";

const [SIDE, HEIGHT, WALL] = [6, 3.2, 0.3];
const [DOOR_WIDTH, DOOR_HEIGHT] = [1.6, 2.3];
const HALF = SIDE / 2;
const ROOMS = [
  { name: "west", accent: FABRICS[1], lamp: 0xfff6ec },
  { name: "middle", accent: FABRICS[0], lamp: 0xffffff },
  { name: "east", accent: FABRICS[2], lamp: 0xcfe0ff },
];

function wall(colour: Colour, hasDoor = false): Shape {
  if (!hasDoor) return new Shape().panel([0, 0, 0], SIDE, HEIGHT, colour);
  const pier = (SIDE - DOOR_WIDTH) / 2;
  const shape = new Shape().panel([0, DOOR_HEIGHT, 0], DOOR_WIDTH, HEIGHT - DOOR_HEIGHT, colour);
  for (const x of [pier / 2 - HALF, HALF - pier / 2])
    shape
      .panel([x, 0, 0], pier, DOOR_HEIGHT, colour)
      .panel([x, DOOR_HEIGHT, 0], pier, HEIGHT - DOOR_HEIGHT, colour);
  return shape;
}

function slab(width: number, depth: number, facing: 1 | -1, colour: Colour): Shape {
  const corners = [
    [-1, 1],
    [1, 1],
    [1, -1],
    [-1, -1],
  ];
  return new Shape().face(
    corners.map(([x, z]) => [(x * width) / 2, 0, (z * facing * depth) / 2]),
    colour,
  );
}

function doorway(x: number, to: string): Placement[] {
  const jamb = model("jamb", new Shape().panel([0, 0, 0], WALL, DOOR_HEIGHT, STONE));
  return [
    put(jamb, x, 0, -DOOR_WIDTH / 2),
    put(jamb, x, 0, DOOR_WIDTH / 2, HALF_TURN),
    put(model("sill", slab(WALL, DOOR_WIDTH, 1, STONE)), x),
    put(model("lintel", slab(WALL, DOOR_WIDTH, -1, STONE)), x, DOOR_HEIGHT),
    put(
      model(`portal_${to}`, new Shape().panel([0, 0, 0], DOOR_WIDTH, DOOR_HEIGHT, IVORY)),
      x,
      0,
      0,
      QUARTER_TURN,
    ),
  ];
}

function room(index: number): Branch {
  const { name, accent, lamp } = ROOMS[index];
  const x = index * (SIDE + WALL);
  const next = ROOMS.at(index + 1);
  const meshes = [
    put(model("floor", slab(SIDE, SIDE, 1, OAK)), x),
    put(model("ceiling", slab(SIDE, SIDE, -1, IVORY)), x, HEIGHT),
    put(model("north wall", wall(accent)), x, 0, -HALF),
    put(model("south wall", wall(IVORY)), x, 0, HALF, HALF_TURN),
    put(model("west wall", wall(IVORY, index > 0)), x - HALF, 0, 0, QUARTER_TURN),
    put(model("east wall", wall(IVORY, next !== undefined)), x + HALF, 0, 0, -QUARTER_TURN),
    ...(next ? doorway(x + HALF + WALL / 2, next.name) : []),
    ...[-1.5, 1.5].flatMap((along, i) => [
      put(plinth(), x + along, 0, -1.9),
      put(sculpture(2 * index + i + 1), x + along, plinth().bounds.max[1], -1.9),
      put(painting(2 * index + i), x + along, 1.3, HALF, HALF_TURN),
    ]),
    put(sofa(2, accent), x - 0.6, 0, 2.2, HALF_TURN),
    put(table(0.9, 0.9, 0.76, WALNUT), x + 1.7, 0, 1.7),
    put(vase(IVORY), x + 1.7, 0.76, 1.7),
    put(chair(accent), x + 1.7, 0, 2.45, HALF_TURN),
  ];
  const light: Branch = { name: `${name} lamp`, origin: [x, 2.3, 0.3], lamp: { colour: lamp, candela: 7 } };
  return { name: `room_${name}`, meshes, children: [light] };
}

export function buildGallery(): Promise<Uint8Array> {
  const end = 2 * (SIDE + WALL);
  const route = [
    [-1.8, 0, -0.3],
    [end / 2, 0, -0.3],
    [end + 1, 0, -0.6],
    [end + 1, 0, 0.5],
    [end / 2, 0, 0.3],
    [-1.8, 0, 0.6],
  ];
  return writeGlb({
    name: "gallery",
    extras: { tour_route: route },
    children: ROOMS.map((_, index) => room(index)),
  });
}
