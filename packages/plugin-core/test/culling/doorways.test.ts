import { describe, expect, test } from "@jest/globals";
import { convertLevel, convertStage } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import { box, grow, type Point } from "../support/levels/boxes.js";
import { add, edit, group, type LevelNode, mesh } from "../support/levels/level-node.js";
import { PLACEMENTS } from "../support/levels/random-level.js";
import { block, crate, lining, opening, portal, room } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, flatAir } from "../support/levels/samples.js";
import { cuboid } from "../support/levels/shapes.js";
import { survey, walk } from "../support/survey.js";

const BOTH_WAYS: Point[] = [
  [1, 0, 0],
  [-1, 0, 0],
];
const ALONG_THE_WALL: Point[] = [
  [0, 0, 1],
  [0.2, -0.3, -1],
];

function withBounds(growth: number): LevelNode {
  const level = flat();
  ["hall", "kitchen", "study"].forEach((label, index) => {
    add(level, `room_${label}`, mesh(`bound_${label}`, cuboid(grow(flatAir(index), growth))));
  });
  return level;
}

const LEVELS: [string, () => LevelNode][] = [
  ["thin walls", flat],
  ["solid walls", () => flat({ spacing: 0.25, thickness: 0.125 })],
  ["hulls that overlap", () => withBounds(0.1)],
  ["hulls that leave a gap", () => withBounds(-0.1)],
  ["walls 5 km out", () => edit(flat({ spacing: 0.25 }), { level: PLACEMENTS["5 km out"] })],
];

describe.each([0.01, 0.3, 1])("with the near plane at %d", (near) => {
  test.each(LEVELS)("a walk through a door between %s loses nothing", (_, level) => {
    const { stage } = convertLevel(level());
    stage.camera.minZ = near;
    const through = survey(stage, walk([5.7 - near, 1.5, 3.1], [6.5 + near, 1.5, 3.1], BOTH_WAYS));
    expect(through.losses).toEqual([]);
    expect(through.drawnShare).toBeLessThan(1);
    expect(survey(stage, walk([5.8, 1.5, 3.1], [6.4, 1.5, 3.1], ALONG_THE_WALL)).losses).toEqual([]);
  });

  test("a walk up to a picture loses neither it nor what the near plane uncovers behind it", () => {
    const level = add(flat(), "room_hall", block("picture", box([5.98, 0.5, 5], [6, 1.5, 5.9])));
    const { stage } = convertLevel(level);
    stage.camera.minZ = near;
    expect(survey(stage, walk([4.7, 1, 5.4], [5.97, 1, 5.4], [[1, 0, 0]])).losses).toEqual([]);
  });
});

test("a climb through a hatch loses nothing, looking up, down or level", () => {
  const hatch = opening(1, [2, 3, 2], [3, 3.25, 3]);
  const options = { openings: [hatch] };
  const level = group("level", [
    room(
      "cellar",
      [box([0, 0, 0], [6, 3, 6])],
      options,
      portal("portal_", hatch, 1),
      ...lining("shaft", hatch),
    ),
    room("attic", [box([0, 3.25, 0], [6, 6, 6])], options, crate("trunk", [2.5, 3.5, 5])),
  ]);
  const directions: Point[] = [
    [0.01, 1, 0],
    [0.01, -1, 0],
    [0, 0, 1],
  ];
  const { losses, drawnShare } = survey(
    convertLevel(level).stage,
    walk([2.5, 2.7, 2.5], [2.5, 3.6, 2.5], directions),
  );
  expect(losses).toEqual([]);
  expect(drawnShare).toBeLessThan(1);
});

describe("two doors in one wall, one of them set back", () => {
  function hallWithTwoDoors(): LevelNode {
    const flush = opening(0, [6, 0, 1], [6.3, 2, 2]);
    const recessed = opening(0, [6, 0, 4], [6.3, 2, 5]);
    const options = { openings: [flush, recessed] };
    return group("level", [
      room(
        "hall",
        [box([0, 0, 0], [6, 3, 6])],
        options,
        portal("portal_office", flush, 1, 0),
        portal("portal_store", recessed, 1, 1),
        ...lining("office doorway", flush),
        ...lining("store doorway", recessed),
      ),
      room("office", [box([6.3, 0, 0], [12, 3, 2.9])], options, crate("desk", [9, 1, 1.5])),
      room("store", [box([6.3, 0, 3.1], [12, 3, 6])], options, crate("shelf", [9, 1, 4.5])),
    ]);
  }

  test.each([1.5, 4.5])("leave no blind strip in the door at z = %d", (z) => {
    const { stage } = convertLevel(hallWithTwoDoors());
    const poses = walk([5.8, 1.5, z], [6.5, 1.5, z], [...BOTH_WAYS, ...ALONG_THE_WALL]);
    expect(survey(stage, poses).losses).toEqual([]);
  });
});

test("a level saved 5 km out and slightly turned draws the same sets as at the origin", async () => {
  const near = convertStage(await stageGlb(flat())).stage;
  const far = convertStage(await stageGlb(edit(flat(), { level: PLACEMENTS["5 km out"] }))).stage;
  const furniture = (names: string[]) => names.filter((name) => /^[a-z]+$/.test(name)).sort();
  for (const x of [3, 5.5, 6.5, 9, 11.5, 12.5]) {
    for (const way of [5, -5]) {
      const [here, there] = [near, far].map((stage) => stage.look([x, 1.5, 3], [x + way, 1.5, 3]).drawn());
      expect(furniture(there)).toEqual(furniture(here));
    }
  }
  expect(furniture(far.look(...DOWN_THE_FLAT).drawn())).toEqual(["desk", "table"]);
});
