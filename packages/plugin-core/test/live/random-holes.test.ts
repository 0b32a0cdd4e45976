import { describe, expect, test } from "@jest/globals";
import { convertStage } from "../support/converted.js";
import { randomLevel, WALL_STYLES } from "../support/levels/random-level.js";
import { poseInRoom } from "../support/poses.js";
import { Random, seeds } from "../support/random.js";
import { HANDEDNESSES } from "../support/scenes.js";
import { stageLevel } from "../support/stage.js";
import { survey } from "../support/survey.js";

/** Set SEEDS to search further than the everyday run does. */
const SEED_COUNT = Number(process.env.SEEDS ?? 3);

const CHANGES = [
  (mesh) => (mesh.isVisible = false),
  (mesh) => mesh.setEnabled(false),
  (mesh) => (mesh.layerMask = 0x10000000),
  (mesh, random) => (mesh.position.y += random.between(-3, 3)),
  (mesh) => (mesh.instances?.length ? mesh.setEnabled(false) : mesh.dispose(true)),
];

function stageWith(seed, walls) {
  const { root, plan } = randomLevel(seed, { walls });
  const stage = stageLevel(root, {
    handedness: HANDEDNESSES[seed % 2],
    projection: seed % 7 ? undefined : "orthographic",
  });
  const random = new Random(seed);
  const poses = (count) => Array.from({ length: count }, () => poseInRoom(random, plan, 0.4));
  const fixtures = () => stage.scene.meshes.filter(({ name }) => !/portal|bound/.test(name));
  return { stage, random, poses, fixtures };
}

describe.each(Object.keys(WALL_STYLES).map((walls, index) => [walls, 1000 * index + 1]))(
  "with %s",
  (walls, firstSeed) => {
    test.each(seeds(SEED_COUNT, firstSeed))("nothing is lost as meshes go, on any frame: seed %i", (seed) => {
      const { stage, random, poses, fixtures } = stageWith(seed, walls);
      const change = (count) => {
        for (let i = 0; i < count; i++) random.pick(CHANGES)(random.pick(fixtures()), random);
      };
      for (const mesh of fixtures()) if (seed % 3 === 0 && random.chance(0.08)) mesh.isVisible = false;
      convertStage(stage, { sweepBudget: Infinity, pvsMode: seed % 4 ? "disabled" : "full" });
      for (const count of [1, 3, 8, 30]) {
        change(count);
        expect(survey(stage, poses(12)).losses).toEqual([]);
      }
    });

    test.each(seeds(SEED_COUNT, firstSeed))("walls that come back cull as before: seed %i", (seed) => {
      const { stage, poses, fixtures } = stageWith(seed, walls);
      convertStage(stage);
      const views = poses(10);
      const drawn = () => views.map(({ eye, target }) => stage.look(eye, target).drawn());
      const before = drawn();
      for (const mesh of fixtures()) mesh.visibility = 0.5;
      expect(drawn().flat().length).toBeGreaterThan(before.flat().length);
      for (const mesh of fixtures()) mesh.visibility = 1;
      expect(drawn()).toEqual(before);
    });
  },
);
