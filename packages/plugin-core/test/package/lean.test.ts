import { mergeRooms, RoomManager, VisibilityNotifier } from "@babylon-portals/core";
import {
  gameplayFeature,
  lightsFeature,
  occludersFeature,
  pvsFeature,
  RoomCuller,
} from "@babylon-portals/core/lean";
import { expect, jest, test } from "@jest/globals";
import { EYE, ORIGIN, wall, yardLevel } from "../occlusion/yard.js";
import { DOWN_THE_FLAT, flat } from "../support/levels/samples.js";
import { stageLevel } from "../support/stage.js";

const codesOf = (culler) => culler.diagnostics.map(({ code }) => code);

test("with no features, it draws what a RoomManager draws", () => {
  const [lean, full] = [RoomCuller, RoomManager].map((Manager) => {
    const stage = stageLevel(flat()).look(...DOWN_THE_FLAT);
    expect(new Manager(stage.scene).convert().diagnostics).toEqual([]);
    return stage.drawn();
  });
  expect(lean).toEqual(full);
  expect(lean).toContain("desk");
  expect(lean).not.toContain("stove");
});

test("an occluder hides with its feature, and is reported without it", () => {
  const [without, given] = [[], [occludersFeature]].map((features) => {
    const stage = stageLevel(yardLevel(wall("occluder_wall"))).look(EYE, ORIGIN);
    const culler = new RoomCuller(stage.scene, { features });
    culler.convert();
    return { drawn: stage.drawn().sort(), codes: codesOf(culler) };
  });
  expect(without).toEqual({ drawn: ["crate", "post"], codes: ["no-rooms", "feature-missing"] });
  expect(given).toEqual({ drawn: ["post"], codes: [] });
});

test.each([
  [{ confineLights: true }, lightsFeature],
  [{ pvsMode: "partial" }, pvsFeature],
])("the option %j is reported without its feature", (options, feature) => {
  const convert = (features) => new RoomCuller(stageLevel(flat()).scene, { ...options, features }).convert();
  expect(convert([]).diagnostics).toMatchObject([
    { code: "feature-missing", message: expect.stringContaining(feature.name) },
  ]);
  expect(convert([feature]).diagnostics).toEqual([]);
});

test("gameplay events need their feature, and no other", () => {
  const [without, given] = [[], [gameplayFeature]].map((features) => {
    const stage = stageLevel(flat()).look(...DOWN_THE_FLAT);
    const culler = new RoomCuller(stage.scene, { features });
    culler.convert();
    const entered = jest.fn();
    culler.rooms[1].onEnterGameplayObservable.add(entered);
    stage.drawn();
    return { culler, entered, notify: () => new VisibilityNotifier(culler, stage.mesh("stove")) };
  });
  expect(without.entered).not.toHaveBeenCalled();
  expect(codesOf(without.culler)).toEqual(["feature-missing"]);
  expect(without.notify).toThrow(/gameplayFeature/);
  expect(given.entered).toHaveBeenCalledTimes(1);
  expect(given.notify).not.toThrow();
});

test("its rooms can be merged", () => {
  const culler = new RoomCuller(stageLevel(flat()).scene);
  culler.convert();
  const { before, after } = mergeRooms(culler);
  expect(after.meshes).toBeLessThan(before.meshes);
});
