import { describe, expect, test } from "@jest/globals";
import { convertLevel, nodeNames } from "../support/converted.js";
import { box, grow, type Point, withSpan } from "../support/levels/boxes.js";
import { add, find, group, type LevelNode, mesh } from "../support/levels/level-node.js";
import { block, crate, opening, portal, room } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, flatAir, houseInField } from "../support/levels/samples.js";
import { cuboid } from "../support/levels/shapes.js";
import { survey, walk } from "../support/survey.js";

const COMPASS: Point[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 0, 1],
  [0, 0, -1],
];

function corridor(length: number): LevelNode {
  const doors = Array.from({ length: length - 1 }, (_, i) =>
    opening(0, [6 * i + 6, 0, 1], [6 * i + 6, 2.5, 5]),
  );
  const rooms = Array.from({ length }, (_, i) =>
    room(`c${i}`, [flatAir(i)], { openings: doors }, ...(doors[i] ? [portal("portal_", doors[i], 1)] : [])),
  );
  return group("level", rooms);
}

test("only what shows through the doors is drawn", () => {
  const drawn = convertLevel(flat())
    .stage.look(...DOWN_THE_FLAT)
    .drawn();
  expect(drawn).toEqual(expect.arrayContaining(["table", "desk", "study east"]));
  expect(drawn).not.toContain("stove");
  expect(drawn).not.toContain("safe");
});

test("a camera in no room draws by the frustum alone", () => {
  const { stage } = convertLevel(flat());
  expect(survey(stage, [{ eye: [-10, 5, 3], target: [9, 1, 3] }])).toEqual({ losses: [], drawnShare: 1 });
});

test("the far end of a line of 40 rooms is drawn", () => {
  const { stage } = convertLevel(corridor(40));
  stage.camera.maxZ = 1000;
  expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("c39 east");
});

test.each([
  [0, ["room_c0"]],
  [2, ["room_c0", "room_c1", "room_c2"]],
])("a depth limit of %i stops the view there", (portalDepthLimit, rooms) => {
  const { stage, manager } = convertLevel(corridor(5), { portalDepthLimit });
  expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("c4 east");
  expect(nodeNames(manager.getVisibleRooms())).toEqual(rooms);
});

test.each(["as listed", "reversed"])("a mesh seen through one of two windows is drawn once (%s)", (order) => {
  const windows = [opening(0, [6, 1, 1], [6, 2, 2]), opening(0, [6, 1, 4], [6, 2, 5])];
  const portals = windows.map((gap, index) => portal(`portal_b*${index}`, gap, 1));
  const level = group("level", [
    room("a", [flatAir(0)], { openings: windows }, ...(order === "reversed" ? portals.reverse() : portals)),
    room("b", [flatAir(1)], { openings: windows }, crate("vase", [8, 1.5, 5.1])),
  ]);
  const drawn = convertLevel(level).stage.look([1, 1.5, 3], [9, 1.5, 3]).drawn();
  expect(drawn).toContain("vase");
  expect(drawn).toHaveLength(new Set(drawn).size);
});

test("in a concave room, a neighbour that stands inside its hull is still reached", () => {
  const door = opening(0, [3, 0, 5], [3, 2, 6]);
  const level = group("level", [
    room(
      "bend",
      [box([0, 0, 0], [9, 3, 3]), box([0, 0, 3], [3, 3, 9])],
      { openings: [door] },
      portal("portal_", door, 1),
    ),
    room("nook", [box([3, 0, 3], [9, 3, 9])], { openings: [door] }, crate("chair", [5, 1, 5.5])),
  ]);
  const { stage, links } = convertLevel(level);
  expect(links()).toEqual(["room_bend > room_nook"]);
  const { losses, drawnShare } = survey(stage, walk([2.5, 1.5, 5.5], [3.7, 1.5, 5.5], COMPASS));
  expect(losses).toEqual([]);
  expect(drawnShare).toBeLessThan(1);
});

describe("a ring of four rooms with overlapping hulls and a bent portal, placed twice", () => {
  function ring(name: string, position: Point): LevelNode {
    const air = [flatAir(0), flatAir(1), withSpan(flatAir(1), 2, 6, 12), withSpan(flatAir(0), 2, 6, 12)];
    const openings = [
      opening(0, [6, 0, 4], [6, 2, 5.5]),
      opening(2, [6.5, 0, 6], [8, 2, 6]),
      opening(0, [6, 0, 6.5], [6, 2, 8]),
      opening(2, [4, 0, 6], [5.5, 2, 6]),
    ];
    const rooms = air.map((space, i) =>
      room(
        `q${i}`,
        [space],
        { openings },
        portal(`portal_q${(i + 1) % 4}`, openings[i], i < 2 ? 1 : -1),
        mesh("bound_", cuboid(grow(space, 0.1))),
      ),
    );
    find(rooms[0], "portal_q1").shapes![0].positions[0] += 0.02;
    return group(name, rooms, { position });
  }
  const twoRings = () => group("level", [ring("first", [0, 0, 0]), ring("second", [20, 0, 0])]);

  test("keeps each link within its own copy", () => {
    const { manager } = convertLevel(twoRings());
    const copies = manager.portals.map(
      (p) => `${p.room?.node.parent?.name} ${p.linkedRoom?.node.parent?.name}`,
    );
    expect(copies.sort()).toEqual([...Array(4).fill("first first"), ...Array(4).fill("second second")]);
  });

  test("loses nothing and does bounded work", () => {
    const { stage, manager } = convertLevel(twoRings());
    for (const pose of walk([5.7, 1.5, 5], [6.3, 1.5, 5], COMPASS)) {
      expect(survey(stage, [pose]).losses).toEqual([]);
      expect(manager.stats.portalsTested).toBeLessThanOrEqual(32);
      expect(manager.stats.roomsVisible).toBeLessThanOrEqual(4);
    }
  });
});

test("an eye in the plane of twenty windows loses nothing and costs little more than one beside it", () => {
  const openings = Array.from({ length: 20 }, (_, i) => opening(0, [6, 1, 2 * i + 0.5], [6, 2, 2 * i + 1.5]));
  const [west, east] = [0, 1].map((index) => withSpan(flatAir(index), 2, 0, 40));
  const level = group("level", [
    room("west", [west], { openings }, ...openings.map((gap, i) => portal(`portal_east*${i}`, gap, 1))),
    room("east", [east], { openings }),
  ]);
  const { stage, manager } = convertLevel(level);
  const mostTestedFrom = (x: number) =>
    Math.max(
      ...COMPASS.map((way) => {
        expect(stage.look([x, 1.5, 21], [x + way[0], 1.5, 21 + way[2]]).lost()).toEqual([]);
        return manager.stats.portalsTested;
      }),
    );
  expect(mostTestedFrom(6)).toBeLessThanOrEqual(3 * mostTestedFrom(5.5));
});

describe("a house in a field", () => {
  test("shows the tree behind it through both windows, and not its furniture", () => {
    const { stage, manager } = convertLevel(houseInField());
    expect(stage.look([-8, 1.5, 0], [0, 1.5, 0]).lost()).toEqual([]);
    expect(stage.visible()).toContain("tree");
    expect(stage.drawn()).not.toContain("bed");
    expect(manager.stats.portalsTested).toBeLessThanOrEqual(24);
  });

  test("shows from inside only what lies beyond a window", () => {
    const { stage } = convertLevel(add(houseInField(), "room_field", crate("barn", [12, 1, 6])));
    const drawn = stage.look([-2, 1.5, 0], [9, 1.5, 0]).drawn();
    expect(drawn).toContain("tree");
    expect(drawn).not.toContain("barn");
  });

  test("can be climbed into through a window", () => {
    const { stage } = convertLevel(houseInField());
    expect(survey(stage, walk([-4.6, 1.5, 0], [-3.7, 1.5, 0], COMPASS)).losses).toEqual([]);
  });

  test("can itself stand in a yard, inside a larger field", () => {
    const gate = opening(0, [20, 0, -2], [20, 4, 2]);
    const level = houseInField();
    const yardAir = box([-20, 0, -20], [20, 12, 20]);
    const contents = find(level, "room_field").children!.filter(({ name }) => !name.startsWith("field "));
    const yard = room(
      "yard",
      [yardAir],
      { openings: [gate], twoSided: true },
      portal("portal_", gate, 1),
      ...contents,
    );
    const moor = room(
      "moor",
      [box([-60, -1, -60], [60, 30, 60])],
      {},
      block("tower", box([40, 0, -9], [41, 9, 9])),
    );
    level.children![0] = group("roomgroup_yard", [yard]);
    add(level, "level", group("roomgroup_moor", [moor], { extras: { roomgroup_priority: -1 } }));

    const { stage, manager } = convertLevel(level);
    stage.mesh("tree").dispose();
    expect(stage.look([-5, 1.5, 0], [0, 1.5, 0]).lost()).toEqual([]);
    expect(stage.visible()).toContain("tower");
    expect(manager.stats.portalsTested).toBeLessThanOrEqual(32);
    expect(stage.look([45, 1.5, 30], [0, 1.5, 25]).lost()).toEqual([]);
  });
});
