import { afterEach, describe, expect, jest, test } from "@jest/globals";
import { convertLevel, nodeNames } from "../support/converted.js";
import { add } from "../support/levels/level-node.js";
import { crate } from "../support/levels/room-kit.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";

function lookingDownTheFlat(level = flat()) {
  const converted = convertLevel(level);
  return { ...converted, drawn: converted.stage.look(...DOWN_THE_FLAT).drawn() };
}

describe("stats", () => {
  afterEach(() => void jest.restoreAllMocks());

  test("count the last frame's rooms, portals and meshes", () => {
    const { stage, manager, drawn } = lookingDownTheFlat();
    expect(manager.stats).toMatchObject({ roomsVisible: 3, portalsPassed: 2, meshesDrawn: drawn.length });
    expect(manager.stats.portalsTested).toBeGreaterThanOrEqual(2);
    expect(manager.stats.meshesTested).toBeGreaterThan(drawn.length);

    stage.look([3, 1.5, 3], [0, 1.5, 3]).drawn();
    expect(manager.stats).toMatchObject({ roomsVisible: 1, portalsPassed: 0 });
    expect(nodeNames(manager.getVisibleRooms())).toEqual(["room_hall"]);
  });

  test("give the time that the last frame's culling took by the clock", () => {
    const { stage, manager } = lookingDownTheFlat();
    let [now, tick] = [1000, 0];
    jest.spyOn(performance, "now").mockImplementation(() => (now += tick));
    const timeWith = (millisecondsPerReading: number) => {
      tick = millisecondsPerReading;
      stage.drawn();
      return manager.stats.cullTimeMs;
    };
    expect([timeWith(4), timeWith(0.5), timeWith(0)]).toEqual([4, 0.5, 0]);
  });
});

describe("explain", () => {
  test("gives the portals through which a mesh is drawn, from the camera outwards", () => {
    const { stage, manager } = lookingDownTheFlat();
    const { drawn, rooms, portals } = manager.explain(stage.mesh("desk"));
    expect(drawn).toBe(true);
    expect(nodeNames(rooms)).toEqual(["room_study"]);
    expect(portals.map(({ node }) => node.name)).toEqual(["portal_kitchen", "portal_study"]);
  });

  test("agrees with Babylon about every mesh", () => {
    const { stage, manager, drawn } = lookingDownTheFlat();
    const explained = stage.scene.meshes.filter((mesh) => manager.explain(mesh).drawn);
    expect(explained.map(({ name }) => name).sort()).toEqual(drawn.sort());
  });

  test("tells the reasons apart", () => {
    const { stage, manager, portal } = lookingDownTheFlat(
      add(flat(), "room_study", crate("ignore_me", [15, 1, 5])),
    );
    portal("portal_study").active = false;
    stage.drawn();
    const explanations = ["table", "stove", "desk", "ignore_me", "portal_kitchen"].map((name) =>
      manager.explain(stage.mesh(name)),
    );
    expect(explanations.map(({ drawn }) => drawn)).toEqual([true, false, false, true, false]);
    expect(new Set(explanations.map(({ reason }) => reason)).size).toBe(explanations.length);
    for (const { message } of explanations) expect(message).toMatch(/\w+ \w+/);
  });

  test("speaks of the last frame, not of where the camera has moved since", () => {
    const { stage, manager } = lookingDownTheFlat();
    stage.look([3, 1.5, 3], [0, 1.5, 3]);
    expect(manager.explain(stage.mesh("desk")).drawn).toBe(true);
  });
});

describe("traceFrame", () => {
  test("lists the start room and each step", () => {
    const { manager } = lookingDownTheFlat();
    const trace = manager.traceFrame();
    expect(nodeNames(trace.startRooms)).toEqual(["room_hall"]);
    expect(trace.steps.map(({ from, to }) => `${from.name} > ${to?.name}`)).toEqual(
      expect.arrayContaining(["hall > kitchen", "kitchen > study"]),
    );
    expect(trace.toString()).toMatch(/hall[^]*kitchen[^]*study/);
  });

  test("gives different results for a portal that is passed, closed or out of view", () => {
    const { stage, manager, portal } = lookingDownTheFlat();
    const door = portal("portal_study");
    const result = () => {
      stage.drawn();
      return manager.traceFrame().steps.find((step) => step.portal === door)!.result;
    };
    const passed = result();
    door.active = false;
    const closed = result();
    door.active = true;
    stage.look([3, 1.5, 1], [9, 1.5, 5]);
    expect(new Set([passed, closed, result()]).size).toBe(3);
  });

  test("changes neither the stats nor the next frame", () => {
    const { stage, manager, drawn } = lookingDownTheFlat();
    const stats = { ...manager.stats };
    manager.traceFrame();
    expect({ ...manager.stats }).toEqual(stats);
    expect(stage.drawn()).toEqual(drawn);
  });
});
