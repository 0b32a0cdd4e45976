import { RoomManager } from "@babylon-portals/core";
import "@babylonjs/core/Culling/Octrees/octreeSceneComponent.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { ScenePerformancePriority } from "@babylonjs/core/scene.js";
import { describe, expect, test } from "@jest/globals";
import { litLevel, watchPasses } from "../lights/lit-level.js";
import { inRoom } from "../lights/terrace.js";

/** The camera faces the first room's east wall, and the crate of the second room is behind that. */
function facingWall() {
  const lit = litLevel();
  const { scene, stage } = lit;
  stage.look(inRoom(0, 1, 1, 5.3), inRoom(1, 4, 0.3, 5.3));
  const drawn = (): string[] => {
    scene.render();
    const { data, length } = scene.getActiveMeshes();
    return data.slice(0, length).map(({ name }) => name);
  };
  const without = (name: string): AbstractMesh[] => scene.meshes.filter((mesh) => mesh.name !== name);
  return { ...lit, drawn, without };
}

describe("scene.meshes", () => {
  test("is obeyed while another array stands in for it", () => {
    const { scene, convert, drawn, without } = facingWall();
    convert();
    const before = drawn();
    const { meshes } = scene;
    scene.meshes = without("r0 east");
    const during = drawn();
    expect(during).toContain("crate 1");
    expect(during).not.toContain("r0 east");
    scene.meshes = meshes;
    expect(before).not.toContain("crate 1");
    expect(drawn()).toEqual(before);
  });

  test("is culled again once another array has replaced it for good", () => {
    const { scene, convert, drawn, without } = facingWall();
    convert();
    drawn();
    scene.meshes = without("crate 0");
    for (let i = 0; i < 4; i++) expect(drawn()).not.toContain("crate 0");
    expect(drawn()).not.toContain("crate 1");
  });

  test.each([false, true])("may be spliced and pushed by hand; with a mesh in it twice: %s", (hasRepeat) => {
    const { scene, stage, convert, drawn } = facingWall();
    if (hasRepeat) scene.meshes.push(stage.mesh("crate 4"));
    convert();
    drawn();
    const [wall] = scene.meshes.splice(scene.meshes.indexOf(stage.mesh("r0 east")), 1);
    const during = drawn();
    expect(during).not.toContain("r0 east");
    expect(during).toContain("r1 west");
    scene.meshes.push(wall);
    expect(drawn()).toContain("r0 east");
  });
});

describe("the app's own candidates", () => {
  test.each(["before", "after"])(
    "are obeyed if set %s conversion, and a wall left out hides nothing",
    (when) => {
      const { scene, convert, drawn } = facingWall();
      const data = scene.meshes.filter(({ name }) => name !== "r0 east" && name !== "r1 west");
      if (when === "after") convert();
      scene.getActiveMeshCandidates = () => ({ data, length: data.length });
      if (when === "before") convert();
      const names = drawn();
      expect(names).toContain("crate 1");
      expect(names).not.toContain("r0 east");
    },
  );

  test("do not include those of Babylon's octree, which is not asked", () => {
    const { scene, convert, drawn } = facingWall();
    convert();
    scene.createOrUpdateSelectionOctree().select = () => {
      throw new Error("The octree was asked.");
    };
    expect(drawn()).toContain("crate 0");
  });
});

test.each([
  [0, 1],
  [1, 0],
])("two managers both cull, and can be disposed in the order %i, %i", (first, second) => {
  const { scene, stage, drawn, spot, castAll } = facingWall();
  const map = castAll(spot("lamp", inRoom(4, 4, 2.8, 5), [0, -1, 0.01], 0.3)).getShadowMap()!;
  scene.lights[0].range = 4;
  const passes = watchPasses(map);
  const hooks = () => [
    ...["getActiveMeshCandidates", "addObjectRenderer"].map((name) => Reflect.get(scene, name) as unknown),
    ...["getCustomRenderList", "_shouldRender"].map((name) => Reflect.get(map, name) as unknown),
  ];
  const before = hooks();
  const managers = [new RoomManager(scene), new RoomManager(scene)];
  for (const manager of managers) manager.convert();
  const culled = drawn();
  expect(culled).not.toContain("crate 1");
  expect(managers.map(({ stats }) => stats.roomsVisible > 0)).toEqual([true, true]);

  managers[first].dispose();
  expect(drawn()).toEqual(culled);
  expect(passes()).toEqual([]);
  expect(stage.mesh("portal_r1").isVisible).toBe(false);

  managers[second].dispose();
  expect(drawn()).toContain("crate 1");
  expect(stage.mesh("portal_r1").isVisible).toBe(true);
  expect(hooks()).toEqual(before);
});

test.each([
  [ScenePerformancePriority.Aggressive, true],
  [ScenePerformancePriority.BackwardCompatible, false],
])("after a change to priority %i, disposing leaves the draw lists as Babylon would", (priority, isKept) => {
  const { scene, convert, drawn } = facingWall();
  scene.performancePriority = ScenePerformancePriority.Aggressive;
  const { manager } = convert();
  drawn();
  scene.performancePriority = priority;
  drawn();
  manager.dispose();
  expect(scene.renderingManager.maintainStateBetweenFrames).toBe(isKept);
});

test("pickPredicate gives the last frame's meshes inside the game loop too", () => {
  const { scene, convert, drawn } = facingWall();
  const { manager } = convert();
  const pickable = () => scene.meshes.filter(manager.pickPredicate).map(({ name }) => name);
  drawn();
  const between = pickable();
  let inLoop: string[] = [];
  scene.onBeforeRenderObservable.add(() => (inLoop = pickable()));
  drawn();
  expect(between).not.toContain("crate 4");
  expect(inLoop).toEqual(between);
});
