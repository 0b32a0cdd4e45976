import { RoomManager } from "@babylon-portals/core";
import { LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { readFileSync } from "node:fs";
import { frameTime, freezeMatrices } from "./frame-cost.js";
import { largestOf, loadFile, type LevelFile, type LoadedFile } from "./level-files.js";
import { heldBytes, race } from "./measure.js";
import { timeBake } from "./models.js";
import { heading, table } from "./report.js";

const COPIES_PER_ROW = 4;

/** Copies of a model side by side. Each is loaded afresh, so they share no geometry. The views are those of the first. */
export async function loadCampus(model: LevelFile, copies: number): Promise<LoadedFile> {
  const file = await loadFile(model, false);
  const { scene } = file.stage;
  const { min, max } = scene.getWorldExtends();
  const started = performance.now();
  for (let copy = 1; copy < copies; copy++) {
    const bytes = new Uint8Array(readFileSync(model.path));
    const container = await LoadAssetContainerAsync(bytes, scene, { pluginExtension: ".glb" });
    const [column, row] = [copy % COPIES_PER_ROW, Math.floor(copy / COPIES_PER_ROW)];
    container.meshes[0].position.set(column * 1.25 * (max.x - min.x), 0, row * 1.25 * (max.z - min.z));
    container.addAllToScene();
  }
  scene.incrementRenderId();
  return { ...file, loadTime: file.loadTime + performance.now() - started };
}

export async function benchCampus(models: readonly LevelFile[]): Promise<void> {
  const model = largestOf(models);
  if (!model) return;
  heading(
    `${model.name} once and ten times over, baked. Times are in milliseconds, with the views from inside`,
  );
  const rows: number[][] = [];
  for (const copies of [1, 10]) {
    const { stage, poses, loadTime } = await loadCampus(model, copies);
    await stage.scene.whenReadyAsync();
    const unbaked = await heldBytes();
    const manager = new RoomManager(stage.scene, { logDiagnostics: false });
    const { time } = await timeBake(manager);
    // Before any frame, as Babylon's own caches grow with each mesh that it draws.
    const megabytes = ((await heldBytes()) - unbaked) / 1e6;
    const inside = poses.filter((_, i) => model.views[i].where !== "outside");
    freezeMatrices(stage);
    await stage.warmUp(inside);
    const [frame] = race(9, [() => frameTime(stage, inside)]);
    manager.active = false;
    const [stock] = race(1, [() => frameTime(stage, inside)]);
    rows.push([copies, stage.scene.meshes.length, loadTime, time, megabytes, frame, stock]);
    stage.drop();
  }
  table(["Copies", "Meshes", "Load", "Bake", "Megabytes held", "Frame", "Stock"], rows);
}
