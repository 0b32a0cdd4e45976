import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** One call that reached the engine. */
export interface Draw {
  readonly mesh: Mesh;
  readonly renderPassId: number;
  /** Three vertices for each triangle. */
  readonly indices: readonly number[];
  /** For thin instances, the matrix of each; otherwise null. */
  readonly copies: readonly number[][] | null;
}

type Buffers = Record<string, VertexBuffer | null>;

const RECORDED = [
  "createIndexBuffer",
  "updateDynamicIndexBuffer",
  "updateDynamicVertexBuffer",
  "bindBuffers",
  "drawElementsType",
  "drawArraysType",
];

/** Reads what a null engine is told to bind and draw, as a GPU would. It knows nothing of splitting, and must be made before a split mesh is first drawn. */
export class DrawRecorder {
  /** Uploads of indices or vertices since the recorder was made. */
  uploads = 0;
  private draws: Draw[] | null = null;
  private mesh: Mesh | null = null;

  constructor(private readonly scene: Scene) {
    const engine = scene.getEngine();
    const contents = new WeakMap<object, ArrayLike<number>>();
    const store = (buffer: object, data: ArrayLike<number>): void => {
      this.uploads++;
      contents.set(buffer, Array.from(data));
    };
    let bound: { vertices: Buffers; indices: object | null; others?: Buffers };

    const record = (
      count: number,
      instanceCount: number,
      indexAt: (mesh: Mesh, i: number) => number,
    ): void => {
      const { mesh } = this;
      if (!this.draws || !mesh) return;
      const world = bound.others?.world0 ?? bound.vertices.world0;
      const matrixOf = (copy: number): number[] => {
        const data = contents.get(world!.getBuffer()!) ?? (world!.getData() as Float32Array);
        return Array.from({ length: 16 }, (_, k) => data[(copy * world!.byteStride) / 4 + k]);
      };
      this.draws.push({
        mesh,
        renderPassId: engine.currentRenderPassId,
        indices: Array.from({ length: count }, (_, i) => indexAt(mesh, i)),
        copies: mesh.hasThinInstances ? Array.from({ length: instanceCount }, (_, i) => matrixOf(i)) : null,
      });
    };

    const createIndexBuffer = engine.createIndexBuffer.bind(engine);
    engine.createIndexBuffer = (indices, updatable) => {
      const buffer = createIndexBuffer(indices, updatable);
      store(buffer, indices);
      return buffer;
    };
    engine.updateDynamicIndexBuffer = store;
    engine.updateDynamicVertexBuffer = (buffer, data) => store(buffer, data as Float32Array);
    engine.bindBuffers = (vertices, indices, _effect, others) => void (bound = { vertices, indices, others });
    engine.drawElementsType = (_mode, start, count, instanceCount = 1) =>
      record(
        count,
        instanceCount,
        (mesh, i) => (contents.get(bound.indices!) ?? mesh.getIndices()!)[start + i],
      );
    engine.drawArraysType = (_mode, start, count, instanceCount = 1) =>
      record(count, instanceCount, (_mesh, i) => start + i);
  }

  dispose(): void {
    for (const name of RECORDED) Reflect.deleteProperty(this.scene.getEngine(), name);
  }

  /** Renders one frame. */
  frame(): Draw[] {
    const draws = (this.draws = []);
    // An observer on each mesh would tell which one is being drawn too, but meshes with observers are not culled.
    const prototype: { _processRendering: Mesh["_processRendering"] } = Mesh.prototype;
    const { _processRendering: original } = prototype;
    prototype._processRendering = (effectiveMesh, subMesh, ...rest) => {
      this.mesh = subMesh.getRenderingMesh();
      const result = original.call(this.mesh, effectiveMesh, subMesh, ...rest);
      this.mesh = null;
      return result;
    };
    try {
      this.scene.render();
    } finally {
      prototype._processRendering = original;
      this.draws = null;
    }
    return draws;
  }
}

export function triangleCountOf(draws: readonly Draw[]): number {
  return draws.reduce((sum, { indices, copies }) => sum + (indices.length / 3) * (copies?.length ?? 1), 0);
}
