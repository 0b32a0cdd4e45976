// The files of the first release must open for ever. If one of these tests fails, fix the code, never the files.
// Their level is `zigzag(4)`, with r2 and r3 in the group "wing". In r0, a screen stands before a vase, and a
// clock stands in the open.
import { readFileSync } from "node:fs";
import { applyEdits } from "@babylon-portals/core/edit";
import { afterEach, describe, expect, jest, test } from "@jest/globals";
import { PvsTable } from "../../src/world/pvs/pvs-table.js";
import { convertStage } from "../support/converted.js";
import { appendGlb } from "../support/levels/append-glb.js";
import type { Point } from "../support/levels/boxes.js";
import { createScene, HANDEDNESSES, type Handedness } from "../support/scenes.js";
import { Stage } from "../support/stage.js";

const AT_THE_VASE: [Point, Point] = [
  [1, 1.5, 5],
  [5, 1.5, 5],
];
const AT_THE_CLOCK: [Point, Point] = [
  [1, 1.5, 2.5],
  [5, 1.5, 2.5],
];
const SETS = {
  r0: ["r0", "r1", "r2"],
  r1: ["r0", "r1", "r2", "r3"],
  r2: ["r0", "r1", "r2", "r3"],
  r3: ["r1", "r2", "r3"],
};

const read = (name: string) =>
  new Uint8Array(readFileSync(new URL(`../fixtures/version-1/${name}`, import.meta.url)));
const flatten = (vectors: { asArray(): number[] }[]) => vectors.flatMap((vector) => vector.asArray());
const byNodeName = <T extends { node: { name: string } }>(
  items: readonly T[],
  describe: (item: T) => unknown,
) => Object.fromEntries(items.map((item) => [item.node.name, describe(item)]));

async function open(name: string, handedness: Handedness) {
  const scene = createScene(handedness);
  await appendGlb(read(name), scene);
  return convertStage(new Stage(scene.getTransformNodeByName("level")!));
}

type Opened = Awaited<ReturnType<typeof open>>;

async function openWithEdits(handedness: Handedness) {
  const opened = await open("source.glb", handedness);
  expect(applyEdits(opened.manager, read("edits.json")).unmatched).toEqual([]);
  return opened;
}

afterEach(() => void jest.restoreAllMocks());

describe.each(HANDEDNESSES)("in a %s scene", (handedness) => {
  /** A point of the world in the file's axes, to a millimetre. */
  const inFile = ({ x, y, z }) =>
    [handedness === "left-handed" ? -x : x, y, z].map((value) => Math.round(value * 1000) / 1000 + 0);

  describe.each<[string, () => Promise<Opened>]>([
    ["the saved level", () => open("saved.glb", handedness)],
    ["the edit file", () => openWithEdits(handedness)],
  ])("%s", (_, openEdited) => {
    test("gives every setting, and no diagnostic", async () => {
      const { manager, stage } = await openEdited();
      expect(manager.diagnostics).toEqual([]);
      expect(manager.options).toEqual({
        defaultPortalMargin: 0.125,
        roomSimplify: 0.25,
        portalDepthLimit: 7,
        overlapWarningThreshold: 2,
        roamingExpansionMargin: 0.75,
        cullShadows: false,
        confineLights: true,
        occlusionCulling: false,
        maxOccluders: 5,
        occlusionBackOff: false,
        pvsMode: "partial",
        useSecondaryPvs: true,
        pvsBudgetMs: 3,
        // Version 1 has no such option.
        sweepBudget: 170,
      });
      expect(byNodeName(manager.roomGroups, ({ priority }) => priority)).toEqual({ roomgroup_wing: 2 });
      expect(
        byNodeName(manager.rooms, ({ priority, simplify, points }) => ({
          priority,
          simplify,
          points: flatten(points),
        })),
      ).toEqual({
        room_r0: {
          priority: 0,
          simplify: 0.25,
          points: [-0.5, 0, 0, -0.5, 0, 6, -0.5, 3, 0, -0.5, 3, 6, 6, 0, 0, 6, 0, 6, 6, 3, 0, 6, 3, 6],
        },
        room_r1: { priority: 0, simplify: 0.75, points: [] },
        room_r2: { priority: 2, simplify: 0.25, points: [] },
        room_r3: { priority: 2, simplify: 0.25, points: [] },
      });
      // portal_r3 was deleted, and "new door" was added in its place.
      expect(
        byNodeName(manager.portals, (portal) => ({
          link: `${portal.room?.name} > ${portal.linkedRoom?.name}`,
          active: portal.active,
          twoWay: portal.twoWay,
          margin: portal.margin,
          corners: portal
            .getWorldPoints()
            .map((point) => inFile(point).join(" "))
            .sort(),
        })),
      ).toEqual({
        portal_r1: {
          link: "r0 > r1",
          active: true,
          twoWay: true,
          margin: 0.25,
          corners: ["6 0 0.25", "6 0 1.75", "6 2.25 0.25", "6 2.25 1.75"],
        },
        portal_r2: {
          link: "r1 > r2",
          active: false,
          twoWay: false,
          margin: 0.125,
          corners: ["12 0 4.5", "12 0 5.5", "12 2 4.5", "12 2 5.5"],
        },
        "new door": {
          link: "r2 > r3",
          active: true,
          twoWay: true,
          margin: 0.5,
          corners: ["18 0 0.5", "18 0 1.5", "18 2 0.5", "18 2 1.5"],
        },
      });
      expect(stage.mesh("portal_r3").isVisible).toBe(false);
      expect(
        byNodeName(manager.occluders, ({ shape, active, twoWay, size, holePoints, spheres, node }) => ({
          shape,
          active,
          twoWay,
          at: inFile(node.computeWorldMatrix(true).getTranslation()),
          ...(shape === "quad"
            ? { size: size.asArray(), hole: flatten(holePoints) }
            : { spheres: spheres.map(({ center, radius }) => [...center.asArray(), radius]) }),
        })),
      ).toEqual({
        curtain: {
          shape: "quad",
          active: true,
          twoWay: false,
          at: [3, 1.5, 2.5],
          size: [2, 3, 0],
          hole: [-0.25, 1, 0.25, 1, 0, 1.25],
        },
        boulder: {
          shape: "spheres",
          active: false,
          twoWay: true,
          at: [9, 1, 3],
          spheres: [[0, 0.5, 0, 0.75]],
        },
      });
      expect(manager.getPortalMode(stage.mesh("crate 1"))).toBe("roaming");
    });

    test("gives a placed occluder that hides the clock", async () => {
      const { manager, stage } = await openEdited();
      expect(stage.look(...AT_THE_CLOCK).drawn()).toContain("clock");
      manager.configure({ occlusionCulling: true });
      expect(stage.drawn()).not.toContain("clock");
      expect(manager.explain(stage.mesh("clock")).reason).toBe("occluded");
    });
  });

  test("the baked level gives occluders that hide the vase, and lose nothing", async () => {
    expect((await open("source.glb", handedness)).stage.look(...AT_THE_VASE).drawn()).toContain("vase");
    const { manager, stage } = await open("baked.glb", handedness);
    expect(stage.look(...AT_THE_VASE).drawn()).not.toContain("vase");
    expect(manager.explain(stage.mesh("vase")).reason).toBe("occluded");
    expect(stage.lost()).toEqual([]);
    expect(stage.look(...AT_THE_CLOCK).drawn()).toContain("clock");
    expect(manager.bakedOccluderCount).toBe(31);
    expect(manager.diagnostics).toEqual([]);
  });

  test.each<[string, string, string | null, number]>([
    ["the baked level gives its sets, and none is worked out", "baked.glb", null, 0],
    ["the PVS buffer gives its sets, and none is worked out", "source.glb", "source.pvs", 0],
    ["with neither, the same sets are worked out", "source.glb", null, 4],
  ])("%s", async (_, level, buffer, setsBuilt) => {
    // No public member tells a loaded set from one that was worked out.
    const build = jest.spyOn(PvsTable.prototype as never, "build");
    const { manager } = await open(level, handedness);
    if (buffer) manager.pvs.load(read(buffer));
    const sets = manager.rooms.map((room) => [
      room.name,
      manager.pvs
        .getVisibleFrom(room)
        .map(({ name }) => name)
        .sort(),
    ]);
    expect(Object.fromEntries(sets)).toEqual(SETS);
    expect(build).toHaveBeenCalledTimes(setsBuilt);
    expect(manager.diagnostics).toEqual([]);
  });
});
