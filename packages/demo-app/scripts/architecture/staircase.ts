import { model, moved, put, reusable, type Placement } from "../modelling/model.js";
import { FABRICS, IVORY, OAK, WALNUT } from "../modelling/palette.js";
import { centred, sheet } from "../modelling/sheet.js";
import { HALF_TURN, QUARTER_TURN, spread, toWorld, type Pose, type Vec3 } from "../modelling/space.js";
import { PALE_BOARDS } from "./decor.js";
import { middleOf, STOREY, YARD, type Plot } from "./floor-plan.js";

// In the hall's own coordinates the doors are at +z. The flight climbs the far wall towards +x, to a
// landing that leads back to a gallery over the lower door.
const STEPS = 22;
const RISE = STOREY / STEPS;
const GOING = 0.3;
const FOOT = -3;
const HEAD = FOOT + STEPS * GOING;
const FLIGHT_Z = -1.95;
const BANISTER_Z = -1.06;
const GALLERY_Z = 1;
const RAIL = 0.95;

const step = reusable("step", (shape) => {
  shape.box([0, -0.25, 0], [GOING, RISE + 0.21, 1.9], IVORY);
  shape.box([-0.015, RISE - 0.04, 0], [GOING + 0.03, 0.04, 1.94], OAK);
  shape.box([-0.02, 0.01, 0], [GOING + 0.04, RISE, 1.1], FABRICS[1], 0.5);
});

const baluster = reusable("baluster", (shape) => {
  shape.lathe(
    [0, 0, 0],
    [
      [0.035, 0],
      [0.02, 0.12],
      [0.045, 0.3],
      [0.018, 0.6],
      [0.028, RAIL + 0.03],
    ],
    IVORY,
    6,
  );
});

const newel = reusable("newel", (shape) => {
  shape.box([0, -0.1, 0], [0.14, 1.25, 0.14], WALNUT).ball([0, 1.22, 0], 0.09, WALNUT);
});

const handrail = reusable("handrail", (shape, run: number, rise: number) => {
  const section = [
    [0, 0.045],
    [0.07, 0.045],
    [0.07, -0.045],
    [0, -0.045],
  ];
  section.forEach(([y0, z0], i) => {
    const [y1, z1] = section[(i + 1) % 4];
    shape.face(
      [
        [0, y0, z0],
        [run, rise + y0, z0],
        [run, rise + y1, z1],
        [0, y1, z1],
      ],
      WALNUT,
    );
  });
});

const deck = reusable("landing", (shape, width: number, depth: number) => {
  shape.box([0, -0.3, 0], [width, 0.26, depth], IVORY).box([0, -0.04, 0], [width, 0.04, depth], OAK);
});

function hallPose(hall: Plot): Pose {
  return middleOf(hall, hall.z0 < YARD.z0 ? 0 : HALF_TURN);
}

export function buildStaircase(hall: Plot): Placement[] {
  const flight = Array.from({ length: STEPS }, (_, i) => {
    const x = FOOT + (i + 0.5) * GOING;
    return [put(step(), x, i * RISE, FLIGHT_Z), put(baluster(), x, (i + 1) * RISE, BANISTER_Z)];
  });
  const [edgeX, edgeZ, wallX] = [HEAD + 0.08, GALLERY_Z + 0.08, 5.9];
  return moved(hallPose(hall), [
    ...flight.flat(),
    put(handrail(edgeX - FOOT, STOREY), FOOT, RAIL + RISE / 2, BANISTER_Z),
    put(deck(2 * wallX, 1.9), 0, STOREY, GALLERY_Z + 0.95),
    put(deck(wallX - HEAD, 3.9), (wallX + HEAD) / 2, STOREY, GALLERY_Z - 1.95),
    put(handrail(edgeX + wallX, 0), -wallX, STOREY + RAIL, edgeZ),
    put(handrail(edgeZ - BANISTER_Z, 0), edgeX, STOREY + RAIL, edgeZ, QUARTER_TURN),
    ...spread(31, 0.3).map((x) => put(baluster(), x - 1.1, STOREY, edgeZ)),
    ...spread(6, 0.3).map((z) => put(baluster(), edgeX, STOREY, z)),
    put(newel(), FOOT, 0.08, BANISTER_Z),
    put(newel(), edgeX, STOREY, BANISTER_Z),
    put(newel(), edgeX, STOREY, edgeZ),
  ]);
}

/** One floor over the gallery and the landing, open to the stairwell. */
export function boardLanding(hall: Plot): Placement {
  const area = centred(hall.x1 - hall.x0 - 0.2, hall.z1 - hall.z0 - 0.2);
  const well = { ...area, u1: HEAD, v0: -GALLERY_Z };
  const boards = sheet(area, { facing: "up", step: 0.4, repeat: [2.6, 2.6], holes: [well] });
  return moved(hallPose(hall), [put(model("landing floor", boards, PALE_BOARDS), 0, STOREY + 0.005)])[0];
}

/** The way from the hall's lower door to its upper one. */
export function routeUp(hall: Plot): Vec3[] {
  const route: Vec3[] = [
    [0, 0, 1.2],
    [-4.4, 0, 0.4],
    [-4.4, 0, FLIGHT_Z],
    [FOOT - GOING / 2, 0, FLIGHT_Z],
    [HEAD - GOING / 2, STOREY, FLIGHT_Z],
    [4.8, STOREY, FLIGHT_Z],
    [4.8, STOREY, 1.9],
    [0, STOREY, 1.9],
  ];
  return route.map((point) => toWorld(hallPose(hall), point));
}
