import { RoomManager } from "@babylon-portals/core";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/KHR_lights_punctual.js";
import { aim, createCamera } from "../../support/cameras.js";
import { appendGlb } from "../../support/levels/append-glb.js";
import { inRoom } from "../terrace.js";
import { calls, countDifferences, HEIGHT, newScene, shoot, shootWhenReady, WIDTH } from "./studio.js";

/** Walks twice through a file of many rooms and lamps, looking at each room's floor and then along the row. */
export async function walkPastLamps() {
  const scene = newScene(true);
  const camera = createCamera(scene);
  await appendGlb(new Uint8Array(await (await fetch("lamps.glb")).arrayBuffer()), scene);
  const manager = new RoomManager(scene, { confineLights: true });
  const { diagnostics } = manager.convert();
  const poses = manager.rooms.flatMap((_, i) => [
    [inRoom(i, 3, 1, 2.9), inRoom(i, 3, 0, 3)],
    [inRoom(i, 1, 1.5, i % 2 === 0 ? 1 : 5), inRoom(i + 1, 0, 1, i % 2 === 0 ? 1 : 5)],
  ]);
  const look = (i: number) => aim(camera, new Vector3(...poses[i][0]), new Vector3(...poses[i][1]));

  const compiledAtStart = calls.compileShader;
  const first: Uint8Array[] = [];
  for (let i = 0; i < poses.length; i++) {
    look(i);
    first.push(await shootWhenReady(scene));
  }
  const compiledByFirst = calls.compileShader;
  let changedPixels = 0;
  for (let i = poses.length - 1; i >= 0; i--) {
    look(i);
    changedPixels += countDifferences(first[i], shoot(scene));
  }
  const compiledBySecond = calls.compileShader;
  // In the middle of the row, so that the frustum holds many rooms.
  const alongTheRow = 2 * Math.floor(manager.rooms.length / 2) + 1;
  look(alongTheRow);
  const draws = [];
  for (const isCulled of [true, false]) {
    manager.active = isCulled;
    await shootWhenReady(scene);
    const before = calls.drawElements;
    changedPixels += countDifferences(first[alongTheRow], shoot(scene));
    draws.push(calls.drawElements - before);
  }
  const middle = ((HEIGHT / 2) * WIDTH + WIDTH / 2) * 4;
  const result = {
    isWebGPU: scene.getEngine().isWebGPU,
    codes: diagnostics.map(({ code }) => code),
    lightCount: scene.lights.length,
    floorColours: first
      .filter((_, i) => i % 2 === 0)
      .map((pixels) => [...pixels.subarray(middle, middle + 3)]),
    compiled: [compiledByFirst - compiledAtStart, compiledBySecond - compiledByFirst],
    draws,
    changedPixels,
  };
  scene.dispose();
  return result;
}
