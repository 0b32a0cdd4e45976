import { describe, expect, test } from "@jest/globals";
import { PROJECTION_NAMES, setOrthographicWidth } from "../support/cameras.js";
import { convertLevel, convertStage } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import { type LevelTraits, randomLevel, WALL_STYLES } from "../support/levels/random-level.js";
import type { Plan } from "../support/levels/random-plan.js";
import { type Pose, poseInOpening, poseInRoom } from "../support/poses.js";
import { Random, seeds } from "../support/random.js";
import { HANDEDNESSES } from "../support/scenes.js";
import { survey } from "../support/survey.js";

/** Set SEEDS to search further than the everyday run does. */
const SEED_COUNT = Number(process.env.SEEDS ?? 4);

const handednessOf = (seed: number) => HANDEDNESSES[seed % 2];

function posesInRooms(seed: number, plan: Plan, clearance: number, count = 30): Pose[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => poseInRoom(random, plan, clearance));
}

function posesInOpenings(seed: number, plan: Plan): Pose[] {
  const random = new Random(seed);
  return Array.from({ length: 15 }, () => poseInOpening(random, plan));
}

function cases(firstSeed: number, given: Partial<LevelTraits> = {}, count = SEED_COUNT) {
  return seeds(count, firstSeed).map((seed) => {
    const level = randomLevel(seed, given);
    const { walls, placement, bounds, concave, huts, untidyPortals } = level.traits;
    const extras = [concave && "concave", huts && "huts", untidyPortals && "untidy portals"].filter(Boolean);
    const title = `seed ${seed} (${[walls, placement, `bounds ${bounds}`, ...extras].join(", ")})`;
    return [title, seed, level] as const;
  });
}

describe.each(PROJECTION_NAMES.map((projection, index) => [projection, 1000 * (index + 1)] as const))(
  "a teleporting %s camera loses nothing and culls much",
  (projection, firstSeed) => {
    test.each(cases(firstSeed))("%s", (_, seed, { root, plan }) => {
      const { stage } = convertLevel(root, { projection, handedness: handednessOf(seed) });
      const inRooms = survey(stage, posesInRooms(seed, plan, 0.6));
      expect(inRooms.losses).toEqual([]);
      expect(survey(stage, posesInOpenings(seed, plan)).losses).toEqual([]);
      // A narrow parallel view meets few meshes to begin with, and most of those are large walls.
      const isParallel = projection === "orthographic" || projection === "oblique";
      expect(inRooms.drawnShare).toBeLessThan(isParallel ? 0.85 : 0.5);
    });
  },
);

describe("a level loaded from a .glb loses nothing and culls much", () => {
  test.each(cases(7000))("%s", async (_, seed, { root, plan }) => {
    const options = { handedness: handednessOf(seed), unindexed: seed % 3 === 0 };
    const { stage } = convertStage(await stageGlb(root, options));
    const { losses, drawnShare } = survey(stage, posesInRooms(seed, plan, 0.3));
    expect(losses).toEqual([]);
    expect(drawnShare).toBeLessThan(0.5);
  });
});

describe("a near plane that cuts through walls loses nothing that the cut lays open", () => {
  const styles = Object.keys(WALL_STYLES) as LevelTraits["walls"][];
  const eachStyle = (firstSeed: number) =>
    styles.flatMap((walls, index) => cases(firstSeed + 100 * index, { walls }, Math.ceil(SEED_COUNT / 6)));

  test.each(eachStyle(8000))("perspective, %s", (_, seed, { root, plan }) => {
    const { stage } = convertLevel(root, { handedness: handednessOf(seed) });
    stage.camera.minZ = 1;
    const { losses, drawnShare } = survey(stage, posesInRooms(seed, plan, 0.1));
    expect(losses).toEqual([]);
    expect(drawnShare).toBeLessThan(0.9);
  });

  test("oblique, through the corner of a hut", () => {
    const { stage } = convertLevel(randomLevel(32_126).root, { projection: "oblique" });
    stage.look([10.0654, 2.3763, 6.7859], [16.1359, 0.491, 16.5193]);
    expect(stage.visible()).toContain("hut10 ceiling");
    expect(stage.lost()).toEqual([]);
  });

  test.each(eachStyle(9000))("wide orthographic, %s", (_, seed, { root, plan }) => {
    const { stage } = convertLevel(root, { projection: "orthographic", handedness: handednessOf(seed) });
    setOrthographicWidth(stage.camera, 8);
    expect(survey(stage, posesInRooms(seed, plan, 0.1)).losses).toEqual([]);
  });
});

describe("every opening becomes one portal between the two rooms that it joins", () => {
  // Deep reveals, notches of concave rooms, hatches among shared walls, and huts near a door.
  const hard = [17, 197, 263, 444, 774, 30_136, 35_115].flatMap((seed) =>
    cases(seed, { untidyPortals: true }, 1),
  );
  test.each([...cases(10_000, { untidyPortals: true }, 2 * SEED_COUNT), ...hard])(
    "%s",
    (_, seed, { root, plan }) => {
      const { manager } = convertLevel(root, { handedness: handednessOf(seed) });
      const pair = (...names: (string | undefined)[]) => names.sort().join(" and ");
      expect(
        manager.portals.map(({ room, linkedRoom }) => pair(room?.name, linkedRoom?.name)).sort(),
      ).toEqual(plan.links.map(({ low, high }) => pair(low.label, high.label)).sort());
    },
  );
});
