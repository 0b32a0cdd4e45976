import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { hasOwnDrawing } from "../babylon/babylon-internals.js";
import { PositionCache } from "../babylon/mesh-geometry.js";
import { sourceOf } from "../babylon/nodes.js";
import { levelOf, RoomCuller } from "../manager/room-culler.js";
import { runInSlices, scaled, type ProgressOptions } from "../util/slices.js";
import { checkRange } from "../world/model/descriptions.js";
import { LevelSplits } from "./level-splits.js";
import { planSplit } from "./plan-split.js";
import type { SplitMesh } from "./split-mesh.js";
import { triangleCountOf } from "./sub-mesh-range.js";
import { TreeMaker } from "./tree-maker.js";

export interface SplitOptions extends ProgressOptions {
  /** Only meshes that it accepts are split. It is not asked about instances, which follow their source. Default: all. */
  readonly predicate?: (mesh: Mesh) => boolean;
  /** The most triangles in a part. A mesh with no more stays whole, and a very large one gets larger parts. Default: 64. */
  readonly trianglesPerPart?: number;
}

/** A mesh that is large enough to split, and stays whole. */
export interface UnsplitMesh {
  readonly mesh: Mesh;
  /** For people to read, as in "its buffers are updatable". */
  readonly reason: string;
}

/** What one call of {@link splitMeshes} did. */
export interface Split {
  readonly meshes: readonly Mesh[];
  readonly partCount: number;
  readonly skipped: readonly UnsplitMesh[];
  /** Draws these meshes whole again. Clearing or disposing the manager does this too. */
  undo(): void;
}

/**
 * Makes each camera draw only those parts of large meshes, and of batches of thin instances, that it may see. The meshes and
 * the picture stay the same. If nothing has been converted yet, the whole scene is. What is split already stays as it is.
 *
 * @example
 * ```ts
 * await manager.bakeOccluders();
 * const split = await splitMeshes(manager);
 * ```
 */
export async function splitMeshes(manager: RoomCuller, options: SplitOptions = {}): Promise<Split> {
  const { predicate = () => true, trianglesPerPart } = options;
  if (!(manager instanceof RoomCuller))
    throw new TypeError("splitMeshes takes a RoomManager or a RoomCuller.");
  if (typeof predicate !== "function") throw new TypeError("predicate must be a function.");
  checkRange("trianglesPerPart", trianglesPerPart, 1);
  options.signal?.throwIfAborted();
  const level = levelOf(manager) ?? manager.read();
  const { tracker } = level;
  const isDrawn = (mesh: AbstractMesh): boolean => !tracker.isNeverDrawn(mesh);
  const meshes = [...new Set(level.scene.meshes.filter(isDrawn).map(sourceOf))].filter((mesh) =>
    predicate(mesh),
  );
  const apply = await runInSlices(
    prepareSplit(manager, meshes, new TreeMaker(trianglesPerPart)),
    options,
    () => {
      if (level.isDisposed) throw new Error("The level was cleared while its meshes were being split.");
    },
  );
  return apply(true);
}

/** Works a split out without changing the scene, and gives the way to apply it. `isRequested` is false for a merge. */
export function* prepareSplit(
  manager: RoomCuller,
  meshes: readonly Mesh[],
  trees: TreeMaker,
): Generator<number, (isRequested: boolean) => Split> {
  const splits = LevelSplits.of(manager);
  const positions = new PositionCache();
  const sizeOf = (mesh: Mesh): number =>
    triangleCountOf(mesh) * (mesh.hasThinInstances ? mesh.thinInstanceCount : 1);
  const needsSplit = (mesh: Mesh): boolean => !mesh.isDisposed() && !splits.splitOf(mesh)?.isCurrent;
  const large = meshes
    .map((mesh) => ({ mesh, size: sizeOf(mesh) }))
    .filter(({ size }) => size > trees.trianglesPerPart);
  const total = large.reduce((sum, { size }) => sum + size, 0);
  const planned: SplitMesh[] = [];
  const skipped: UnsplitMesh[] = [];
  let done = 0;
  for (const { mesh, size } of large) {
    const [from, to] = [done / total, (done += size) / total];
    if (!needsSplit(mesh)) continue;
    const plan =
      hasOwnDrawing(mesh) && !splits.splitOf(mesh)
        ? "other code draws it"
        : yield* scaled(planSplit(mesh, positions.of(mesh), trees, splits.pass), from, to);
    if (typeof plan === "string") skipped.push({ mesh, reason: plan });
    else planned.push(plan);
  }
  return (isRequested) => {
    // Another call may have split a mesh meanwhile.
    const made = planned.filter(
      ({ mesh }) => needsSplit(mesh) && (splits.splitOf(mesh) ?? !hasOwnDrawing(mesh)),
    );
    for (const split of made) splits.add(split);
    if (isRequested && made.length > 0) splits.credit.requestCount++;
    return {
      meshes: made.map(({ mesh }) => mesh),
      partCount: made
        .flatMap(({ drawers }) => drawers)
        .reduce((sum, { visible }) => sum + visible.tree.partCount, 0),
      skipped,
      undo: () => {
        if (isRequested && made.length > 0) splits.credit.requestCount--;
        for (const split of made.splice(0)) splits.remove(split);
      },
    };
  };
}
