import { RoomManager, setPortalMode } from "@babylon-portals/core";
import { afterEach, describe, expect, jest, test } from "@jest/globals";
import { HoleWalk } from "../../src/world/cull/hole-walk.js";
import { nodeNames } from "../support/converted.js";
import { LivingLevel } from "../support/living-level.js";
import { meshesInFrustum } from "../support/oracle/frame-check.js";
import type { Pose } from "../support/poses.js";
import { seeds } from "../support/random.js";

/** Set SEEDS to search further than the everyday run does. */
const SEED_COUNT = Number(process.env.SEEDS ?? 6);
const FRAMES = 60;
const PVS_MODES = ["disabled", "disabled", "partial"] as const;

function play(level: LivingLevel) {
  const { stage } = level;
  const losses: string[] = [];
  let [drawn, inFrustum] = [0, 0];
  for (let frame = 0; frame < FRAMES; frame++) {
    const { text, at } = level.change();
    const { eye, target } = level.pose(at);
    const lost = stage.look(eye, target).lost();
    if (lost.length > 0) losses.push(`frame ${frame}, after "${text}", lost ${lost.join(", ")}`);
    drawn += stage.scene.getActiveMeshes().length;
    inFrustum += meshesInFrustum(stage.scene).length;
  }
  return { losses, drawnShare: drawn / inFrustum };
}

/** One line for each fact, so that a difference names itself. Roamers' rooms depend on the way they came. */
function describeState(level: LivingLevel, manager: RoomManager, poses: Pose[]): string[] {
  const { stage } = level;
  // Which of two twins stands for their opening depends on which came first.
  const links = manager.portals.map(
    ({ room, linkedRoom, active }) =>
      `link ${[room?.name, linkedRoom?.name].sort().join(" and ")}: ${active}`,
  );
  const listings = stage.scene.meshes
    .filter(({ name }) => level.isFixture(name))
    .map((mesh) => `${mesh.name} is listed in ${nodeNames(manager.getRoomsOf(mesh)).join(", ")}`);
  const drawn = poses.flatMap(({ eye, target }, index) => {
    const names = stage.look(eye, target).drawn();
    const compared = manager.options.roamingExpansionMargin === 0 ? names : names.filter(level.isFixture);
    return compared.map((name) => `pose ${index} draws ${name}`);
  });
  return [...nodeNames(manager.rooms), ...links, ...listings, ...drawn];
}

afterEach(() => jest.restoreAllMocks());

describe("random play loses nothing on any frame, and ends equal to a fresh conversion", () => {
  test.each(seeds(SEED_COUNT))("seed %i", (seed) => {
    const options = {
      pvsMode: PVS_MODES[seed % 3],
      roamingExpansionMargin: seed % 5 < 2 ? 0 : 0.5,
    };
    const level = new LivingLevel(seed, options);
    const { losses, drawnShare } = play(level);
    expect(losses).toEqual([]);
    expect(drawnShare).toBeLessThan(0.7);

    // Whether a set is ready yet depends on the clock, so the comparison does without them.
    level.manager.configure({ pvsMode: "disabled" });
    // A fresh conversion cannot know where a removed wall stood, so the comparison does without holes too.
    jest.spyOn(HoleWalk.prototype, "lookThrough").mockImplementation(() => {});
    jest.spyOn(HoleWalk.prototype, "opens").mockReturnValue(false);
    const poses = Array.from({ length: 12 }, () => level.pose());
    const played = describeState(level, level.manager, poses);
    level.manager.dispose();

    // A fresh conversion cannot know which meshes came late.
    for (const roamer of level.roamers) setPortalMode(roamer, "roaming");
    const manager = new RoomManager(level.stage.scene, { ...options, pvsMode: "disabled" });
    manager.convert();
    const fresh = describeState(level, manager, poses);
    expect({
      onlyAfterPlay: played.filter((fact) => !fresh.includes(fact)),
      onlyWhenFresh: fresh.filter((fact) => !played.includes(fact)),
    }).toEqual({ onlyAfterPlay: [], onlyWhenFresh: [] });
    expect(played).toHaveLength(fresh.length);
  });
});
