import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { bindWithIndices, releaseIndexBuffer } from "../babylon/babylon-internals.js";
import { hasThinInstances } from "../babylon/mesh-geometry.js";
import { IntList } from "../util/int-list.js";
import { IndexScratch } from "./index-scratch.js";
import { TRIANGLE_FILL, type PartDrawer } from "./part-drawer.js";
import { joinRanges, MAX_SURPLUS, PartSet } from "./part-set.js";
import type { PartTree } from "./part-tree.js";
import { countOf, drawRange, startOf } from "./sub-mesh-range.js";
import type { Triangles } from "./tree-maker.js";

/** More visible triangles than this are not copied, as a moving camera would upload them on most frames. */
const MAX_PACKED = 65_536;
/** Where triangles are not copied, a draw call is spent to skip at least this many. */
const LEAST_GAP = 512;
const MAX_RANGES = 16;

const shortScratch = /* @__PURE__ */ new IndexScratch(Uint16Array);
const longScratch = /* @__PURE__ */ new IndexScratch(Uint32Array);
const allRanges = /* @__PURE__ */ new IntList();

/** How one set of parts is drawn: by `ranges` of the mesh's own triangles, or from `buffer` if there are none. */
interface Selection {
  readonly parts: PartSet;
  readonly ranges: IntList;
  buffer: DataBuffer | null;
}

/**
 * Draws some of a sub-mesh's triangles, in their own order, which decides the picture where they are blended or lie in one
 * plane. Scattered ranges are copied together into an index buffer of its own, so that they take one draw call.
 */
export class TriangleDrawer implements PartDrawer {
  readonly visible: PartSet;
  readonly trianglesPerItem = 1;
  private readonly indices: ArrayLike<number> | null;
  private readonly start: number;
  private readonly count: number;
  private readonly scratch: IndexScratch;
  private readonly selections: (Selection | undefined)[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly subMeshIndex: number,
    { positions, indices, start, count }: Triangles,
    tree: PartTree,
  ) {
    [this.indices, this.start, this.count] = [indices, start, count];
    this.scratch = positions.length / 3 < 0xffff ? shortScratch : longScratch;
    this.visible = new PartSet(tree);
  }

  isCurrent(): boolean {
    const { mesh } = this;
    const isIndexedAlike = mesh.isUnIndexed === (this.indices === null);
    return isIndexedAlike && !hasThinInstances(mesh) && this.draws(mesh.subMeshes[this.subMeshIndex]);
  }

  draws(subMesh: SubMesh): boolean {
    return startOf(this.mesh, subMesh) === this.start && countOf(this.mesh, subMesh) === this.count;
  }

  bind(slot: number, effect: Effect, allowsInstances: boolean): boolean {
    const { visible } = this;
    const selection = (this.selections[slot] ??= {
      parts: new PartSet(visible.tree),
      ranges: new IntList(),
      buffer: null,
    });
    if (!selection.parts.canStandIn(visible)) this.select(selection);
    if (selection.ranges.length > 0) return false;
    bindWithIndices(this.mesh, effect, selection.buffer!, allowsInstances);
    return true;
  }

  draw(slot: number, _subMesh: SubMesh, instanceCount: number | undefined): number {
    const { mesh } = this;
    const { parts, ranges } = this.selections[slot]!;
    let drawn = ranges.length > 0 ? 0 : parts.itemCount * 3;
    if (drawn > 0) mesh.getEngine().drawElementsType(TRIANGLE_FILL, 0, drawn, instanceCount);
    for (let i = 0; i < ranges.length; i += 2) {
      const count = (ranges.data[i + 1] - ranges.data[i]) * 3;
      drawRange(mesh, this.start + ranges.data[i] * 3, count, instanceCount);
      drawn += count;
    }
    return (this.count - drawn) * (instanceCount || 1);
  }

  release(): void {
    for (const selection of this.selections.splice(0))
      if (selection?.buffer) releaseIndexBuffer(this.mesh.getScene(), selection.buffer);
  }

  private select(selection: Selection): void {
    const { parts, ranges } = selection;
    parts.copyFrom(this.visible);
    ranges.length = 0;
    if (parts.tree.itemCount <= parts.itemCount * MAX_SURPLUS) {
      ranges.push(0);
      ranges.push(parts.tree.itemCount);
      return;
    }
    parts.listRanges(allRanges);
    const span = allRanges.data[allRanges.length - 1] - allRanges.data[0];
    if (span <= parts.itemCount * MAX_SURPLUS) {
      joinRanges(allRanges, span);
    } else if (parts.itemCount <= MAX_PACKED && !this.mesh.getEngine().isWebGPU) {
      // WebGPU makes all uploads before all draws, so there a second render in one frame would spoil the first.
      return this.pack(selection);
    } else {
      joinRanges(allRanges, LEAST_GAP);
      for (let gap = LEAST_GAP * 2; allRanges.length > MAX_RANGES * 2; gap *= 2) joinRanges(allRanges, gap);
    }
    for (let i = 0; i < allRanges.length; i++) ranges.push(allRanges.data[i]);
  }

  /** Copies the triangles of `allRanges`. */
  private pack(selection: Selection): void {
    const { indices, start } = this;
    const engine = this.mesh.getEngine();
    const packed = this.scratch.viewOf(selection.parts.itemCount * 3);
    let length = 0;
    for (let i = 0; i < allRanges.length; i += 2) {
      const end = start + allRanges.data[i + 1] * 3;
      for (let at = start + allRanges.data[i] * 3; at < end; at++)
        packed[length++] = indices ? indices[at] : at;
    }
    // The rest holds another mesh's indices, and a browser may check the whole buffer against the vertex count.
    packed.fill(0, length);
    if (selection.buffer) engine.updateDynamicIndexBuffer(selection.buffer, packed);
    else selection.buffer = engine.createIndexBuffer(packed, true);
  }
}
