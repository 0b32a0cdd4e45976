import { MergeGroup, mergeRooms } from "@babylon-portals/core";
import { loadLevel } from "@babylon-portals/core/loader";
import "@babylonjs/core/Culling/ray.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { readFileSync } from "node:fs";
import { Tour } from "../packages/demo-app/src/movement/tour.js";
import { frameTime } from "./frame-cost.js";
import { mean, race, timeOf } from "./measure.js";
import { figure, heading, table, target } from "./report.js";
import { seededRandom, Stage } from "./scenes.js";

const GROUP_SIZE = 64;

/** Each with a geometry of its own, turned and scattered. */
function scatterBoxes(count: number, parts: number): { stage: Stage; group: TransformNode; boxes: Mesh[] } {
  const stage = new Stage();
  const group = new TransformNode("boxes", stage.scene);
  const material = new StandardMaterial("paint", stage.scene);
  const parents = Array.from({ length: parts }, () =>
    Object.assign(new TransformNode("part", stage.scene), { parent: group }),
  );
  const random = seededRandom(7);
  const boxes = Array.from({ length: count }, (_, i) => {
    const box = CreateBox(`box ${i}`, {}, stage.scene);
    box.parent = parents[Math.floor((i * parts) / count)];
    box.material = material;
    box.position.set(random() * 500, random() * 20, random() * 500);
    box.rotation.y = random() * 6;
    return box;
  });
  stage.scene.render();
  return { stage, group, boxes };
}

function timeMerging(count: number, merge: (group: TransformNode, boxes: Mesh[]) => void, parts = 1): number {
  const { stage, group, boxes } = scatterBoxes(count, parts);
  globalThis.gc!();
  // The collector goes on sweeping in the background, which would be charged to whatever allocates next.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, count / 25);
  const time = timeOf(() => merge(group, boxes));
  stage.drop();
  return time;
}

export function benchMerging(): Promise<void> {
  heading("Merging scattered boxes, in milliseconds");
  const inGroups = (group: Node): void => void new MergeGroup(group, { groupSize: GROUP_SIZE }).merge();
  const [stock, whole, grouped] = race(5, [
    () => timeMerging(10_000, (_, boxes) => Mesh.MergeMeshes(boxes, false, true)),
    () => timeMerging(10_000, (group) => new MergeGroup(group).merge()),
    () => timeMerging(10_000, inGroups),
  ]);
  const stockFreeing = timeMerging(10_000, (_, boxes) => Mesh.MergeMeshes(boxes, true, true));
  const freeing = timeMerging(10_000, (group) => new MergeGroup(group).merge().freeSources());
  const large = timeMerging(100_000, inGroups);
  // With so many new buffers, V8 collects its whole heap once. Ten small merges in one scene pay for that too.
  const tenSmall = timeMerging(100_000, (group) => group.getChildren().forEach(inGroups), 10);
  table(
    ["Boxes", "Mesh.MergeMeshes", "MergeGroup", `In groups of ${GROUP_SIZE}`],
    [
      ["10,000", stock, whole, grouped],
      ["10,000, sources disposed", stockFreeing, freeing, ""],
      ["100,000", "", "", large],
      ["100,000 in ten merges", "", "", tenSmall],
    ],
  );
  target(
    `${figure(stock / whole)}× as fast as Mesh.MergeMeshes, and ${figure(stock / grouped)}× in groups (over 1×)`,
    stock > Math.max(whole, grouped),
  );
  target(
    `each of 100,000 takes ${figure(large / grouped / 10)}× as long as each of 10,000 (linear: under 1.3×)`,
    large / grouped < 13,
  );
  target(
    `and ${figure(large / tenSmall)}× as long as in ten merges of one scene (under 1.3×)`,
    large / tenSmall < 1.3,
  );
  return Promise.resolve();
}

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
