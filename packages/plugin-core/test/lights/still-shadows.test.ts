import { keepStillShadows } from "@babylon-portals/core";
import { RoomCuller } from "@babylon-portals/core/lean";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { expect, test } from "@jest/globals";
import { createScene } from "../support/scenes.js";
import { litLevel, watchPasses } from "./lit-level.js";
import { inRoom } from "./terrace.js";

/** A spot shines down on the first room, and its map is kept. */
function keptLevel(hasScissor = false) {
  const lit = litLevel();
  const scissors: number[][] = [];
  if (hasScissor) {
    Object.assign(lit.scene.getEngine(), {
      getGlInfo: () => ({ version: "WebGL 2.0" }),
      enableScissor: (...rectangle: number[]) => scissors.push(rectangle),
      disableScissor() {},
    });
  }
  const light = Object.assign(lit.spot("spot", inRoom(0, 3, 2.8, 3.5), [0, -1, 0.01], 2.2), {
    shadowMaxZ: 5,
    range: 5,
  });
  const generator = lit.castAll(light);
  const map = generator.getShadowMap()!;
  const passes = watchPasses(map);
  const { manager } = lit.convert();
  keepStillShadows(manager);
  const frame = () => {
    lit.visit(0);
    return passes();
  };
  frame();
  const [whole] = frame();
  return { ...lit, manager, light, generator, map, frame, whole, scissors, crate: lit.stage.mesh("crate 0") };
}
type Kept = ReturnType<typeof keptLevel>;

test("a map is drawn once with all casters within reach, and then not while nothing changes there", () => {
  const { frame, whole, stage, manager, light } = keptLevel();
  expect(whole).toEqual(expect.arrayContaining(["crate 0", "r0 south", "r0 floor"]));
  expect(whole).not.toContain("crate 4");
  stage.mesh("crate 4").position.x += 0.2;
  expect([frame(), frame()]).toEqual([[], []]);
  expect(manager.explainLight(light).casterCount).toBe(0);
});

test.each<[string, (level: Kept) => unknown]>([
  ["the lamp moves", ({ light }) => (light.position.x += 0.1)],
  ["the cone widens", ({ light }) => (light.angle += 0.1)],
  ["the bias changes", ({ generator }) => (generator.bias *= 2)],
  ["a caster moves", ({ crate }) => (crate.position.x += 0.1)],
  ["a caster is disabled", ({ crate }) => crate.setEnabled(false)],
  ["a caster is disposed", ({ crate }) => crate.dispose()],
  ["a caster leaves the list", ({ crate, generator }) => generator.removeShadowCaster(crate)],
  [
    "a caster gets new vertices",
    ({ crate }) =>
      crate.setVerticesData(
        "position",
        crate.getVerticesData("position")!.map((x) => x * 0.99),
      ),
  ],
  ["the app resets the refresh counter", ({ map }) => map.resetRefreshCounter()],
  [
    "the context is restored",
    ({ scene }) => scene.getEngine().onContextRestoredObservable.notifyObservers(scene.getEngine()),
  ],
])("it is drawn at once when %s, and is soon kept again", (_, change) => {
  const level = keptLevel();
  expect(level.frame()).toEqual([]);
  change(level);
  expect(level.frame().flat()).toContain("r0 floor");
  level.frame();
  expect(level.frame()).toEqual([]);
});

test.each<[string, (level: Kept) => unknown]>([
  ["a caster with updatable vertices", ({ crate }) => crate.markVerticesDataAsUpdatable("position")],
  ["a hook that chooses casters", ({ map, solids }) => (map.getCustomRenderList = () => solids)],
  ["an observer that runs before the pass", ({ map }) => map.onBeforeRenderObservable.add(() => {})],
  ["the feature switched off", ({ manager }) => keepStillShadows(manager, false)],
  ["shadow culling switched off", ({ manager }) => manager.configure({ cullShadows: false })],
])("it is drawn on every frame with %s", (_, change) => {
  const level = keptLevel();
  change(level);
  expect([1, 2, 3, 4].map(() => level.frame().length)).toEqual([1, 1, 1, 1]);
});

test("with a scissor, only the texels of a moved caster are cleared, and only the casters there are drawn", () => {
  const { frame, crate, scissors, whole } = keptLevel(true);
  crate.position.x -= 0.1;
  const [patch] = frame();
  expect(patch).toEqual(expect.arrayContaining(["crate 0", "r0 floor"]));
  expect(patch).not.toContain("r0 south");
  expect(patch.length).toBeLessThan(whole.length);
  expect(scissors).toHaveLength(1);
  expect(scissors[0][2] * scissors[0][3]).toBeLessThan(256 ** 2 / 10);
  expect(frame()).toEqual([]);
});

test("a sun's map is kept only if its extents are fixed", () => {
  const { scene, castAll, convert, visit } = litLevel();
  const sun = new DirectionalLight("sun", new Vector3(0.1, -1, 0), scene);
  const passes = watchPasses(castAll(sun).getShadowMap()!);
  keepStillShadows(convert().manager);
  const countPasses = () => [1, 2, 3, 4].map(() => visit(0) && passes().length);
  expect(countPasses()).toEqual([1, 1, 1, 1]);
  sun.autoUpdateExtends = false;
  expect(countPasses()).toEqual([1, 1, 0, 0]);
});

test("disposing the manager removes the observers, and the map is drawn again", () => {
  const { manager, map, frame, solids } = keptLevel();
  manager.dispose();
  expect(frame().map(({ length }) => length)).toEqual([solids.length]);
  const isLive = ({ _willBeUnregistered }: { _willBeUnregistered: boolean }) => !_willBeUnregistered;
  expect(map.onClearObservable.observers.filter(isLive)).toHaveLength(1);
});

test("a culler without the lights feature is refused", () => {
  expect(() => keepStillShadows(new RoomCuller(createScene()))).toThrow(/lightsFeature/);
});
