import { World, type Surface } from "@babylon-portals/core/world";
import { expect, test } from "@jest/globals";
import { cornersOf, createFlat, handles } from "./fixtures.js";
import { EAST, viewFrom } from "./matrices.js";

/** The rooms that list a sheet of the kitchen's, which lies in its wall with the hall and faces east. */
function listingOfSheet(style: Partial<Surface> | null) {
  const positions = [6, 0, 0, 6, 3, 0, 6, 3, 2];
  const flat = createFlat({
    surfaceOf: (object) => (style && object === sheet ? { positions, ...style } : null),
  });
  const sheet: number = flat.world.createObject({ bounds: [6, 0, 0, 6, 3, 2], room: flat.kitchen });
  return { ...flat, rooms: flat.world.getRoomsOf(sheet) };
}

test("a wall that faces its own room stays there", () => {
  const { rooms, kitchen } = listingOfSheet({});
  expect(rooms).toEqual([kitchen]);
});

test.each([
  ["has no surface", null],
  ["is two-sided", { twoSided: true }],
  ["is reversed", { reversed: true }],
  ["is indexed the other way round", { indices: [2, 1, 0] }],
  ["is turned by its transform", { transform: [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0, 12, 0, 2, 1] }],
])("a wall that %s shows next door too", (_, style) => {
  const { rooms, kitchen, hall } = listingOfSheet(style);
  expect(rooms).toEqual([kitchen, hall]);
});

/** For `cornersOf`, facing inwards. */
const BOX_INDICES = [
  0, 2, 6, 0, 6, 4, 1, 7, 3, 1, 5, 7, 0, 4, 5, 0, 5, 1, 2, 7, 6, 2, 3, 7, 0, 1, 3, 0, 3, 2, 4, 7, 5, 4, 6, 7,
];

test.each([
  [true, 1],
  [false, 2],
])("walls tell overlapping hulls apart (surfaces: %s)", (hasSurfaces, startCount) => {
  const surfaces = new Map<number, Surface>();
  const world = new World(hasSurfaces ? { surfaceOf: (object) => surfaces.get(object) ?? null } : {});
  const [, east] = [0, 6].map((x) => {
    const room = world.createRoom({ points: cornersOf([x - 2, 0, 0], [x + 8, 3, 6]) });
    const walls = world.createObject({ bounds: [x, 0, 0, x + 6, 3, 6], room });
    surfaces.set(walls, { positions: cornersOf([x, 0, 0], [x + 6, 3, 6]), indices: BOX_INDICES });
    return room;
  });
  const startRooms = handles(world.cull(viewFrom([7, 1.5, 3], EAST)).startRooms);
  expect(startRooms).toContain(east);
  expect(startRooms).toHaveLength(startCount);
});
