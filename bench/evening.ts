import { keepStillShadows } from "@babylon-portals/core";
import { loadLevel } from "@babylon-portals/core/loader";
import { readFileSync } from "node:fs";
import { lightForEvening } from "../packages/demo-app/src/evening/evening.js";
import { Household } from "../packages/demo-app/src/household/household.js";
import { Tour } from "../packages/demo-app/src/movement/tour.js";
import { figure, heading, table, target } from "./report.js";
import { Stage } from "./scenes.js";

/** In metres a second, as in the demo. */
const TOUR_SPEED = 1.7;
/** Far fewer than a screen shows, to keep the run short. A kept map then serves fewer frames than it would. */
const FRAMES_PER_SECOND = 5;

/** Per frame: the draw calls of lamps' maps, of the sun's, of the other passes, and of all; and the milliseconds. */
async function walkTour(stillShadows: boolean): Promise<number[]> {
  const stage = new Stage();
  const { scene, camera } = stage;
  const { manager, container } = await loadLevel(readFileSync("packages/demo-app/public/manor.glb"), scene, {
    confineLights: true,
  });
  // Robots wake by the PVS, so both walks must have all of it from the start.
  await manager.pvs.buildAsync();
  const household = new Household(manager, [...scene.transformNodes, ...scene.meshes]);
  lightForEvening(manager);
  keepStillShadows(manager, stillShadows);
  scene.useConstantAnimationDeltaTime = true;
  const tour = Tour.find(container.transformNodes)!;

  const [LAMPS, SUN, OTHERS] = [0, 1, 2];
  const calls = [0, 0, 0];
  const kindOfPass = new Map<number | undefined, number>();
  for (const light of scene.lights) {
    const map = light.getShadowGenerator()?.getShadowMap();
    kindOfPass.set(map?.renderPassId, light.name === "sun" ? SUN : LAMPS);
  }
  const engine = scene.getEngine();
  engine.drawElementsType = () => void calls[kindOfPass.get(engine.currentRenderPassId) ?? OTHERS]++;
  // The null engine has no scissor, and a browser's has.
  Object.assign(engine, {
    getGlInfo: () => ({ version: "WebGL 2.0" }),
    enableScissor() {},
    disableScissor() {},
  });

  const frames = Math.floor((tour.length / TOUR_SPEED) * FRAMES_PER_SECOND);
  let time = 0;
  for (let frame = 0; frame < frames; frame++) {
    tour.pose(camera, (frame / FRAMES_PER_SECOND) * TOUR_SPEED);
    household.update(camera.position, 1 / FRAMES_PER_SECOND);
    const started = process.cpuUsage();
    scene.render();
    time += process.cpuUsage(started).user / 1000;
    // Babylon loads shaders with a promise.
    await new Promise((resolve) => setImmediate(resolve));
  }
  stage.drop();
  return [...calls, calls[LAMPS] + calls[SUN] + calls[OTHERS], time].map((sum) => sum / frames);
}

export async function benchEvening(): Promise<void> {
  heading("The demo's Evening tour, with its doors and robots moving: draw calls per frame");
  const before = await walkTour(false);
  const after = await walkTour(true);
  table(
    ["", "Lamps' maps", "Sun's map", "Camera and mirror", "All", "CPU, ms"],
    [
      ["By default", ...before],
      ["With still shadows", ...after],
    ],
  );
  const saving = before[3] / after[3];
  target(`${figure(saving)}× fewer draw calls (at least 5×)`, saving >= 5);
}
