import {
  getMergeGroups,
  mergeOnConversion,
  mergeRooms,
  RoomManager,
  saveLevel,
  saveMergedLevel,
} from "@babylon-portals/core";
import { describe, expect, test } from "@jest/globals";
import { validateBytes } from "gltf-validator";
import { convertLevel, convertStage } from "../support/converted.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { add, group } from "../support/levels/level-node.js";
import { randomLevel } from "../support/levels/random-level.js";
import { crate } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { poseInOpening, poseInRoom } from "../support/poses.js";
import { Random, seeds } from "../support/random.js";
import { createScene, HANDEDNESSES } from "../support/scenes.js";
import { Stage, stageLevel } from "../support/stage.js";
import { survey } from "../support/survey.js";
import { names } from "./shelf.js";

async function open(bytes, handedness?) {
  const scene = createScene(handedness);
  await appendGlb(bytes, scene);
  return convertStage(new Stage(scene.getTransformNodeByName("level")));
}

const LOOKING_AWAY = [
  [3, 1.5, 3],
  [0, 1.5, 3],
] as const;

describe("mergeRooms", () => {
  test.each(seeds(Number(process.env.SEEDS ?? 6), 40_000))(
    "seed %i loses nothing, from fewer meshes",
    async (seed) => {
      const { root, plan } = randomLevel(seed);
      const { stage, manager } = convertLevel(root, {
        handedness: HANDEDNESSES[seed % 2],
        occlusionBackOff: false,
      });
      if (seed % 3 === 0) await manager.bakeOccluders();
      const merge = mergeRooms(manager, { groupSize: seed % 2 === 0 ? 0 : 4 });
      if (seed % 3 === 1) await manager.bakeOccluders();
      expect(merge.after.draws).toBeLessThan(merge.before.draws / 2);
      const random = new Random(seed);
      const poses = Array.from({ length: 30 }, (_, i) =>
        i < 20 ? poseInRoom(random, plan, 0.3) : poseInOpening(random, plan),
      );
      const { losses, drawnShare } = survey(stage, poses);
      expect(losses).toEqual([]);
      expect(drawnShare).toBeLessThan(0.75);
    },
  );

  test("gives each room one static mesh, which is culled with it, and can be undone", () => {
    const { stage, manager, roomsOf } = convertLevel(flat());
    const before = stage.look(...LOOKING_AWAY).drawn();
    const merge = mergeRooms(manager);
    expect(merge.meshes.map((mesh) => mesh.parent.name)).toEqual(["room_hall", "room_kitchen", "room_study"]);
    expect(merge.meshes.map((mesh) => manager.getPortalMode(mesh))).toEqual(["static", "static", "static"]);
    expect(roomsOf(merge.meshes[2].name)).toEqual(["room_study"]);
    expect(stage.drawn()).toEqual([merge.meshes[0].name]);
    expect(manager.explain(stage.mesh("coat")).reason).toBe("merged");
    expect(manager.diagnostics).toEqual([]);
    merge.undo();
    expect(stage.drawn()).toEqual(before);
  });

  test("leaves what roams, and keeps a door drawn from both sides while its portal is closed", () => {
    const level = add(
      flat(),
      "room_kitchen",
      crate("robot", [8, 1, 1], { extras: { portal_mode: "roaming" } }),
      crate("door", [6.05, 1, 3], { scaling: [0.1, 4, 2] }),
    );
    const { stage, manager, portal } = convertLevel(level);
    const { sources } = mergeRooms(manager);
    expect(names(sources)).not.toContain("robot");
    portal("portal_kitchen").active = false;
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toEqual(["door", "room_hall merged mesh"]);
  });

  test("keeps baked occluders at work", async () => {
    const { stage, manager } = convertLevel(
      add(flat(), "room_hall", crate("screen", [4.5, 1.5, 3], { scaling: [0.2, 6, 8] })),
      { occlusionBackOff: false },
    );
    await manager.bakeOccluders();
    mergeRooms(manager);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toEqual(["room_hall merged mesh"]);
    manager.configure({ occlusionCulling: false });
    expect(stage.drawn()).toHaveLength(3);
  });

  test("before conversion says what to do", () => {
    expect(() => mergeRooms(new RoomManager(createScene()))).toThrow(/call convert/);
  });
});

describe("a named group", () => {
  const withBooks = (name, extras?) =>
    add(
      flat(),
      "room_hall",
      group(name, [crate("book 1", [2, 1, 1]), crate("book 2", [3, 1, 1])], { extras }),
    );
  const convert = (level, merging?) => {
    const manager = new RoomManager(stageLevel(level).scene, { merging });
    return { manager, ...manager.convert() };
  };

  test.each(["mergegroup_books", "Books-MergeGroup.001"])("%s is merged on conversion, once", (name) => {
    const { manager, merges, diagnostics } = convert(withBooks(name), mergeOnConversion());
    expect(merges.map(({ sources }) => names(sources))).toEqual([["book 1", "book 2"]]);
    expect(diagnostics).toEqual([]);
    expect(manager.convert().merges).toEqual([]);
  });

  test("waits for a call with auto_merge off", () => {
    const { manager, merges } = convert(
      withBooks("mergegroup_books", { auto_merge: 0 }),
      mergeOnConversion(),
    );
    expect(merges).toEqual([]);
    expect(getMergeGroups(manager)[0].merge().meshes).toHaveLength(1);
  });

  test("is reported by a manager that cannot merge", () => {
    expect(convert(withBooks("mergegroup_books")).diagnostics).toMatchObject([
      { code: "merging-not-enabled" },
    ]);
  });

  test("and the rooms are merged by the conversion option", () => {
    const { merges } = convert(withBooks("mergegroup_books"), mergeOnConversion({ rooms: true }));
    expect(merges.map(({ meshes }) => meshes.length)).toEqual([1, 3]);
  });
});

describe.each(HANDEDNESSES)("saving from a %s scene", (handedness) => {
  test("saveLevel writes nothing of a merge", async () => {
    const bytes = await writeGlb(flat());
    const { manager } = await open(bytes, handedness);
    const before = saveLevel(manager, bytes);
    mergeRooms(manager);
    expect(Buffer.compare(saveLevel(manager, bytes), before)).toBe(0);
  });

  test("saveMergedLevel writes a valid file with the merged meshes, rooms and portals", async () => {
    const bytes = await writeGlb(flat({ spacing: 0.25 }));
    const first = await open(bytes, handedness);
    const merge = mergeRooms(first.manager);
    const saved = saveMergedLevel(first.manager, bytes);
    expect((await validateBytes(saved)).issues.numErrors).toBe(0);

    const second = await open(saved, handedness);
    expect([second.links(), second.diagnostics]).toEqual([first.links(), first.diagnostics]);
    expect(second.stage.look(...DOWN_THE_FLAT).visible()).toEqual(
      first.stage.look(...DOWN_THE_FLAT).visible(),
    );
    expect(second.stage.visible()).toEqual(expect.arrayContaining(names(merge.meshes)));
    expect(second.stage.lost()).toEqual([]);
    expect(second.stage.scene.getMeshByName("coat")).toBeNull();
  });
});
