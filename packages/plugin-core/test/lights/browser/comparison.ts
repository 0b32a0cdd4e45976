import { RoomManager } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { aim } from "../../support/cameras.js";
import { inRoom } from "../terrace.js";
import { CASES, type Case, type Pose } from "./cases.js";
import { FilmSet } from "./set.js";
import { calls, countDifferences, newScene, shoot, shootWhenReady } from "./studio.js";

/** Views spread evenly over the first three rooms, by steps that never fall into a cycle. */
function scatteredPoses(count: number): Pose[] {
  return Array.from({ length: count }, (_, i) => {
    const [x, y, z, toX, toY, toZ] = [2, 3, 5, 7, 11, 13].map((prime) => ((i + 1) * Math.sqrt(prime)) % 1);
    return [inRoom(i % 3, 0.5 + 5 * x, 0.7 + 2 * y, 0.5 + 5 * z), [12 * toX, 2 * toY - 1, 6 * toZ]];
  });
}

/** Renders a case with Babylon alone, then with each witness left out of its list, then with the plugin. */
export async function compare(name: keyof typeof CASES, isRightHanded: boolean) {
  const set = new FilmSet(newScene(isRightHanded));
  const { scene, camera } = set;
  const { poses: chosenPoses, witnesses, onConverted }: Case = await CASES[name](set);
  const poses = [...chosenPoses, ...scatteredPoses(6)];
  const look = ([eye, target]: Pose) => aim(camera, new Vector3(...eye), new Vector3(...target));
  const draws = witnesses.map(() => 0);
  witnesses.forEach(([target], i) => {
    target.onBeforeRenderObservable.add(() => (draws[i] -= calls.drawElements));
    target.onAfterRenderObservable.add(() => (draws[i] += calls.drawElements));
  });
  const drawsOfFirstPose = () => {
    look(poses[0]);
    draws.fill(0);
    shoot(scene);
    return [...draws];
  };

  await scene.whenReadyAsync(true);
  const stock: Uint8Array[] = [];
  for (const pose of poses) {
    look(pose);
    stock.push(await shootWhenReady(scene));
  }
  const stockDraws = drawsOfFirstPose();

  // This also leaves the targets with wrong contents, so one that is wrongly skipped will show.
  const witnessPixels = witnesses.map(([{ renderList }, mesh]) => {
    const at = renderList!.indexOf(mesh);
    renderList!.splice(at, 1);
    const without = shoot(scene);
    renderList!.splice(at, 0, mesh);
    return countDifferences(stock[0], without);
  });

  const manager = new RoomManager(scene, { logDiagnostics: false });
  manager.convert();
  onConverted?.(manager);
  const changedPixels = poses.map((pose, i) => {
    look(pose);
    return countDifferences(stock[i], shoot(scene));
  });
  const culledDraws = drawsOfFirstPose();
  const roomCount = manager.rooms.length;
  const { isWebGPU } = scene.getEngine();
  scene.dispose();
  return { isWebGPU, roomCount, changedPixels, witnessPixels, stockDraws, culledDraws };
}
