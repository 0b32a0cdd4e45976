import type { Engine } from "@babylonjs/core/Engines/engine.js";
import { IntList } from "../../util/int-list.js";
import type { Footprint } from "./footprint.js";

/** Each rectangle costs a clear, and a test for each caster. Past this many, they are joined. */
const MOST_RECTANGLES = 128;

/** The rectangles of a shadow map that must be drawn again. */
export class StaleTexels {
  /** The left, bottom, right and top of each. */
  private readonly edges = new IntList();

  get isEmpty(): boolean {
    return this.edges.length === 0;
  }

  reset(): void {
    this.edges.length = 0;
  }

  add(footprint: Footprint): void {
    const { 0: left, 1: bottom, 4: right, 5: top } = footprint.limits;
    if (left >= right || bottom >= top) return;
    const { edges } = this;
    let at = this.find(footprint);
    if (at < 0 && edges.length === 4 * MOST_RECTANGLES) at = edges.length - 4;
    if (at < 0) {
      edges.push(left);
      edges.push(bottom);
      edges.push(right);
      edges.push(top);
      return;
    }
    const { data } = edges;
    data[at] = Math.min(data[at], left);
    data[at + 1] = Math.min(data[at + 1], bottom);
    data[at + 2] = Math.max(data[at + 2], right);
    data[at + 3] = Math.max(data[at + 3], top);
  }

  touches(footprint: Footprint): boolean {
    return this.find(footprint) >= 0;
  }

  /** Calls `clear` once for each rectangle, with the scissor set to it. */
  clearEach(engine: Engine, clear: () => void): void {
    const { data, length } = this.edges;
    for (let at = 0; at < length; at += 4) {
      engine.enableScissor(data[at], data[at + 1], data[at + 2] - data[at], data[at + 3] - data[at + 1]);
      clear();
    }
    engine.disableScissor();
  }

  private find({ limits }: Footprint): number {
    const { data, length } = this.edges;
    for (let at = 0; at < length; at += 4) {
      const left = data[at];
      const bottom = data[at + 1];
      const right = data[at + 2];
      const top = data[at + 3];
      if (limits[0] >= right || limits[4] <= left || limits[1] >= top || limits[5] <= bottom) continue;
      if (limits[2] > right + top || limits[6] < left + bottom) continue;
      if (limits[3] <= right - bottom && limits[7] >= left - top) return at;
    }
    return -1;
  }
}
