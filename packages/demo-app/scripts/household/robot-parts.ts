import { moved, put, reusable } from "../modelling/model.js";
import { BRASS, IRON, IVORY, type Colour } from "../modelling/palette.js";
import type { Vec3 } from "../modelling/space.js";
import type { Branch } from "../output/glb.js";

const ENAMELS = [0xf0764f, 0x45b8b0, 0xf5c445, 0x7fa3ea];
const EYES = 0x9ffcff;
const BLUSH = 0xff9c9c;

const body = reusable("body", (shape, enamel: Colour) => {
  // prettier-ignore
  shape.lathe([0, 0, 0], [[0, 0], [0.16, 0.01], [0.22, 0.1], [0.22, 0.26], [0.16, 0.39], [0, 0.42]], enamel, 14);
  shape.box([0, 0.12, 0.19], [0.2, 0.15, 0.08], IVORY, 0.9);
  [0xe0483c, BRASS, 0x3fa66a].forEach((colour, i) =>
    shape.ball([0.055 * (i - 1), 0.2, 0.23], 0.02, colour, 6),
  );
  // A clockwork key, so that there is something to see from behind.
  shape.box([0, 0.2, -0.26], [0.03, 0.03, 0.12], BRASS);
  for (const side of [-1, 1]) shape.ball([side * 0.05, 0.215, -0.32], 0.05, BRASS);
});

const head = reusable("head", (shape, enamel: Colour) => {
  shape.box([0, -0.03, 0], [0.09, 0.08, 0.09], IRON).box([0, 0.04, 0], [0.42, 0.3, 0.32], IVORY, 0.85);
  shape.box([0, 0.085, 0.16], [0.34, 0.21, 0.02], IRON).panel([0, 0.115, 0.174], 0.07, 0.016, EYES);
  for (const side of [-1, 1]) {
    shape.ball([side * 0.08, 0.21, 0.155], 0.045, EYES, 10).ball([side * 0.21, 0.19, 0], 0.065, enamel);
    shape.panel([side * 0.125, 0.125, 0.174], 0.045, 0.022, BLUSH);
  }
  shape.box([0, 0.33, 0], [0.016, 0.13, 0.016], IRON).ball([0, 0.48, 0], 0.04, enamel);
});

const arm = reusable("arm", (shape, enamel: Colour) => {
  shape.ball([0, 0, 0], 0.058, BRASS).box([0, -0.24, 0], [0.045, 0.24, 0.045], IRON);
  shape.ball([0, -0.27, 0], 0.062, enamel);
});

const leg = reusable("leg", (shape, enamel: Colour) => {
  shape.box([0, -0.26, 0], [0.06, 0.28, 0.06], IRON).box([0, -0.31, 0.03], [0.13, 0.08, 0.2], enamel);
});

/** A robot at the start of its beat. Each part has its origin at its joint. */
export function buildRobot(beat: readonly Vec3[], index: number): Branch {
  const enamel = ENAMELS[index % ENAMELS.length];
  const limbs = Object.entries({ left: 1, right: -1 }).flatMap(([name, side]) => [
    { ...put(arm(enamel), side * 0.255, 0.6), name: `${name} arm` },
    { ...put(leg(enamel), side * 0.1, 0.33), name: `${name} leg` },
  ]);
  return {
    name: `robot_${index + 1}`,
    origin: beat[0],
    extras: {
      portal_mode: "roaming",
      robot_beat: beat.map((corner) => corner.map((value) => +value.toFixed(3))),
    },
    meshes: moved({ position: beat[0], yaw: 0 }, [
      put(body(enamel), 0, 0.29),
      put(head(enamel), 0, 0.71),
      ...limbs,
    ]),
  };
}
