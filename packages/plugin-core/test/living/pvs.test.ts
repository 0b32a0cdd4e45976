import { RoomManager } from "@babylon-portals/core";
import { describe, expect, test } from "@jest/globals";
import { convertLevel, convertStage } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import { corridor, eastFrom, zigzag } from "../support/levels/corridor.js";
import { edit, find, group } from "../support/levels/level-node.js";
import { randomLevel } from "../support/levels/random-level.js";
import { crate, opening, portal, room } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat, flatAir, houseInField } from "../support/levels/samples.js";
import { visibleMeshes } from "../support/oracle/visible-meshes.js";
import { poseInOpening, poseInRoom } from "../support/poses.js";
import { Random, seeds } from "../support/random.js";
import { createScene, HANDEDNESSES } from "../support/scenes.js";
import { survey } from "../support/survey.js";

const SEED_COUNT = Number(process.env.SEEDS ?? 3);

const labels = (rooms: readonly { name: string }[]) => rooms.map(({ name }) => name).sort();

function allSets({ rooms, pvs }: RoomManager): Record<string, string[]> {
  return Object.fromEntries(rooms.map((from) => [from.name, labels(pvs.getVisibleFrom(from))]));
}

/** The share of rooms whose sets are there: the first progress that a build reports, before it does any work. */
async function shareBuilt({ pvs }: RoomManager): Promise<number> {
  let share = NaN;
  const onProgress = (fraction: number) => {
    share = fraction;
    throw new Error("Seen enough.");
  };
  await expect(pvs.buildAsync({ onProgress })).rejects.toThrow("Seen enough.");
  return share;
}

describe("on a random level", () => {
  test.each(seeds(SEED_COUNT, 300))("the set holds a room of every visible mesh, seed %i", (seed) => {
    const { root, plan } = randomLevel(seed);
    const { stage, manager } = convertLevel(root, { handedness: HANDEDNESSES[seed % 2] });
    const random = new Random(seed);
    const missed = seeds(25).flatMap(() => {
      const { eye, target } = poseInRoom(random, plan, 0.3);
      const from = manager.roomAt(stage.toWorld(eye))!;
      const set = manager.pvs.getVisibleFrom(from);
      const { scene, camera } = stage.look(eye, target);
      const held = new Set(
        scene.meshes.filter((mesh) => manager.getRoomsOf(mesh).some((holder) => set.includes(holder))),
      );
      const visible = [...visibleMeshes(scene, camera, held).keys()];
      return visible.filter((mesh) => !held.has(mesh)).map(({ name }) => `${name} from ${from.name}`);
    });
    expect(missed).toEqual([]);
  });

  test.each(seeds(SEED_COUNT, 400))("no mode loses a mesh, built or not, seed %i", async (seed) => {
    const { root, plan } = randomLevel(seed, { size: [4, 1, 3] });
    const { stage, manager } = convertLevel(root, { handedness: HANDEDNESSES[seed % 2], pvsMode: "full" });
    const random = new Random(seed);
    const poses = () =>
      seeds(12).map((n) => (n % 3 ? poseInRoom(random, plan, 0.3) : poseInOpening(random, plan)));
    expect(survey(stage, poses()).losses).toEqual([]);
    await manager.pvs.buildAsync();
    for (const pvsMode of ["disabled", "partial", "full"] as const) {
      manager.configure({ pvsMode });
      expect([pvsMode, survey(stage, poses()).losses]).toEqual([pvsMode, []]);
    }
  });
});

describe("a room's set", () => {
  test("ends where a zigzag cuts off every sight line", () => {
    const sets = allSets(convertLevel(zigzag(7)).manager);
    expect(sets.r0).toEqual(["r0", "r1", "r2"]);
    expect(sets.r3).toEqual(["r1", "r2", "r3", "r4", "r5"]);
  });

  test("runs the whole length of doors that line up, straight or slanting", () => {
    for (const doors of [
      [3, 3, 3, 3, 3],
      [1, 2, 3, 4, 5],
    ]) {
      expect(allSets(convertLevel(corridor(doors)).manager).r0).toHaveLength(6);
    }
  });

  test("holds a room that a mere sliver of sight lines reaches, and not one just past it", () => {
    expect(allSets(convertLevel(corridor([2, 2.95, 2])).manager).r0).toContain("r3");
    expect(allSets(convertLevel(corridor([2, 3.2, 2])).manager).r0).not.toContain("r3");
  });

  test.each([[[1, 5]], [[5, 1]]])(
    "holds a room that lines up with only one of the doors at %j",
    (doorsAt) => {
      const door = (x: number, z: number) => opening(0, [x, 0, z - 0.5], [x, 2, z + 0.5]);
      const twoDoors = doorsAt.map((z) => door(6, z));
      const options = { openings: [...twoDoors, door(12, 5), door(18, 5)] };
      const level = group("level", [
        room("a", [flatAir(0)], options, ...twoDoors.map((gap, i) => portal(`portal_b*${i}`, gap, 1))),
        room("b", [flatAir(1)], options, portal("portal_c", door(12, 5), 1)),
        room("c", [flatAir(2)], options, portal("portal_d", door(18, 5), 1)),
        room("d", [flatAir(3)], options, crate("prize", [21, 1.5, 5])),
      ]);
      const { stage, manager } = convertLevel(level, { pvsMode: "partial" });
      expect(allSets(manager).a).toEqual(["a", "b", "c", "d"]);
      expect(stage.look([3, 1.5, 5], [9, 1.5, 5]).drawn()).toContain("prize");
    },
  );

  test("reaches into a house from the field around it, and out again", () => {
    const sets = allSets(convertLevel(houseInField()).manager);
    expect(Object.values(sets)).toEqual(Array(3).fill(["bedroom", "field", "parlour"]));
  });

  test("looks through closed doors, which may open at any time", () => {
    const { stage, manager, portal } = convertLevel(flat(), { pvsMode: "partial" });
    portal("portal_kitchen").active = false;
    expect(allSets(manager).hall).toEqual(["hall", "kitchen", "study"]);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("desk");
    portal("portal_kitchen").active = true;
    expect(stage.drawn()).toContain("desk");
  });

  test("gains one more room each way as a secondary set, which `canSee` leaves out", () => {
    const { manager, room } = convertLevel(zigzag(9));
    const secondary = manager.pvs.getSecondaryFrom(room("room_r4"));
    expect(labels(secondary)).toEqual(["r1", "r2", "r3", "r4", "r5", "r6", "r7"]);
    expect(manager.pvs.canSee(room("room_r4"), room("room_r6"))).toBe(true);
    expect(manager.pvs.canSee(room("room_r4"), room("room_r7"))).toBe(false);
  });

  test("is refused for a room that is gone, and before conversion", () => {
    const { manager, room } = convertLevel(flat());
    const study = room("room_study");
    study.node.dispose();
    expect(() => manager.pvs.getVisibleFrom(study)).toThrow("room_study");
    expect(() => new RoomManager(createScene()).pvs.serialize()).toThrow(/converted/);
  });
});

test("the full mode draws the set by frustum alone, and the partial mode still looks through portals", async () => {
  const { stage, manager } = convertLevel(zigzag(6), { pvsMode: "full" });
  await manager.pvs.buildAsync();
  const crates = () =>
    stage
      .look([0.5, 1.5, 3], [9, 0.5, 3])
      .drawn()
      .filter((name) => name.startsWith("crate"));
  expect(crates().sort()).toEqual(["crate 0", "crate 1", "crate 2"]);
  manager.configure({ pvsMode: "partial" });
  expect(crates()).toEqual(["crate 0"]);
});

describe("sets are worked out", () => {
  test("not at all while nothing needs them", async () => {
    const { stage, manager } = convertLevel(zigzag(20));
    stage.look(...eastFrom(0)).drawn();
    expect(await shareBuilt(manager)).toBe(0);
  });

  test("only around the camera", async () => {
    const { stage, manager } = convertLevel(zigzag(20), { pvsMode: "partial" });
    expect(await shareBuilt(manager)).toBe(0);
    seeds(10).forEach(() => stage.look(...eastFrom(0)).drawn());
    expect(await shareBuilt(manager)).toBeGreaterThan(0);
    expect(await shareBuilt(manager)).toBeLessThan(0.25);
  });

  test("all by `buildAsync`, whose progress rises to 1, unless it is aborted", async () => {
    const { manager } = convertLevel(zigzag(20));
    await expect(manager.pvs.buildAsync({ signal: AbortSignal.abort() })).rejects.toThrow();
    const progress: number[] = [];
    await manager.pvs.buildAsync({ onProgress: (fraction) => progress.push(fraction) });
    expect([progress[0], progress.at(-1)]).toEqual([0, 1]);
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  });

  test("again near a room that goes and comes back, and not far from it", async () => {
    const level = zigzag(20);
    const { stage, manager } = convertLevel(level);
    const before = allSets(manager);
    stage.node("room_r2").dispose();
    expect(await shareBuilt(manager)).toBeGreaterThan(0.5);
    expect(allSets(manager).r0).toEqual(["r0", "r1"]);
    stage.add("level", find(level, "room_r2"));
    expect(allSets(manager)).toEqual(before);
  });

  test("again once a portal has slid into line", () => {
    const { stage, manager } = convertLevel(zigzag(4), { pvsMode: "partial" });
    expect(allSets(manager).r0).not.toContain("r3");
    stage.node("portal_r2").position.z -= 4;
    seeds(30).forEach(() => stage.look(...eastFrom(0)).drawn());
    expect(allSets(manager).r0).toContain("r3");
  });

  test("again once a one-way portal is made two-way", () => {
    const { manager, portal } = convertLevel(edit(flat(), { portal_study: { extras: { two_way: false } } }));
    expect(allSets(manager).study).toEqual(["study"]);
    portal("portal_study").twoWay = true;
    expect(allSets(manager).study).toEqual(["hall", "kitchen", "study"]);
  });
});

describe("a serialised PVS", () => {
  const bytesOfZigzag = () => convertLevel(zigzag(6)).manager.pvs.serialize();

  test("loads into the same file in the other handedness, with nothing left to work out", async () => {
    const { root } = randomLevel(11, { size: [3, 1, 3] });
    const [left, right] = [
      convertStage(await stageGlb(root, { handedness: "left-handed" })).manager,
      convertStage(await stageGlb(root, { handedness: "right-handed" })).manager,
    ];
    right.pvs.load(left.pvs.serialize());
    expect(await shareBuilt(right)).toBe(1);
    expect(allSets(right)).toEqual(allSets(left));
  });

  test("loads from an ArrayBuffer or an unaligned view, into a level placed elsewhere", async () => {
    const bytes = bytesOfZigzag();
    for (const form of [bytes.slice().buffer, Uint8Array.of(0, ...bytes).subarray(1)]) {
      const { manager } = convertLevel({ ...zigzag(6), position: [40, 3, -9], rotation: [0, 1, 0] });
      manager.pvs.load(form);
      expect(await shareBuilt(manager)).toBe(1);
      expect(allSets(manager).r0).toEqual(["r0", "r1", "r2"]);
    }
  });

  test.each<[string, (bytes: Uint8Array) => Uint8Array, RegExp]>([
    ["empty", () => new Uint8Array(), /no PVS/],
    ["something else", (bytes) => bytes.fill(7), /no PVS/],
    ["cut short", (bytes) => bytes.subarray(0, -1), /cut short/],
    ["cut to its header", (bytes) => bytes.subarray(0, 16), /cut short/],
    ["of another version", (bytes) => bytes.fill(99, 4, 5), /format 99/],
    ["wiped at its end", (bytes) => bytes.fill(0, -4), /damaged/],
    ["made for more rooms", () => convertLevel(zigzag(7)).manager.pvs.serialize(), /other rooms/],
    [
      "made before a door moved",
      () => convertLevel(corridor([1, 5, 3, 5, 1])).manager.pvs.serialize(),
      /other rooms/,
    ],
  ])("is refused, and changes nothing, if it is %s", async (_, spoil, message) => {
    const { manager } = convertLevel(zigzag(6));
    expect(() => manager.pvs.load(spoil(bytesOfZigzag()))).toThrow(message);
    expect(await shareBuilt(manager)).toBe(0);
  });

  test("is refused once a tall slit has been turned on its side, which opens new sight lines", () => {
    const withMiddleWindow = (width: number, height: number) => {
      const gaps = [
        opening(0, [6, 1, 1.3], [6, 2, 1.9]),
        opening(0, [12, 1.5 - height / 2, 3 - width / 2], [12, 1.5 + height / 2, 3 + width / 2]),
        opening(0, [18, 1, 1.3], [18, 2, 1.9]),
      ];
      const rooms = [0, 1, 2, 3].map((i) => {
        const exits = gaps[i] ? [portal(`portal_r${i + 1}`, gaps[i], 1)] : [];
        return room(`r${i}`, [flatAir(i)], { openings: gaps }, ...exits);
      });
      return convertLevel(group("level", rooms)).manager;
    };
    const [tall, wide] = [withMiddleWindow(0.4, 2.8), withMiddleWindow(2.8, 0.4)];
    expect(allSets(tall).r0).not.toContain("r3");
    expect(allSets(wide).r0).toContain("r3");
    expect(() => wide.pvs.load(tall.pvs.serialize())).toThrow(/other rooms/);
  });
});
