import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import type { Observable } from "@babylonjs/core/Misc/observable.js";
import { type Room, type RoomGroup, VisibilityNotifier } from "@babylon-portals/core";
import { afterEach, describe, expect, jest, test } from "@jest/globals";
import { aim, createCamera } from "../support/cameras.js";
import { unloadIntoContainer } from "../support/containers.js";
import { convertLevel, type ManagerOptions } from "../support/converted.js";
import { eastFrom, middleOf, zigzag } from "../support/levels/corridor.js";
import { group } from "../support/levels/level-node.js";
import { crate } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { Random, seeds } from "../support/random.js";

afterEach(() => void jest.restoreAllMocks());

function record<T>(onEnter: Observable<T>, onExit: Observable<T>): string[] {
  const log: string[] = [];
  onEnter.add(() => log.push("enter"));
  onExit.add(() => log.push("exit"));
  return log;
}

function recordPlay(subject: Room | RoomGroup | VisibilityNotifier) {
  return record(
    subject.onEnterGameplayObservable as Observable<unknown>,
    subject.onExitGameplayObservable as Observable<unknown>,
  );
}

const recordScreen = (notifier: VisibilityNotifier) =>
  record(notifier.onEnterScreenObservable, notifier.onExitScreenObservable);

/** Ten rooms, of which the last two are a group. From each, two rooms either way are in play. */
function game(options: ManagerOptions = {}) {
  const rooms = zigzag(10).children!;
  const level = group("level", [...rooms.slice(0, 8), group("roomgroup_wing", rooms.slice(8))]);
  const converted = convertLevel(level, options);
  const { stage, manager } = converted;
  // With the sets there, no test depends on how much a frame's budget gets done.
  manager.rooms.forEach((room) => manager.pvs.getVisibleFrom(room));
  return {
    ...converted,
    visit: (index: number) => stage.look(...eastFrom(index)).drawn(),
    guardIn: (index: number) =>
      new VisibilityNotifier(manager, stage.add("level", crate("guard", middleOf(index)))),
    inPlay: () =>
      manager
        .getRoomsInPlay()
        .map(({ name }) => name)
        .sort(),
  };
}

describe("in play", () => {
  test("is a guard just beyond sight, and not one far away, though neither is drawn", () => {
    const { visit, guardIn } = game();
    const [near, far] = [guardIn(2), guardIn(9)];
    expect(visit(0)).not.toContain("guard");
    expect([near.isInPlay, near.isOnScreen, far.isInPlay]).toEqual([true, false, false]);
  });

  test("is one more room with the secondary set", () => {
    const { manager, visit, guardIn, inPlay } = game();
    guardIn(0);
    visit(0);
    expect(inPlay()).toEqual(["r0", "r1", "r2"]);
    manager.configure({ useSecondaryPvs: true });
    visit(0);
    expect(inPlay()).toEqual(["r0", "r1", "r2", "r3"]);
  });

  test("are the surroundings of every active camera", () => {
    const { stage, guardIn, inPlay } = game();
    const other = createCamera(stage.scene);
    aim(other, stage.toWorld(middleOf(9)), stage.toWorld(middleOf(8)));
    stage.scene.activeCameras = [stage.look(...eastFrom(0)).camera, other];
    guardIn(0);
    stage.scene.render();
    expect(inPlay()).toEqual(["r0", "r1", "r2", "r7", "r8", "r9"]);
  });

  test("is a group while any of its rooms is", () => {
    const { manager, visit } = game();
    const log = recordPlay(manager.roomGroups[0]);
    const counts = [5, 6, 7, 9, 6, 5].map((index) => (visit(index), log.length));
    expect(counts).toEqual([0, 1, 1, 1, 1, 2]);
  });

  test("follows camera and roamer while culling is switched off", () => {
    const { stage, manager, visit, guardIn } = game();
    const log = recordPlay(guardIn(0));
    manager.active = false;
    [0, 9].forEach(visit);
    stage.node("guard").position.fromArray(middleOf(8));
    visit(9);
    expect(log).toEqual(["enter", "exit", "enter"]);
  });
});

describe("enters and exits", () => {
  test.each(seeds(3))("strictly alternate through random play and end with an exit, seed %i", (seed) => {
    const random = new Random(seed);
    const { stage, manager, visit, guardIn } = game();
    const guard = guardIn(0);
    const rooms = [...manager.rooms];
    const logs = [...rooms, ...manager.roomGroups, guard].map(recordPlay);
    const screenLog = recordScreen(guard);
    for (let frame = 0; frame < 150; frame++) {
      const [here, there] = [random.pick(seeds(10, 0)), random.pick(seeds(10, 0))];
      stage.node("guard").position.fromArray(middleOf(there)).x += 2;
      visit(here);
      const isOn = logs.map((log) => log.at(-1) === "enter");
      const isNear = (index: number) => Math.abs(index - here) <= 2;
      expect(isOn).toEqual([
        ...rooms.map(({ name }) => isNear(Number(name[1]))),
        isNear(8) || isNear(9),
        isNear(there),
      ]);
    }
    manager.clear();
    for (const log of [...logs, screenLog]) {
      expect(log.join(" ")).toMatch(/^enter exit( enter exit)*$/);
    }
  });

  test("follow a roamer past a still camera, through three reloads", () => {
    const { stage, manager, visit, guardIn } = game();
    const log = recordPlay(guardIn(1));
    for (let reload = 0; reload < 3; reload++) {
      for (const index of [1, 7, 1]) {
        stage.node("guard").position.fromArray(middleOf(index));
        visit(0);
      }
      manager.clear();
      expect(log.splice(0)).toEqual(["enter", "exit", "enter", "exit"]);
      manager.convert();
    }
  });

  test("are not repeated by converting again", () => {
    const { manager, room, visit } = game();
    const log = recordPlay(room("room_r1"));
    visit(0);
    manager.convert();
    visit(0);
    expect(log).toEqual(["enter"]);
  });

  test.each(["disposed", "put in a container"])(
    "end with an exit for a group and room that are %s",
    (how) => {
      const { stage, manager, room, visit } = game();
      const logs = [room("room_r8"), manager.roomGroups[0]].map(recordPlay);
      visit(7);
      if (how === "disposed") stage.node("roomgroup_wing").dispose();
      else unloadIntoContainer(stage.node("roomgroup_wing"));
      visit(7);
      expect(logs).toEqual(Array(2).fill(["enter", "exit"]));
    },
  );

  test.each(["notifier", "node", "manager", "scene"] as const)(
    "end with an exit when a notifier's %s is disposed",
    (what) => {
      const { stage, manager, visit, guardIn } = game();
      const notifier = guardIn(0);
      stage.node("guard").position.x += 2;
      const logs = [recordPlay(notifier), recordScreen(notifier)];
      visit(0);
      ({ notifier, node: notifier.node!, manager, scene: stage.scene })[what].dispose();
      expect(logs).toEqual(Array(2).fill(["enter", "exit"]));
    },
  );
});

describe("a listener", () => {
  test("that comes late gets its own enter, and earlier ones get no second", () => {
    const { room, visit, guardIn } = game();
    const subjects = [room("room_r1"), guardIn(1)];
    const early = subjects.map(recordPlay);
    visit(0);
    const late = subjects.map(recordPlay);
    visit(0);
    expect([...early, ...late]).toEqual(Array(4).fill(["enter"]));
  });

  test("that comes just before an exit gets its enter first", () => {
    const { room, visit } = game();
    recordPlay(room("room_r1"));
    visit(0);
    const late = recordPlay(room("room_r1"));
    visit(9);
    expect(late).toEqual(["enter", "exit"]);
  });

  test("that is added from within another room's event still starts with an enter", () => {
    const { room, visit } = game();
    recordPlay(room("room_r1"));
    visit(0);
    let late: string[] = [];
    room("room_r3").onEnterGameplayObservable.addOnce(() => (late = recordPlay(room("room_r1"))));
    [1, 1, 9].forEach(visit);
    expect(late).toEqual(["enter", "exit"]);
  });

  test("added with `addOnce` is called once", () => {
    const { room, visit } = game();
    const listener = jest.fn();
    room("room_r1").onEnterGameplayObservable.addOnce(listener);
    recordPlay(room("room_r1"));
    [0, 9, 0].forEach(visit);
    expect(listener).toHaveBeenCalledTimes(1);
  });

  test("that throws is logged, and keeps the event from nobody", () => {
    const logged = jest.spyOn(Logger, "Error").mockImplementation(() => {});
    const { room, visit } = game();
    room("room_r0").onEnterGameplayObservable.add(() => {
      throw new Error("a bug in the game");
    });
    const logs = [room("room_r0"), room("room_r1")].map(recordPlay);
    [0, 9].forEach(visit);
    expect(logs).toEqual(Array(2).fill(["enter", "exit"]));
    expect(logged.mock.calls).toEqual([[expect.stringContaining("a bug in the game")]]);
  });

  test("may dispose a room that is in play", () => {
    const { stage, room, visit } = game();
    const log = recordPlay(room("room_r2"));
    room("room_r1").onEnterGameplayObservable.add(() => stage.node("room_r2").dispose());
    [0, 0].forEach(visit);
    expect(log).toEqual(["enter", "exit"]);
    expect(stage.lost()).toEqual([]);
  });

  test("may dispose other notifiers, and the rest are still told once", () => {
    const { visit, guardIn } = game();
    const guards = seeds(5).map(() => guardIn(1));
    const logs = guards.map(recordPlay);
    guards[2].onEnterGameplayObservable.add(() =>
      [guards[0], guards[4]].forEach(({ node }) => node!.dispose()),
    );
    visit(0);
    expect(logs.slice(1, 4)).toEqual(Array(3).fill(["enter"]));
    for (const log of [logs[0], logs[4]]) expect(log.join(" ")).toMatch(/^(enter exit)?$/);
  });

  test("may dispose a notifier without taking another off the screen", () => {
    const { stage, visit, guardIn } = game();
    const guards = seeds(4).map(() => guardIn(0));
    for (const mesh of stage.scene.meshes) if (mesh.name === "guard") mesh.position.x += 2;
    const logs = guards.map(recordScreen);
    guards[2].onEnterScreenObservable.add(() => guards[0].dispose());
    visit(0);
    expect(logs.slice(1)).toEqual(Array(3).fill(["enter"]));
  });

  test.each(["clear", "dispose"] as const)(
    "may %s the manager, and no later one hears an exit alone",
    (method) => {
      const { manager, room, visit, guardIn } = game();
      const before = recordPlay(room("room_r1"));
      room("room_r1").onEnterGameplayObservable.add(() => manager[method]());
      const after = [room("room_r1"), room("room_r2"), guardIn(1)].map(recordPlay);
      [0, 0].forEach(visit);
      expect(before).toEqual(["enter", "exit"]);
      expect(after.filter((log) => !/^(enter exit)?$/.test(log.join(" ")))).toEqual([]);
    },
  );
});

test.each(["observable", "observer"])(
  "the scene is observed only until the last listener is removed by its %s",
  async (by) => {
    const { stage, room, visit, guardIn, inPlay } = game();
    const observersOfManager = stage.scene.onAfterRenderObservable.observers.length;
    const isObserved = async () => {
      [0, 0, 0].forEach(visit);
      // Babylon takes observers off from a timer.
      await new Promise((resolve) => setTimeout(resolve, 2));
      return stage.scene.onAfterRenderObservable.observers.length > observersOfManager;
    };
    const { onEnterGameplayObservable } = room("room_r1");
    expect(await isObserved()).toBe(false);
    const observer = onEnterGameplayObservable.add(() => {});
    expect(await isObserved()).toBe(true);
    if (by === "observer") observer.remove();
    else onEnterGameplayObservable.remove(observer);
    await isObserved();
    expect(await isObserved()).toBe(false);
    expect(inPlay()).toEqual([]);
    const guard = guardIn(1);
    expect(await isObserved()).toBe(true);
    guard.dispose();
    expect(await isObserved()).toBe(false);
  },
);

describe("on screen", () => {
  const around = (x: number, y: number, z: number) => ({
    minimum: new Vector3(x - 0.2, y - 0.2, z - 0.2),
    maximum: new Vector3(x + 0.2, y + 0.2, z + 0.2),
  });

  test("is what shows through the doors, until one shuts or the camera turns", () => {
    const { stage, manager, portal } = convertLevel(flat());
    const targets = [stage.node("desk"), around(16, 1.5, 3), stage.node("safe"), around(16, 0.5, 5.5)];
    const logs = targets.map((target) => recordScreen(new VisibilityNotifier(manager, target)));
    for (const active of [true, false, true]) {
      portal("portal_study").active = active;
      stage.look(...DOWN_THE_FLAT).drawn();
    }
    stage.look([3, 1.5, 3], [0, 1.5, 3]).drawn();
    const twice = ["enter", "exit", "enter", "exit"];
    expect(logs).toEqual([twice, twice, [], []]);
  });

  test("ends at `maxDistance`, while play goes on", () => {
    const { stage, manager } = convertLevel(flat());
    const desk = new VisibilityNotifier(manager, stage.node("desk"), { maxDistance: 12 });
    const stateFrom = (x: number) => (
      stage.look([x, 1.5, 3], [16, 1.5, 3]).drawn(),
      [desk.isOnScreen, desk.isInPlay]
    );
    expect(stateFrom(3)).toEqual([false, true]);
    expect(stateFrom(4.5)).toEqual([true, true]);
    desk.maxDistance = 5;
    expect(stateFrom(4.5)).toEqual([false, true]);
  });

  test("goes by a box given in the node's space", () => {
    const { stage, manager } = convertLevel(flat());
    const halo = new VisibilityNotifier(manager, stage.node("safe"), { box: around(0, 1, -2.5) });
    stage.look(...DOWN_THE_FLAT).drawn();
    expect(halo.isOnScreen).toBe(true);
  });

  test("cannot be asked of an inside-out box or a negative distance", () => {
    const { stage, manager } = convertLevel(flat());
    const insideOut = { minimum: Vector3.One(), maximum: Vector3.Zero() };
    expect(() => new VisibilityNotifier(manager, insideOut)).toThrow(RangeError);
    expect(() => new VisibilityNotifier(manager, stage.node("desk"), { maxDistance: -1 })).toThrow(
      RangeError,
    );
  });
});
