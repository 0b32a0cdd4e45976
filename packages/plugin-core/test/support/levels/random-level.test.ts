import { expect, test } from "@jest/globals";
import { visibleMeshes } from "../oracle/visible-meshes.js";
import { poseInRoom } from "../poses.js";
import { Random, seeds } from "../random.js";
import { stageLevel } from "../stage.js";
import { centreOf, otherAxes } from "./boxes.js";
import { add, descendants, mesh } from "./level-node.js";
import { randomLevel } from "./random-level.js";
import { portal } from "./room-kit.js";

const isMarker = (name: string) => /portal|^bound_/.test(name);

test("a seed always gives the same level, and another seed another", () => {
  expect(JSON.stringify(randomLevel(7).root)).toBe(JSON.stringify(randomLevel(7).root));
  expect(JSON.stringify(randomLevel(7).root)).not.toBe(JSON.stringify(randomLevel(8).root));
});

test.each(seeds(12))("with its openings plugged, level %i shows no furniture of another room", (seed) => {
  const { root, plan } = randomLevel(seed);
  for (const { opening } of plan.links) {
    add(root, "level", mesh("plug", { ...portal("", opening, 1).shapes![0], twoSided: true }));
  }
  const stage = stageLevel(root);
  for (const marker of stage.scene.meshes) marker.isVisible = !isMarker(marker.name);

  const random = new Random(seed);
  for (let view = 0; view < 15; view++) {
    const { eye, target } = poseInRoom(random, plan, 0.2);
    const pixels = visibleMeshes(stage.scene, stage.look(eye, target).camera);
    const owners = [...pixels.keys()].flatMap(({ name }) => /^(\w+) crate/.exec(name)?.[1] ?? []);
    expect(new Set(owners).size).toBeLessThanOrEqual(1);
    expect([...pixels.values()].reduce((sum, count) => sum + count)).toBe(80 * 60);
  }
});

test("the first seeds hold every feature between them", () => {
  const levels = seeds(12).map((seed) => randomLevel(seed));
  const rooms = levels.flatMap(({ plan }) => plan.rooms);
  const names = levels.flatMap(({ root }) => descendants(root)).map(({ name }) => name);
  const isBent = ({ cells }: (typeof rooms)[number]) =>
    otherAxes(1).every((axis) => new Set(cells.map((cell) => centreOf(cell)[axis])).size > 1);

  expect(rooms.some(isBent)).toBe(true);
  expect(rooms.some(({ outer }) => outer)).toBe(true);
  expect(levels.some(({ plan }) => plan.links.some(({ opening }) => opening.axis === 1))).toBe(true);
  for (const pattern of [/^plank/, /^bound_/, /^portal_\*/, /^portal_r/, /-portal$/]) {
    expect(names).toContainEqual(expect.stringMatching(pattern));
  }
});
