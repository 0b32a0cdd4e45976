import { RoomManager } from "@babylon-portals/core";
import { FrameGraphObjectRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Pose } from "../../lights/browser/cases.js";
import { FilmSet } from "../../lights/browser/set.js";
import { calls, countDifferences, newScene, shoot, shootWhenReady } from "../../lights/browser/studio.js";
import { useWebGpu } from "../../lights/browser/webgpu.js";
import { aim } from "../../support/cameras.js";
import { GraphKit } from "./graph-kit.js";
import { CULLED_GRAPHS, SEE_THROUGH_GRAPHS } from "./graphs.js";

const GRAPHS = { ...CULLED_GRAPHS, ...SEE_THROUGH_GRAPHS };

const POSES: Pose[] = [
  [
    [1, 1.6, 2],
    [6, 1.2, 3],
  ],
  [
    [5.5, 2, 3],
    [2, 0, 3],
  ],
  [
    [4, 1.4, 1],
    [6, 1.1, 0.5],
  ],
  [
    [4, 1.5, 2.5],
    [4.5, 1.5, 6],
  ],
  [
    [16, 1.5, 4],
    [0, 1, 2],
  ],
  [
    [25, 1.5, 3],
    [30, 1, 3],
  ],
];

/** Renders a graph with Babylon alone, and then with the plugin. Draw calls are by task, over all the poses. */
async function compare(name: keyof typeof GRAPHS) {
  const set = new FilmSet(newScene(false));
  const { scene, camera } = set;
  const kit = new GraphKit(set);
  await kit.show(GRAPHS[name](kit));
  const look = ([eye, target]: Pose) => aim(camera, new Vector3(...eye), new Vector3(...target));
  const tasks = kit.graph.tasks.filter((task) => task instanceof FrameGraphObjectRendererTask);
  const draws = tasks.map(() => 0);
  tasks.forEach(({ objectRenderer }, i) => {
    objectRenderer.onBeforeRenderObservable.add(() => (draws[i] -= calls.drawElements));
    objectRenderer.onAfterRenderObservable.add(() => (draws[i] += calls.drawElements));
  });
  const walk = () => {
    draws.fill(0);
    const pictures = POSES.map((pose) => {
      look(pose);
      return shoot(scene);
    });
    return { pictures, draws: [...draws] };
  };

  look(POSES[0]);
  await shootWhenReady(scene);
  const stock = walk();
  new RoomManager(scene, { logDiagnostics: false }).convert();
  const culled = walk();
  const { isWebGPU } = scene.getEngine();
  kit.graph.dispose();
  scene.dispose();
  return {
    isWebGPU,
    pixelsBetweenPoses: countDifferences(stock.pictures[0], stock.pictures[1]),
    changedPixels: culled.pictures.map((pixels, i) => countDifferences(stock.pictures[i], pixels)),
    stockDraws: stock.draws,
    culledDraws: culled.draws,
  };
}

const api = { compare, useWebGpu };
Object.assign(window, api);

export type PageApi = typeof api;
