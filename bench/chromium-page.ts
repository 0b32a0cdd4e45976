// The page of the section `chromium`.
import { RoomManager } from "@babylon-portals/core";
import "@babylon-portals/core/loader";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";
import type { LevelFile } from "./level-files.js";
import { race, timeOf } from "./measure.js";

/** Frames are timed together, as a page's clock is coarse. The GPU's work is waited for between such batches. */
const FRAMES_PER_BATCH = 10;
const LEAST_FRAMES_PER_ROUND = 60;
const TIME_PER_MODEL = 12_000;

/** Milliseconds of script per frame, in stock and with a bake. Each frame is a jump to another view. */
async function timeModel({ name, lens, views }: LevelFile): Promise<number[]> {
  const canvas = Object.assign(document.createElement("canvas"), { width: 64, height: 36 });
  const engine = new Engine(canvas, false);
  const gl = canvas.getContext("webgl2")!;
  // A software GPU would take the cores from the script. So each draw call is made, but for one triangle only.
  const [draw, drawCopies] = [gl.drawElements.bind(gl), gl.drawElementsInstanced.bind(gl)];
  gl.drawElements = (mode, _count, type, offset) => draw(mode, 3, type, offset);
  gl.drawElementsInstanced = (mode, _count, type, offset) => drawCopies(mode, 3, type, offset, 1);
  const scene = new Scene(engine);
  const camera = new FreeCamera("eye", Vector3.Zero(), scene);
  Object.assign(camera, { fov: lens.fov, minZ: lens.near, maxZ: lens.far });
  new HemisphericLight("sky", Vector3.Up(), scene);
  (await LoadAssetContainerAsync(`${name}.glb`, scene)).addAllToScene();
  const manager = new RoomManager(scene, { logDiagnostics: false });
  await manager.bakeOccluders();
  // Shaders compile in a frame, and nothing is drawn with one until then.
  manager.active = false;
  for (scene.render(); !scene.isReady(); scene.render())
    await new Promise((resolve) => setTimeout(resolve, 50));
  for (const mesh of scene.meshes) mesh.freezeWorldMatrix();

  const point = ([x, y, z]: number[]): Vector3 => new Vector3(-x, y, z);
  const poses = views.map(({ position, target }) => [point(position), point(target)]);
  const frameCount = Math.max(poses.length, LEAST_FRAMES_PER_ROUND);
  const drawBatch = (first: number): void => {
    for (let frame = first; frame < Math.min(first + FRAMES_PER_BATCH, frameCount); frame++) {
      const [position, target] = poses[frame % poses.length];
      camera.position.copyFrom(position);
      camera.setTarget(target);
      engine.beginFrame();
      scene.render();
      engine.endFrame();
    }
  };
  const contender = (active: boolean) => (): number => {
    manager.active = active;
    let total = 0;
    for (let first = 0; first < frameCount; first += FRAMES_PER_BATCH) {
      total += timeOf(() => drawBatch(first));
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    }
    return total / frameCount;
  };

  const rounds = Math.min(Math.max(Math.floor(TIME_PER_MODEL / timeOf(contender(false)) / 3), 3), 41);
  const times = race(rounds, [contender(false), contender(true)]);
  engine.dispose();
  return times;
}

const api = { timeModel };
Object.assign(window, api);

export type PageApi = typeof api;
