import { describe, expect, test } from "@jest/globals";
import { PROJECTION_NAMES, setOrthographicWidth } from "../support/cameras.js";
import { stageGlb } from "../support/glb-stage.js";
import { AXES, enclosing, grow, type Point } from "../support/levels/boxes.js";
import { type LevelTraits, randomLevel, randomPointIn, WALL_STYLES } from "../support/levels/random-level.js";
import type { Plan } from "../support/levels/random-plan.js";
import { type Pose, poseInOpening, poseInRoom } from "../support/poses.js";
import { Random, seeds } from "../support/random.js";
import { HANDEDNESSES } from "../support/scenes.js";
import { survey } from "../support/survey.js";
import { findIn, findInLevel, stripped } from "./stripped.js";

/** Set SEEDS to search further than the everyday run does. */
const SEED_COUNT = Number(process.env.SEEDS ?? 6);
const STYLES = Object.keys(WALL_STYLES) as LevelTraits["walls"][];
const SIZES: Point[] = [
  [3, 1, 3],
  [2, 2, 2],
  [3, 1, 3],
  [4, 1, 2],
  [2, 2, 3],
];

const handednessOf = (seed: number) => HANDEDNESSES[Math.floor(seed / 3) % 2];

function cases(firstSeed: number, given: Partial<LevelTraits> = {}, count = SEED_COUNT) {
  return seeds(count, firstSeed).map((seed) => {
    const level = randomLevel(seed, {
      walls: STYLES[seed % STYLES.length],
      size: SIZES[seed % SIZES.length],
      ...given,
    });
    const { walls, placement, concave, huts } = level.traits;
    const traits = [walls, placement, concave && "concave", huts && "huts"].filter(Boolean);
    return [`seed ${seed} (${traits.join(", ")})`, seed, level] as const;
  });
}

function poses(seed: number, count: number, make: (random: Random) => Pose): Pose[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => make(random));
}

/** In the air, in a wall, or outside the building. */
function poseAnywhere(random: Random, plan: Plan): Pose {
  const { min, max } = grow(enclosing(plan.rooms.flatMap(({ air }) => air)), random.pick([0, 2, 60]));
  const eye = AXES.map((axis) => random.between(min[axis], max[axis])) as Point;
  return { eye, target: randomPointIn(random, random.pick(plan.rooms), plan, 0.1) };
}

/** Exactly on a wall, floor or ceiling, or a little to either side of it. */
function poseAtWall(random: Random, plan: Plan): Pose {
  const { min, max } = random.pick(random.pick(plan.rooms).cells);
  const eye = AXES.map((axis) => random.between(min[axis], max[axis])) as Point;
  const axis = random.pick(AXES);
  eye[axis] = random.pick([min, max])[axis] + random.pick([0, 0, 1e-4, 0.02, 0.1]) * random.pick([-1, 1]);
  return { eye, target: randomPointIn(random, random.pick(plan.rooms), plan, 0.1) };
}

function awkwardPoses(seed: number, plan: Plan): Pose[] {
  return [poseInOpening, poseAnywhere, poseAtWall, poseAtWall].flatMap((make, index) =>
    poses(4 * seed + index, 5, (random) => make(random, plan)),
  );
}

const posesInRooms = (seed: number, plan: Plan, clearance = 0.6) =>
  poses(seed, 10, (random) => poseInRoom(random, plan, clearance));

describe.each([
  ["without", false, 100],
  ["with", true, 200],
])("found rooms %s occluders lose nothing and cull much", (_, bakeOccluders, firstSeed) => {
  test.each(cases(firstSeed))("%s", async (_, seed, { root, plan }) => {
    const { stage } = await findInLevel(stripped(root), { bakeOccluders, handedness: handednessOf(seed) });
    const inRooms = survey(stage, posesInRooms(seed, plan));
    expect(inRooms.losses).toEqual([]);
    expect(survey(stage, awkwardPoses(seed, plan)).losses).toEqual([]);
    stage.camera.minZ = 1;
    expect(survey(stage, posesInRooms(seed + 1, plan, 0.1)).losses).toEqual([]);
    expect(inRooms.drawnShare).toBeLessThan(0.5);
  });
});

describe("other projections lose nothing", () => {
  const projections = PROJECTION_NAMES.slice(1);
  const withProjections = cases(300).map(
    (each, i) => [projections[i % projections.length], ...each] as const,
  );
  test.each(withProjections)("%s, %s", async (projection, _, seed, { root, plan }) => {
    const { stage } = await findInLevel(stripped(root), { projection, handedness: handednessOf(seed) });
    const inRooms = survey(stage, posesInRooms(seed, plan));
    expect(inRooms.losses).toEqual([]);
    setOrthographicWidth(stage.camera, seed % 2 === 0 ? 8 : 0.8);
    expect(survey(stage, awkwardPoses(seed, plan)).losses).toEqual([]);
    expect(inRooms.drawnShare).toBeLessThan(0.85);
  });
});

describe("a .glb in other units, turned by an odd angle, loses nothing and culls much", () => {
  const levels = cases(400, { placement: "at the origin" }, SEED_COUNT / 2);
  test.each(levels)("%s", async (_, seed, { root, plan }) => {
    const units = [100, 1000, 3.2808][seed % 3];
    const level = stripped(root, { rotation: [0, 0.37 * seed, 0], scaling: [units, units, units] });
    const { stage, report } = await findIn(await stageGlb(level, { handedness: HANDEDNESSES[seed % 2] }));
    stage.camera.minZ *= units;
    stage.camera.maxZ *= units;
    const inRooms = survey(stage, posesInRooms(seed, plan));
    expect(inRooms.losses).toEqual([]);
    expect(survey(stage, awkwardPoses(seed, plan)).losses).toEqual([]);
    expect(inRooms.drawnShare).toBeLessThan(0.5);
    expect(Math.abs(Math.log2(report.unitsPerMetre / units))).toBeLessThan(0.5);
  });
});

describe("a floor that is turned by an odd angle has all its rooms, and as many portals as doors", () => {
  const traits = { size: [3, 1, 3], placement: "at the origin", concave: false, huts: false } as const;
  test.each(cases(500, traits as LevelTraits))("%s", async (_, seed, { root, plan }) => {
    const level = stripped(root, { rotation: [0, 0.37 * seed, 0] });
    const { stage, manager, indoors } = await findInLevel(level, { handedness: handednessOf(seed) });
    const random = new Random(seed);
    const labels = new Map(
      plan.rooms.map((room) => [
        manager.roomAt(stage.toWorld(randomPointIn(random, room, plan, 1))),
        room.label,
      ]),
    );
    expect(indoors.map(({ room }) => labels.get(room)).sort()).toEqual(
      plan.rooms.map(({ label }) => label).sort(),
    );
    const pair = (...names: (string | undefined)[]) => names.sort().join(" and ");
    expect(
      manager.portals.map(({ room, linkedRoom }) => pair(labels.get(room), labels.get(linkedRoom))).sort(),
    ).toEqual(plan.links.map(({ low, high }) => pair(low.label, high.label)).sort());
    expect(indoors.filter(({ isClosed }) => !isClosed).map(({ room }) => room.name)).toEqual([]);
  });
});
