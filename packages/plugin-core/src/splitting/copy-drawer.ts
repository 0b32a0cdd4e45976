import { Buffer, type VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { bindWithVertices } from "../babylon/babylon-internals.js";
import { IntList } from "../util/int-list.js";
import type { CopyData } from "./copy-data.js";
import type { PartDrawer } from "./part-drawer.js";
import { MAX_SURPLUS, PartSet } from "./part-set.js";
import type { PartTree } from "./part-tree.js";
import { countOf, drawRange, startOf } from "./sub-mesh-range.js";

const ranges = /* @__PURE__ */ new IntList();

interface Selection {
  readonly parts: PartSet;
  readonly buffer: Buffer;
  readonly attributes: Record<string, VertexBuffer>;
}

/** Draws some of a mesh's thin instances, in their own order. WebGL cannot start at a given instance, so they are copied together. */
export class CopyDrawer implements PartDrawer {
  readonly visible: PartSet;
  private readonly selections: (Selection | undefined)[] = [];
  private readonly packed: Float32Array;

  constructor(
    private readonly mesh: Mesh,
    private readonly copies: CopyData,
    tree: PartTree,
    readonly trianglesPerItem: number,
  ) {
    this.visible = new PartSet(tree);
    this.packed = new Float32Array(Math.ceil(tree.itemCount / MAX_SURPLUS) * copies.stride);
  }

  isCurrent(): boolean {
    const { mesh } = this;
    // Motion vectors need a second set of matrices, which Babylon keeps in step with its own.
    return (
      !mesh.getScene().needsPreviousWorldMatrices && !mesh.getEngine().isWebGPU && this.copies.matches(mesh)
    );
  }

  draws(): boolean {
    return this.visible.itemCount * MAX_SURPLUS < this.visible.tree.itemCount;
  }

  bind(slot: number, effect: Effect): boolean {
    const selection = (this.selections[slot] ??= this.createSelection());
    if (!selection.parts.canStandIn(this.visible)) this.pack(selection);
    bindWithVertices(this.mesh, effect, selection.attributes);
    return true;
  }

  draw(slot: number, subMesh: SubMesh): number {
    const { mesh } = this;
    const { itemCount, tree } = this.selections[slot]!.parts;
    drawRange(mesh, startOf(mesh, subMesh), countOf(mesh, subMesh), itemCount);
    return (tree.itemCount - itemCount) * countOf(mesh, subMesh);
  }

  release(): void {
    for (const selection of this.selections.splice(0)) selection?.buffer.dispose();
  }

  private createSelection(): Selection {
    const buffer = new Buffer(this.mesh.getEngine(), this.packed, true, this.copies.stride, false, true);
    const attributes: Record<string, VertexBuffer> = {};
    for (const { kind, offset, size } of this.copies.attributes)
      attributes[kind] = buffer.createVertexBuffer(kind, offset, size);
    return { parts: new PartSet(this.visible.tree), buffer, attributes };
  }

  private pack({ parts, buffer }: Selection): void {
    const { packed } = this;
    const { values, stride } = this.copies;
    parts.copyFrom(this.visible);
    parts.listRanges(ranges);
    let length = 0;
    for (let i = 0; i < ranges.length; i += 2) {
      const end = ranges.data[i + 1] * stride;
      for (let at = ranges.data[i] * stride; at < end; at++) packed[length++] = values[at];
    }
    buffer.updateDirectly(packed, 0, parts.itemCount);
  }
}
