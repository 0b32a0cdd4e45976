import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { areIndicesUpdatable, thinMatrixBufferOf } from "./babylon-internals.js";
import { stripModeOf } from "./mesh-geometry.js";
import { sourceOf } from "./nodes.js";

/**
 * Tells whether a mesh with fixed triangles has been given others. It compares the GPU's buffers and not the arrays that
 * they were filled from, which `clearCachedVertexData` drops.
 */
export class GeometryStamp {
  private readonly vertices: unknown;
  private readonly indices: unknown;
  private readonly stripMode: number;

  constructor(mesh: AbstractMesh) {
    const { geometry } = sourceOf(mesh);
    this.vertices = geometry?.getVertexBuffers()?.position;
    this.indices = geometry?.getIndexBuffer();
    this.stripMode = stripModeOf(sourceOf(mesh));
  }

  matches(mesh: AbstractMesh): boolean {
    const { geometry } = sourceOf(mesh);
    return (
      this.vertices === geometry?.getVertexBuffers()?.position &&
      this.indices === geometry?.getIndexBuffer() &&
      this.stripMode === stripModeOf(sourceOf(mesh))
    );
  }
}

/** Whether a mesh's triangles cannot change unless it is given new buffers. */
export function hasFixedTriangles(source: Mesh): boolean {
  const { geometry } = source;
  if (!geometry || geometry.getVertexBuffers()?.position?.isUpdatable() || areIndicesUpdatable(geometry))
    return false;
  return !source.hasThinInstances || thinMatrixBufferOf(source)?.isUpdatable() === false;
}

const indexCounts = new WeakMap<object, number>();

/** `clearCachedVertexData` sets the index count of a shared geometry to 0, though it is still drawn. Call this before then. */
export function rememberIndexCount(source: Mesh): void {
  const buffer = source.geometry?.getIndexBuffer();
  if (buffer && source.getTotalIndices() > 0) indexCounts.set(buffer, source.getTotalIndices());
}

export function indexCountOf(source: Mesh): number {
  return source.getTotalIndices() || (indexCounts.get(source.geometry?.getIndexBuffer() ?? source) ?? 0);
}
