import type { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";

interface Attribute {
  readonly kind: string;
  readonly source: VertexBuffer;
  /** In numbers, within one copy's values. */
  readonly offset: number;
  readonly size: number;
}

const MATRIX_KINDS = ["world0", "world1", "world2", "world3"];

/** All that a mesh holds for each of its thin instances, copied: the app may reuse its arrays once they are uploaded. */
export class CopyData {
  readonly attributes: Attribute[] = [];
  /** `stride` numbers for each copy. The first 16 are its matrix. */
  readonly values: Float32Array;
  readonly stride: number = 0;
  private readonly count: number;

  private constructor(mesh: Mesh, kinds: readonly string[]) {
    for (const kind of kinds) {
      const source = mesh.getVertexBuffer(kind)!;
      this.attributes.push({ kind, source, offset: this.stride, size: source.getSize() });
      this.stride += source.getSize();
    }
    this.count = mesh.thinInstanceCount;
    this.values = new Float32Array(this.count * this.stride);
    for (const { source, offset, size } of this.attributes) {
      const data = source.getData() as Float32Array;
      for (let copy = 0; copy < this.count; copy++) {
        const from = (source.byteOffset + copy * source.byteStride) / 4;
        for (let k = 0; k < size; k++) this.values[copy * this.stride + offset + k] = data[from + k];
      }
    }
  }

  /** Null if some of the data can change unannounced, or cannot be read. */
  static of(mesh: Mesh): CopyData | null {
    const buffers = mesh.geometry!.getVertexBuffers()!;
    const others = Object.keys(buffers).filter((kind) => isOfCopies(kind, buffers[kind]));
    const kinds = [...new Set([...MATRIX_KINDS, ...others])];
    const isFixed = (buffer?: VertexBuffer): boolean =>
      buffer?.getData() instanceof Float32Array && !buffer.isUpdatable() && buffer.getInstanceDivisor() === 1;
    return kinds.every((kind) => isFixed(buffers[kind])) ? new CopyData(mesh, kinds) : null;
  }

  /** Babylon makes a new vertex buffer for each change to one that is not updatable. */
  matches(mesh: Mesh): boolean {
    const { attributes } = this;
    const buffers = mesh.geometry!.getVertexBuffers()!;
    for (let i = 0; i < attributes.length; i++)
      if (buffers[attributes[i].kind] !== attributes[i].source) return false;
    let kindCount = 0;
    for (const kind in buffers) if (isOfCopies(kind, buffers[kind])) kindCount++;
    return kindCount === attributes.length && mesh.thinInstanceCount === this.count;
  }
}

/** The last frame's matrices are left out, as a batch that needs them is drawn whole. */
function isOfCopies(kind: string, buffer: VertexBuffer | null): boolean {
  return Boolean(buffer?.getIsInstanced()) && !kind.startsWith("previousWorld");
}
