import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { expect, test } from "@jest/globals";
import { box } from "../support/levels/boxes.js";
import { add, group } from "../support/levels/level-node.js";
import { block, crate } from "../support/levels/room-kit.js";
import { litLevel, watchPasses } from "./lit-level.js";
import { inRoom, staggeredDoors, terrace } from "./terrace.js";

/** A short-range spot shines down on the first room's crate. */
function shadowedLevel(level = terrace(staggeredDoors(5))) {
  const lit = litLevel(level);
  const light = Object.assign(lit.spot("spot", inRoom(0, 4, 2.8, 5), [0, -1, 0.01]), { range: 5 });
  const generator = lit.castAll(light);
  const map = generator.getShadowMap()!;
  return { ...lit, light, generator, map, passes: watchPasses(map) };
}

test("a map that nothing visible reads is skipped, and is back on the first frame that needs it", () => {
  const { convert, visit, passes, light } = shadowedLevel();
  const { manager } = convert();
  visit(4);
  expect(passes()).toEqual([]);
  expect(manager.explainLight(light).casterCount).toBe(0);
  visit(0);
  const [casters] = passes();
  expect(casters).toContain("crate 0");
  expect(casters).not.toContain("crate 4");
  expect(manager.explainLight(light)).toEqual({ rooms: null, range: null, casterCount: casters.length });
});

test("a map is kept for a PBR surface out of range, as physical falloff never ends", () => {
  const { scene, stage, convert, visit, bulb, castAll } = litLevel();
  const passes = watchPasses(castAll(bulb("bulb", inRoom(0), 4)).getShadowMap()!);
  convert();
  visit(4);
  expect(passes()).toEqual([]);
  stage.mesh("crate 4").material = new PBRMaterial("metal", scene);
  visit(4);
  expect(passes().flat()).toContain("r0 east");
});

test.each([0, 2])("a map with a refresh rate of %i is left whole", (refreshRate) => {
  const { convert, visit, passes, map, solids, light } = shadowedLevel();
  map.refreshRate = refreshRate;
  const { manager } = convert();
  visit(4);
  expect(passes().map(({ length }) => length)).toEqual([solids.length]);
  expect(manager.explainLight(light).casterCount).toBeNull();
});

test("a resized map is hooked again", () => {
  const { convert, visit, generator, map } = shadowedLevel();
  convert();
  visit(0);
  generator.mapSize = 128;
  expect(generator.getShadowMap()).not.toBe(map);
  const passes = watchPasses(generator.getShadowMap()!);
  visit(4);
  expect(passes()).toEqual([]);
  visit(0);
  const [casters] = passes();
  expect(casters).toContain("crate 0");
  expect(casters).not.toContain("crate 4");
});

test.each(["before", "after"])("a user's hook set %s conversion is chained, and given back", (when) => {
  const { stage, convert, visit, passes, map } = shadowedLevel();
  const hook = () => [stage.mesh("crate 0"), stage.mesh("crate 4")];
  if (when === "before") map.getCustomRenderList = hook;
  const { manager } = convert();
  visit(0);
  passes();
  if (when === "after") map.getCustomRenderList = hook;
  visit(0);
  expect(passes()).toEqual([["crate 0"]]);
  manager.dispose();
  expect(map.getCustomRenderList).toBe(hook);
  visit(4);
  expect(passes()).toEqual([["crate 0", "crate 4"]]);
});

test("switching off culling, or only that of shadows, gives whole maps", () => {
  const { convert, visit, passes, solids } = shadowedLevel();
  const { manager } = convert();
  manager.active = false;
  visit(4);
  manager.active = true;
  manager.configure({ cullShadows: false });
  visit(4);
  expect(passes().map(({ length }) => length)).toEqual([solids.length, solids.length]);
});

function clutteredLevel() {
  const clutter = Array.from({ length: 300 }, (_, i) => crate(`clutter ${i}`, inRoom(3, 1 + i / 100, 1, 3)));
  // The first room comes last, so that its crate lies deep in the list.
  const rooms = add(terrace(staggeredDoors(5)), "room_r3", ...clutter).children!;
  return shadowedLevel(group("level", rooms.reverse()));
}

test("a long list of casters is followed as it changes", () => {
  const { stage, convert, visit, passes, generator } = clutteredLevel();
  convert();
  const casts = () => (visit(0), passes()[0].includes("crate 0"));
  expect(casts()).toBe(true);
  generator.removeShadowCaster(stage.mesh("crate 0"));
  expect(casts()).toBe(false);
  generator.addShadowCaster(stage.mesh("crate 0"));
  expect(casts()).toBe(true);
});

test("a long list is followed when a predicate swaps one caster for another", () => {
  const { convert, visit, passes, map } = clutteredLevel();
  let leftOut = "crate 0";
  map.renderListPredicate = ({ name }) => name !== leftOut;
  convert();
  visit(0);
  expect(passes()[0]).not.toContain("crate 0");
  leftOut = "crate 4";
  visit(0);
  expect(passes()[0]).toContain("crate 0");
});

test("with no rooms, the frustum alone picks the casters", () => {
  const { scene, stage, convert, castAll } = litLevel(
    group("field", [
      block("near ground", box([-2, -1, -2], [2, 0, 2])),
      block("far ground", box([98, -1, -2], [102, 0, 2])),
      crate("near cloud", [0, 20, 0]),
      crate("far cloud", [100, 20, 0]),
    ]),
  );
  const sun = new DirectionalLight("sun", new Vector3(0.01, -1, 0), scene);
  sun.position.y = 30;
  const passes = watchPasses(castAll(sun).getShadowMap()!);
  expect(convert().codes).toEqual(["no-rooms"]);
  expect(stage.look([0, 2, -3], [0, 0, 0]).drawn()).toEqual(["near ground"]);
  expect(passes()).toEqual([["near ground", "near cloud"]]);
  stage.look([0, 2, -3], [0, 2, -9]).drawn();
  expect(passes()).toEqual([]);
});

test("a confined lamp takes its casters from the rooms that it reaches", () => {
  const { convert, visit, bulb, castAll } = litLevel();
  const passes = watchPasses(castAll(bulb("bulb", inRoom(0))).getShadowMap()!);
  const { manager } = convert();
  visit(3);
  expect(passes().flat()).toContain("r2 east");
  manager.configure({ confineLights: true });
  visit(3);
  expect(passes()).toEqual([]);
  visit(1);
  const casters = passes().flat();
  expect(casters).toContain("r0 east");
  expect(casters.filter((name) => /^r[34] /.test(name))).toEqual([]);
});
