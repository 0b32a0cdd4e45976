import { World, type HandleList, type WorldOptions } from "@babylon-portals/core/world";
import { EAST, viewFrom, WEST, type Point } from "./matrices.js";

export const IN_HALL: Point = [3, 1.5, 3];
export const FROM_HALL = viewFrom(IN_HALL, EAST);
export const FROM_STUDY = viewFrom([15, 1.5, 3], WEST);

export function cornersOf(min: Point, max: Point): number[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) =>
    min.map((low, k) => ((corner >> k) & 1 ? max[k] : low)),
  );
}

export function cube(x: number, y: number, z: number, reach = 0.1): number[] {
  return [x - reach, y - reach, z - reach, x + reach, y + reach, z + reach];
}

/** Anticlockwise about +X. */
export function doorAt(x: number): number[] {
  return [x, 0, 2.5, x, 2, 2.5, x, 2, 3.5, x, 0, 3.5];
}

export function handles({ data, length }: HandleList): number[] {
  return Array.from(data.subarray(0, length));
}

/** A hall, a kitchen and a study along X. The table and the desk are in line with the doors; the stove is not. */
export function createFlat(options?: WorldOptions) {
  const world = new World(options);
  const [hall, kitchen, study] = [0, 6, 12].map((x) =>
    world.createRoom({ points: cornersOf([x, 0, 0], [x + 6, 3, 6]) }),
  );
  const firstDoor = world.createPortal({ from: hall, to: kitchen, points: doorAt(6) });
  const secondDoor = world.createPortal({ from: kitchen, to: study, points: doorAt(12) });
  const objects = {
    coat: world.createObject({ bounds: cube(1, 1.5, 3), room: hall }),
    lamp: world.createObject({ bounds: cube(5, 1.5, 3), room: hall }),
    table: world.createObject({ bounds: cube(9, 1.5, 3), room: kitchen }),
    stove: world.createObject({ bounds: cube(9, 1.5, 5.5), room: kitchen }),
    desk: world.createObject({ bounds: cube(16, 1.5, 3), room: study }),
  };
  const nameOf = (object: number) => Object.entries(objects).find(([, handle]) => handle === object)?.[0];
  const drawn = (...view: Parameters<World["cull"]>) =>
    handles(world.cull(...view).objects)
      .map(nameOf)
      .sort();
  return { world, hall, kitchen, study, firstDoor, secondDoor, ...objects, drawn };
}
