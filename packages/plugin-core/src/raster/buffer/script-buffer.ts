import type { Boxes } from "../../geometry/box.js";
import { CellCover } from "./cell-cover.js";
import { CellLists, END } from "./cell-lists.js";
import type { DepthBuffer } from "./depth-buffer.js";
import { Projection } from "./projection.js";
import { Projector } from "./projector.js";
import {
  BOTTOM,
  COLUMNS,
  DEPTH_PLANE,
  EDGE_COUNT,
  EDGES,
  FARTHEST,
  LEFT,
  MAX_FACE_SIZE,
  NEAREST,
  RIGHT,
  ROWS,
  TOP,
  CELLS,
  WORK_PER_FACE,
  SEEN,
  HIDDEN,
  UNSURE,
} from "./layout.js";

/** The depth buffer in plain script, for where WebAssembly cannot run. `kernel/` follows it step for step. */
export class ScriptBuffer implements DepthBuffer {
  readonly projection = new Projection();
  faceCount = 0;

  private readonly projector = new Projector(this.projection);
  private readonly lists = new CellLists();
  /** Per cell, a depth past which all of it is hidden. */
  private readonly depths = new Float64Array(CELLS);

  private readonly occludee = new Float64Array(MAX_FACE_SIZE);
  private readonly cover = new CellCover(this.lists, this.occludee);
  private facesProjected = 0;
  /** Cells that need the exact test, doubled, plus one if the occludee fills them. */
  private readonly doubtful = new Int32Array(CELLS);
  /** The cells of one row that a face touches, and those that it fills: the first, and the one after the last. */
  private touchedStart = 0;
  private touchedEnd = 0;
  private filledStart = 0;
  private filledEnd = 0;

  get work(): number {
    return this.facesProjected * WORK_PER_FACE + this.cover.steps;
  }

  clear(): void {
    this.lists.clear();
    this.depths.fill(Infinity);
    this.faceCount = this.facesProjected = this.cover.steps = 0;
  }

  draw(positions: Float64Array, start: number, end: number): void {
    const { lists, depths } = this;
    lists.reserve();
    const { faces, facesEnd: at } = lists;
    this.facesProjected++;
    if (!this.projector.project(positions, start, end, true, faces, at)) return;
    const slopeX = faces[at + DEPTH_PLANE];
    const slopeY = faces[at + DEPTH_PLANE + 1];
    const least = faces[at + DEPTH_PLANE + 2] + Math.min(slopeX, 0) + Math.min(slopeY, 0);
    const spread = Math.abs(slopeX) + Math.abs(slopeY);
    const nearest = faces[at + NEAREST];
    const farthest = faces[at + FARTHEST];
    const lastRow = Math.min(faces[at + TOP] | 0, ROWS - 1);
    let isShown = false;
    for (let row = faces[at + BOTTOM] | 0; row <= lastRow; row++) {
      this.scanRow(faces, at, row);
      const { touchedEnd, filledStart, filledEnd } = this;
      for (let column = this.touchedStart; column < touchedEnd; column++) {
        const cell = row * COLUMNS + column;
        const near = least + slopeX * column + slopeY * row;
        if (near >= depths[cell] || nearest >= depths[cell]) continue;
        lists.add(cell, at);
        isShown = true;
        if (column < filledStart || column >= filledEnd) continue;
        const far = near + spread < farthest ? near + spread : farthest;
        if (far < depths[cell]) depths[cell] = far;
      }
    }
    if (!isShown) return;
    lists.facesEnd += EDGES + (faces[at + EDGE_COUNT] | 0) * 3;
    this.faceCount++;
  }

  hides(positions: Float64Array, start: number, end: number): boolean {
    const { occludee, depths, doubtful, cover } = this;
    const { next } = this.lists;
    this.facesProjected++;
    if (!this.projector.project(positions, start, end, false, occludee, 0)) return true;
    if (cover.isCentroidVisible(this.projector.points, this.projector.count)) return false;
    const slopeX = occludee[DEPTH_PLANE];
    const slopeY = occludee[DEPTH_PLANE + 1];
    const least = occludee[DEPTH_PLANE + 2] + Math.min(slopeX, 0) + Math.min(slopeY, 0);
    const nearest = occludee[NEAREST];
    const lastRow = Math.min(occludee[TOP] | 0, ROWS - 1);
    let count = 0;
    for (let row = occludee[BOTTOM] | 0; row <= lastRow; row++) {
      this.scanRow(occludee, 0, row);
      const { touchedEnd, filledStart, filledEnd } = this;
      for (let column = this.touchedStart; column < touchedEnd; column++) {
        const cell = row * COLUMNS + column;
        if (nearest >= depths[cell] || least + slopeX * column + slopeY * row >= depths[cell]) continue;
        if (next[cell] === END) return false;
        doubtful[count++] = cell * 2 + (column >= filledStart && column < filledEnd ? 1 : 0);
      }
    }
    for (let i = 0; i < count; i++) {
      const cell = doubtful[i] >> 1;
      const isFilled = (doubtful[i] & 1) === 1;
      if (!cover.hides(cell, isFilled)) return false;
      // Occluder fusion: several faces together hid the whole cell, so store their depth to speed up later queries.
      if (isFilled && cover.deepest[0] < depths[cell]) depths[cell] = cover.deepest[0];
    }
    return true;
  }

  testBoxCoarse(boxes: Boxes, at: number): number {
    const m = this.projection.worldToScreen;
    let left = Infinity;
    let bottom = Infinity;
    let right = -Infinity;
    let top = -Infinity;
    let nearest = Infinity;
    for (let corner = 0; corner < 8; corner++) {
      const px = boxes[at + 3 * (corner & 1)];
      const py = boxes[at + 1 + 3 * ((corner >> 1) & 1)];
      const pz = boxes[at + 2 + 3 * (corner >> 2)];
      const z = m[2] * px + m[6] * py + m[10] * pz + m[14];
      if (!(z > 0)) return UNSURE;
      const scale = 1 / (m[3] * px + m[7] * py + m[11] * pz + m[15]);
      const x = (m[0] * px + m[4] * py + m[8] * pz + m[12]) * scale;
      const y = (m[1] * px + m[5] * py + m[9] * pz + m[13]) * scale;
      const isOnScreen = x >= 0 && x < COLUMNS && y >= 0 && y < ROWS;
      if (isOnScreen && this.lists.next[(y | 0) * COLUMNS + (x | 0)] === END) return SEEN;
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
      if (z * scale < nearest) nearest = z * scale;
    }
    const firstColumn = Math.min(Math.max(left, 0), COLUMNS) | 0;
    const lastColumn = Math.max(Math.min(right, COLUMNS - 1), 0) | 0;
    const lastRow = Math.max(Math.min(top, ROWS - 1), 0) | 0;
    const { depths } = this;
    for (let row = Math.min(Math.max(bottom, 0), ROWS) | 0; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++)
        if (depths[row * COLUMNS + column] > nearest) return UNSURE;
    }
    return HIDDEN;
  }

  depthAt(x: number, y: number): number {
    const point = Float64Array.of(x, y, Infinity);
    while (this.cover.findNearer(point));
    return point[2];
  }

  /** Finds the cells of a row that a face touches, and those that it covers completely. */
  private scanRow(faces: Float64Array, at: number, row: number): void {
    let touchedStart = faces[at + LEFT];
    let touchedEnd = faces[at + RIGHT];
    const spansRow = faces[at + BOTTOM] <= row && faces[at + TOP] >= row + 1;
    let filledStart = touchedStart;
    let filledEnd = spansRow ? touchedEnd : 0;
    const end = at + EDGES + (faces[at + EDGE_COUNT] | 0) * 3;
    for (let edge = at + EDGES; edge < end; edge += 3) {
      const scale = -1 / faces[edge];
      const b = faces[edge + 1];
      const below = (b * row + faces[edge + 2]) * scale;
      const above = below + b * scale;
      const lower = below < above ? below : above;
      const higher = below < above ? above : below;
      if (scale < 0) {
        if (lower > touchedStart) touchedStart = lower;
        if (higher > filledStart) filledStart = higher;
      } else {
        if (higher < touchedEnd) touchedEnd = higher;
        if (lower < filledEnd) filledEnd = lower;
      }
    }
    const isTouched = touchedStart <= touchedEnd;
    const isFilled = filledStart < filledEnd;
    this.touchedStart = isTouched ? touchedStart | 0 : 0;
    this.touchedEnd = isTouched ? Math.min((touchedEnd | 0) + 1, COLUMNS) : 0;
    this.filledStart = isFilled ? Math.ceil(filledStart) | 0 : 0;
    this.filledEnd = isFilled ? filledEnd | 0 : 0;
  }
}
