import { mergeRooms } from "@babylon-portals/core";
import { loadLevel } from "@babylon-portals/core/loader";
import "@babylonjs/core/Culling/ray.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { readFileSync } from "node:fs";
import { Tour } from "../packages/demo-app/src/movement/tour.js";
import { frameTime } from "./frame-cost.js";
import { mean, race } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import { Stage } from "./scenes.js";

export async function benchMergedTour(): Promise<void> {
  heading("The demo's tour, culled, before and after mergeRooms");
  const stage = new Stage();
  const { scene, camera } = stage;
  const { manager, container } = await loadLevel(readFileSync("packages/demo-app/public/manor.glb"), scene);
  const tour = Tour.find(container.transformNodes)!;
  const poses = Array.from({ length: Math.floor(tour.length) }, (_, metres) => {
    tour.pose(camera, metres);
    return {
      position: camera.position.clone(),
      target: camera.getForwardRay().direction.add(camera.position),
    };
  });
  const measure = async (): Promise<[number, number, number, number]> => {
    await stage.warmUp(poses);
    const frames = poses.map((pose) => {
      stage.render(pose);
      const { data, length } = scene.getActiveMeshes();
      // The null engine has no instancing, so the calls that a real one would make are counted here.
      const batches = new Set(
        data.slice(0, length).map((mesh) => (mesh as { sourceMesh?: Mesh }).sourceMesh ?? mesh),
      );
      const calls = [...batches].reduce((sum, mesh) => sum + (mesh.subMeshes?.length ?? 0), 0);
      return [
        length,
        calls,
        data.slice(0, length).reduce((sum, mesh) => sum + mesh.getTotalIndices() / 3, 0),
      ];
    });
    const [time] = race(5, [() => frameTime(stage, poses)]);
    return [
      mean(frames.map(([meshes]) => meshes)),
      mean(frames.map(([, calls]) => calls)),
      mean(frames.map(([, , triangles]) => triangles)),
      time,
    ];
  };
  const before = await measure();
  const started = performance.now();
  const merge = mergeRooms(manager);
  const time = performance.now() - started;
  const after = await measure();
  table(
    ["Per frame", "Meshes", "Draw calls", "Triangles", "Milliseconds", "Megabytes merged"],
    [
      ["Culled", ...before, merge.before.bytes / 2 ** 20],
      [`And merged, in ${figure(time)} ms`, ...after, merge.after.bytes / 2 ** 20],
    ],
  );
  target(`${figure(before[1] / after[1])}× fewer draw calls (at least 2×)`, before[1] / after[1] >= 2);
}
