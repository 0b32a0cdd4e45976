import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { convertStage } from "../support/converted.js";
import { appendGlb } from "../support/levels/append-glb.js";
import type { Point } from "../support/levels/boxes.js";
import { Random } from "../support/random.js";
import { createScene, type Handedness, HANDEDNESSES } from "../support/scenes.js";
import { Stage } from "../support/stage.js";
import { survey, walk } from "../support/survey.js";

const file = readFileSync(new URL("../fixtures/blender/cottage.glb", import.meta.url));

/** The cottage fills x 0 to 12, y 0 to 3 and z -4 to 0, with its doors along z = -2. */
async function convertCottage(handedness: Handedness) {
  const scene = createScene(handedness);
  await appendGlb(new Uint8Array(file), scene);
  return convertStage(new Stage(scene.getTransformNodeByName("cottage-roomgroup")!));
}

describe.each(HANDEDNESSES)("a level exported by Blender, in a %s scene", (handedness) => {
  test("links rooms and portals whose names Blender numbered", async () => {
    const { links, codes } = await convertCottage(handedness);
    expect(links()).toEqual(["Hall-room > room_bedroom", "room_bedroom > room_bedroom.001"]);
    expect(codes).toEqual([]);
  });

  test("reads custom properties", async () => {
    const { manager, room, portal } = await convertCottage(handedness);
    expect(manager.roomGroups.map(({ name, priority }) => [name, priority])).toEqual([["cottage", 2]]);
    expect(room("Hall-room").simplify).toBe(0.25);
    expect(portal("portal_bedroom").margin).toBe(0.25);
  });

  test("culls linked duplicates one by one, and hides both portals", async () => {
    const { stage } = await convertCottage(handedness);
    const drawn = stage.look([1, 1.5, -2], [12, 1.5, -2]).drawn();
    expect(drawn.filter((name) => /stool|lantern|portal/.test(name)).sort()).toEqual([
      "lantern",
      "mirrored stool",
    ]);
  });

  test("draws a two-sided wall from the room that does not own it", async () => {
    const { stage } = await convertCottage(handedness);
    expect(stage.look([9, 1.5, -0.6], [8, 1.5, -0.5]).lost()).toEqual([]);
    expect(stage.visible()).toContain("wall.002");
  });

  test("loses nothing from anywhere, or in a doorway", async () => {
    const { stage, portal } = await convertCottage(handedness);
    // A margin trades the picture for speed.
    portal("portal_bedroom").margin = 0;
    const random = new Random(1);
    const inside = (): Point => [
      random.between(0.2, 11.8),
      random.between(0.6, 2.8),
      random.between(-3.8, -0.2),
    ];
    const poses = Array.from({ length: 150 }, () => ({ eye: inside(), target: inside() }));
    const { losses, drawnShare } = survey(stage, poses);
    expect(losses).toEqual([]);
    expect(drawnShare).toBeLessThan(0.95);
    const bothWays: Point[] = [
      [1, 0, 0],
      [-1, 0, 0],
    ];
    expect(survey(stage, walk([3.7, 1.5, -2], [4.3, 1.5, -2], bothWays)).losses).toEqual([]);
  });
});
