import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { onSettingsChanged } from "../babylon/extras.js";
import { isMesh } from "../babylon/nodes.js";
import type { Level } from "../conversion/level.js";
import type { ConversionReport, RoomManager } from "../room-manager.js";
import { runInSlices, type ProgressOptions } from "../util/slices.js";
import { withholdMeshes } from "./withheld-meshes.js";

/**
 * Gives what `convert()` would for a manager that has no level yet, while the page goes on drawing. `newMeshes` are not
 * drawn meanwhile, as frames that draw all of them would take far longer than the conversion.
 */
export async function convertInSlices(
  manager: RoomManager,
  newMeshes: readonly AbstractMesh[],
  options: ProgressOptions,
): Promise<ConversionReport> {
  const { scene } = manager;
  const knownNodes = new Set<Node>([...scene.meshes, ...scene.transformNodes]);
  const level = manager._openWithOptions();
  // Neither frames nor updates may use a level that is half built.
  const culler = manager._culler;
  manager._culler = null;
  level.isUpdating = true;
  const resume = (): void => {
    if (!level.isDisposed) manager._culler = culler;
    level.isUpdating = false;
  };
  // Nor can it take a change. These observers run before the level's own, and drop it.
  const dropIfKnown = (node: Node): void => {
    if (level.isDisposed || !(knownNodes.has(node) || (isMesh(node) && level.tracker.slots.has(node))))
      return;
    resume();
    manager.clear();
  };
  const observers = [
    scene.onMeshRemovedObservable.add(dropIfKnown, undefined, true),
    scene.onTransformNodeRemovedObservable.add(dropIfKnown, undefined, true),
    onSettingsChanged(scene).add(({ node }) => dropIfKnown(node), undefined, true),
    scene.onDisposeObservable.add(resume, undefined, true),
  ];
  const release = withholdMeshes(scene, newMeshes);
  try {
    await runInSlices(conversionSteps(level, knownNodes.size), options);
  } finally {
    for (const observer of observers) observer.remove(true);
    release();
    resume();
  }
  return level.isDisposed ? manager.convert() : manager._finishReading();
}

/** The stages of `Level.convert` and of the `Level.update` after it, in the same order. */
function* conversionSteps(level: Level, nodeCount: number): Generator<number, void> {
  const { graph, hooks, tracker, world } = level;
  /** `stepCount` is an estimate. */
  function* stage(steps: Generator<void>, stepCount: number, from: number, to: number): Generator<number> {
    for (let done = 1; !level.isDisposed && !steps.next().done; done++)
      yield from + (to - from) * Math.min(done / stepCount, 1);
  }
  yield* stage(level.convert(null), 2.5 * nodeCount, 0, 0.25);
  if (level.isDisposed) return;
  for (const feature of hooks) feature.beforeCommit?.();
  level.roomMotion.watchDirtyMovers();
  const [roomCount, portalCount] = [graph.rooms.size, graph.portals.byNode.size];
  yield* stage(graph.sync(), roomCount + portalCount, 0.25, 0.4);
  const buildSteps = 3 * roomCount + tracker.slots.size;
  yield* stage(world.builder.rebuild(), buildSteps, 0.4, 0.95);
  if (level.isDisposed) return;
  level.isUpdating = false;
  level.update();
  level.isUpdating = true;
  yield* stage(level.checks.checkChanged(), roomCount, 0.95, 1);
}
