import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { describe, expect, test } from "@jest/globals";
import { convertLevel, convertStage } from "../support/converted.js";
import { stageGlb } from "../support/glb-stage.js";
import { box, grow, type Point, withSpan } from "../support/levels/boxes.js";
import { add, descendants, edit, find, group, type LevelNode, mesh } from "../support/levels/level-node.js";
import { crate, opening, portal, room } from "../support/levels/room-kit.js";
import {
  DOWN_THE_FLAT,
  flat,
  flatAir,
  flatDoor,
  houseInField,
  UP_THE_FLAT,
} from "../support/levels/samples.js";
import { cuboid, polygon } from "../support/levels/shapes.js";
import { HANDEDNESSES } from "../support/scenes.js";

const FLAT_LINKS = ["room_hall > room_kitchen", "room_kitchen > room_study"];

const studyDoorAs = (...corners: Point[]) => edit(flat(), { portal_study: { shapes: [polygon(corners)] } });
const studyDoorFacingIn = () => edit(flat(), { portal_study: portal("portal_study", flatDoor(1), -1) });
const withTwin = () => add(flat(), "room_study", portal("portal_kitchen*twin", flatDoor(1), -1));
const withBound = (growth: number) =>
  add(flat(), "room_study", mesh("bound_", cuboid(withSpan(flatAir(2), 0, 12 - growth, 18))));
const bent = () => studyDoorAs([12, 0, 2.5], [12, 2, 2.5], [12.2, 2, 3.5], [12, 0, 3.5]);
const notched = () => studyDoorAs([12, 1, 3], [12, 0, 2.5], [12, 2, 2.5], [12, 2, 3.5], [12, 0, 3.5]);
const strayPortal = (parent: string, x: number) =>
  add(flat(), parent, portal("portal_*stray", opening(0, [x, 0, 1], [x, 2, 2]), -1));

type Case = [code: string, level: () => LevelNode, nodeName: RegExp];

const FAULTS: Case[] = [
  ["link-not-found", () => edit(flat(), { portal_study: { name: "portal_stdy" } }), /^portal_stdy$/],
  ["portal-to-nowhere", () => strayPortal("room_hall", 0), /stray/],
  ["portal-outside-room", () => strayPortal("level", -9), /stray/],
  ["portal-facing-inward", studyDoorFacingIn, /^portal_study$/],
  ["portal-bent", bent, /^portal_study$/],
  ["portal-concave", notched, /^portal_study$/],
  ["portal-twin", withTwin, /^portal_(study|kitchen\*twin)$/],
  ["portal-gap", () => withBound(-0.5), /^portal_study$/],
  ["room-overlap", () => withBound(2), /^room_(kitchen|study)$/],
  ["room-empty", () => add(flat(), "level", group("room_void", [])), /^room_void$/],
  ["room-unreachable", () => add(flat(), "level", room("vault", [flatAir(5)], {})), /^room_vault$/],
  [
    "portal-degenerate",
    () =>
      add(
        flat(),
        "room_hall",
        mesh(
          "portal_*line",
          polygon([
            [6, 0, 1],
            [6, 1, 1],
            [6, 2, 1],
          ]),
        ),
      ),
    /line/,
  ],
];

test.each([
  ["thin walls", flat],
  ["spaced walls", () => flat({ spacing: 0.25 })],

  ["a house in a field", houseInField],
])("a sound level of %s has no diagnostics", (_, level) => {
  expect(convertLevel(level()).codes).toEqual([]);
});

test("a door lining that reaches between the next room's solid walls is worth no warning", () => {
  const { diagnostics } = convertLevel(flat({ spacing: 0.25, thickness: 0.125 }));
  expect(diagnostics.map(({ severity }) => severity).filter((severity) => severity !== "info")).toEqual([]);
});

describe.each(HANDEDNESSES)("in a %s scene", (handedness) => {
  test.each(FAULTS)("%s names its node, and the level keeps working", async (code, level, nodeName) => {
    const { stage, manager, diagnostics, links } = convertStage(await stageGlb(level(), { handedness }));
    const reported = diagnostics.filter((diagnostic) => diagnostic.code === code);
    expect(reported.map(({ node }) => node?.name)).toEqual([expect.stringMatching(nodeName)]);
    expect(reported[0].severity).toMatch(/^(info|warning|error)$/);
    expect(reported[0].message).toMatch(/\w+ \w+/);
    expect(manager.diagnostics.map((each) => each.code)).toContain(code);

    expect(links()).toContain(FLAT_LINKS[0]);
    expect(stage.look(...UP_THE_FLAT).lost()).toEqual([]);
    expect(stage.look(...DOWN_THE_FLAT).lost()).toEqual([]);
    expect(stage.drawn()).not.toContain("safe");
  });
});

test("a target that is not found falls back to autolink, with a warning that quotes it", () => {
  const { links, diagnostics } = convertLevel(edit(flat(), { portal_study: { name: "portal_stdy" } }));
  expect(links()).toEqual(FLAT_LINKS);
  expect(diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining("stdy") }]);
});

test.each(["portal_study", "portal_"])("%s facing inward is turned round", (name) => {
  const { portal, links } = convertLevel(edit(studyDoorFacingIn(), { portal_study: { name } }));
  expect(portal(name).getWorldNormal().x).toBeCloseTo(1);
  expect(links()).toEqual(FLAT_LINKS);
});

test("a bent portal is made flat", () => {
  const door = convertLevel(bent()).portal("portal_study");
  const offsets = door.getWorldPoints().map((point) => Vector3.Dot(point, door.getWorldNormal()));
  expect(Math.max(...offsets) - Math.min(...offsets)).toBeLessThan(1e-4);
});

test("a concave portal is made convex", () => {
  expect(convertLevel(notched()).portal("portal_study").getWorldPoints()).toHaveLength(4);
});

test("twins fold into one portal, which closes the doorway both ways", () => {
  const { stage, manager } = convertLevel(withTwin());
  expect(manager.portals).toHaveLength(2);
  manager.portals.find(({ node }) => node.name !== "portal_kitchen")!.active = false;
  expect(stage.look(...DOWN_THE_FLAT).drawn()).not.toContain("desk");
  expect(stage.look(...UP_THE_FLAT).drawn()).not.toContain("table");
  expect(stage.mesh("portal_kitchen*twin").isVisible || stage.mesh("portal_study").isVisible).toBe(false);
});

test("two one-way twins can be seen through both ways", () => {
  const oneWay = { extras: { two_way: false } };
  const { stage } = convertLevel(edit(withTwin(), { portal_study: oneWay, "portal_kitchen*twin": oneWay }));
  expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("desk");
  expect(stage.look(...UP_THE_FLAT).drawn()).toContain("table");
});

test("what lies outside a door that leads nowhere is still drawn", () => {
  const door = flatDoor(0);
  const porch = room("porch", [flatAir(0)], { openings: [door] }, portal("portal_", door, 1));
  const { stage, codes } = convertLevel(group("level", [porch, crate("tree", [12, 1.5, 3])]));
  expect(codes).toContain("portal-to-nowhere");
  expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("tree");
});

test.each([
  [30, true],
  [40, false],
])("an overlap of 36 against a threshold of %i is reported: %s", (overlapWarningThreshold, isReported) => {
  expect(convertLevel(withBound(2), { overlapWarningThreshold }).codes.includes("room-overlap")).toBe(
    isReported,
  );
});

test("a flattened level names the usual cause, and is drawn whole", async () => {
  const meshes = descendants(flat()).filter(({ shapes, name }) => shapes && !name.startsWith("portal_"));
  const { stage, diagnostics } = convertStage(await stageGlb(group("level", meshes)));
  expect(diagnostics).toMatchObject([{ code: "no-rooms", message: expect.stringMatching(/flatten/i) }]);
  expect(stage.look(...DOWN_THE_FLAT).drawn()).toContain("stove");
});

describe("broken numbers", () => {
  const TRANSFORMS: [string, Partial<LevelNode>][] = [
    ["a NaN position", { position: [NaN, 0, 0] }],
    ["an infinite scale", { scaling: [Infinity, 1, 1] }],
    ["zero scale", { scaling: [0, 0, 0] }],
  ];

  function expectHallAndKitchenToWork(level: LevelNode): string[] {
    const { stage, codes } = convertLevel(level);
    expect(stage.look(...DOWN_THE_FLAT).drawn()).toEqual(expect.arrayContaining(["hall east", "table"]));
    expect(stage.lost()).toEqual([]);
    return codes;
  }

  describe.each(["room_study", "portal_study"])("on %s", (name) => {
    test.each(TRANSFORMS)("%s is reported and loses nothing", (_, transform) => {
      const codes = expectHallAndKitchenToWork(edit(flat(), { [name]: transform }));
      expect(codes).toContainEqual(expect.stringMatching(/^(bad-transform|portal-degenerate)$/));
    });
  });

  test.each(TRANSFORMS)("%s on one mesh does not spoil its room", (_, transform) => {
    const { stage } = convertLevel(edit(flat(), { coat: transform }));
    expect(stage.look(...DOWN_THE_FLAT).lost()).toEqual([]);
    expect(stage.drawn()).not.toContain("stove");
  });

  test.each(["stove", "portal_study"])("a NaN vertex in %s loses nothing", (name) => {
    const level = flat();
    find(level, name).shapes![0].positions[1] = NaN;
    expectHallAndKitchenToWork(level);
  });

  test.each([1e9, 1e30])("a hull %d across loses nothing", (size) => {
    const bound = mesh("bound_", cuboid(grow(box([0, 0, 0], [0, 0, 0]), size / 2)));
    expectHallAndKitchenToWork(add(flat(), "room_study", bound));
  });

  test("a room that is only a floor loses nothing", () => {
    const level = flat();
    const study = find(level, "room_study");
    study.children = [find(study, "study floor")];
    expectHallAndKitchenToWork(level);
  });
});
