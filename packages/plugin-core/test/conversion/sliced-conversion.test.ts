import { RoomManager } from "@babylon-portals/core";
import { loadLevel } from "@babylon-portals/core/loader";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { expect, test } from "@jest/globals";
import { createCamera } from "../support/cameras.js";
import { useSteppedClock } from "../support/clock.js";
import { appendGlb } from "../support/levels/append-glb.js";
import { edit } from "../support/levels/level-node.js";
import { flat } from "../support/levels/samples.js";
import { writeGlb } from "../support/levels/write-glb.js";
import { createScene } from "../support/scenes.js";

const file = await writeGlb(edit(flat(), { portal_study: { name: "portal_nowhere" } }));

useSteppedClock(4);

/** Calls `act` between the slices of the conversion. */
function loadWith(scene: Scene, act: (fraction: number) => void, signal?: AbortSignal) {
  return loadLevel(file, scene, {
    signal,
    logDiagnostics: false,
    onProgress: ({ stage, fraction }) =>
      stage === "convert" && fraction > 0.851 && fraction < 0.989 && act(fraction),
  });
}

function outline(manager: RoomManager) {
  return {
    rooms: manager.rooms.map((room) => [room.name, room.getHull()?.vertices.map(String)]),
    portals: manager.portals.map(({ node, linkedRoom }) => [node.name, linkedRoom?.name]),
    meshes: manager.scene.meshes.map((mesh) => [mesh.name, manager.getRoomsOf(mesh).map(({ name }) => name)]),
    diagnostics: manager.diagnostics.map(({ message }) => message),
  };
}

async function convertedAtOnce(change?: (scene: Scene) => void) {
  const scene = createScene();
  await appendGlb(file, scene);
  change?.(scene);
  const manager = new RoomManager(scene, { logDiagnostics: false });
  manager.convert();
  return outline(manager);
}

test("it reports rising progress in many slices, and gives what convert() gives", async () => {
  const fractions: number[] = [];
  const { manager, report } = await loadWith(createScene(), (fraction) => fractions.push(fraction));
  expect(new Set(fractions).size).toBeGreaterThan(10);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(report.diagnostics).not.toEqual([]);
  expect(outline(manager)).toEqual(await convertedAtOnce());
});

test("frames between the slices draw the app's meshes, and none of the level's", async () => {
  const scene = createScene();
  createCamera(scene);
  const addBox = (name: string) => (CreateBox(name, {}, scene).alwaysSelectAsActiveMesh = true);
  addBox("early");
  const frames = new Set<string>();
  await loadWith(scene, () => {
    if (frames.size === 1 && !scene.getMeshByName("late")) addBox("late");
    scene.render();
    const { data, length } = scene.getActiveMeshes();
    frames.add(
      data
        .slice(0, length)
        .map(({ name }) => name)
        .join(),
    );
  });
  expect([...frames]).toEqual(["early", "early,late"]);
  scene.render();
  expect(scene.getActiveMeshes().data.map(({ name }) => name)).toContain("late");
});

test.each([0.86, 0.9, 0.95])("a mesh that is disposed at %d is left out", async (when) => {
  const scene = createScene();
  const removeDesk = (from: Scene) => from.getMeshByName("desk")?.dispose();
  const { manager } = await loadWith(scene, (fraction) => fraction > when && removeDesk(scene));
  expect(outline(manager)).toEqual(await convertedAtOnce(removeDesk));
});

test("an abort between slices leaves the scene as it was", async () => {
  const scene = createScene();
  const hook = scene.getActiveMeshCandidates;
  const controller = new AbortController();
  const loading = loadWith(
    scene,
    (fraction) => fraction > 0.92 && controller.abort(new Error("Enough.")),
    controller.signal,
  );
  await expect(loading).rejects.toThrow("Enough.");
  expect([scene.meshes.length, scene.transformNodes.length]).toEqual([0, 0]);
  expect(scene.getActiveMeshCandidates).toBe(hook);
});

test("it rejects if the scene is disposed between slices", async () => {
  const scene = createScene();
  await expect(loadWith(scene, () => scene.isDisposed || scene.dispose())).rejects.toThrow(/disposed/);
});
