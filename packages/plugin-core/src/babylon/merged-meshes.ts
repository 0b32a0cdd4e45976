// All that culling knows of merging, which an app that does not merge leaves out of its bundle.
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { OccluderFaces } from "../raster/face-set.js";

/** A mesh's baked faces, wound as its triangles are, and the box around what they leave out. */
export interface OccludingShape {
  readonly front: OccluderFaces;
  readonly rest: readonly number[] | null;
}

/** A mesh that draws in place of others. */
export interface MergedMeshInfo {
  /** Whether those are all still there. */
  readonly hasSources: boolean;
  /** Whether each is also wholly in it, so that baking them is as good as baking it. */
  readonly followsSources: boolean;
  /** Its shape from those of its sources; null if none has one. */
  joinShapes(shapeOf: (source: AbstractMesh) => OccludingShape | undefined): OccludingShape | null;
}

export const mergedMeshes = new WeakMap<AbstractMesh, MergedMeshInfo>();

/** For each mesh that has been replaced, one of those that stand in for it. */
export const mergedInto = new WeakMap<AbstractMesh, AbstractMesh | null>();
