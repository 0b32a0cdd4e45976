import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { sourceOf } from "./nodes.js";

/** Tells whether a mesh has been given other vertices or indices, by the identity of their buffers. */
export class GeometryStamp {
  private readonly vertices: unknown;
  private readonly indices: unknown;
  private readonly indexBuffer: unknown;

  constructor(mesh: AbstractMesh) {
    const { geometry } = sourceOf(mesh);
    this.vertices = geometry?.getVertexBuffer("position");
    this.indices = geometry?.getIndices();
    this.indexBuffer = geometry?.getIndexBuffer();
  }

  matches(mesh: AbstractMesh): boolean {
    const { geometry } = sourceOf(mesh);
    return (
      this.vertices === geometry?.getVertexBuffer("position") &&
      this.indices === geometry?.getIndices() &&
      this.indexBuffer === geometry?.getIndexBuffer()
    );
  }
}

/** Whether a mesh's vertices cannot change without its stamp changing. */
export function hasFixedVertices(mesh: AbstractMesh): boolean {
  return sourceOf(mesh).getVertexBuffer("position")?.isUpdatable() === false;
}
