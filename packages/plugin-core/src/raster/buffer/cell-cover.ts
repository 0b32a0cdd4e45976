import { END, type CellLists } from "./cell-lists.js";
import {
  BOTTOM,
  COLUMNS,
  DEPTH_PLANE,
  EDGE_COUNT,
  EDGES,
  FARTHEST,
  LEFT,
  MAX_CUTS,
  STACK_SIZE,
  DEPTH_LINE,
  INSIDE,
  OUTSIDE,
  NEAREST,
  RIGHT,
  ROWS,
  TOP,
} from "./layout.js";

/**
 * Says exactly whether the faces listed in a cell hide the part of another face that is in it, by cutting each of them
 * out of that part. So seams close and slits stay open, however small they are beside a cell.
 */
export class CellCover {
  /** After `hides` has said yes: the greatest depth in the cell of the faces that hid it. */
  readonly deepest = new Float64Array(1);

  /** A measure of work, for the owner to reset: the list entries visited. */
  steps = 0;

  /** x and y of the corners of the pieces still to be hidden. */
  private readonly stack = new Float64Array(STACK_SIZE);
  private readonly point = new Float64Array(3);
  private readonly line = new Float64Array(3);
  /** Where `split` left the parts outside and inside the line. */
  private outsideEnd = 0;
  private insideStart = 0;
  private insideEnd = 0;
  private column = 0;
  private row = 0;
  private cutsLeft = 0;

  /** `occludee` is the record of the face being tested. */
  constructor(
    private readonly lists: CellLists,
    private readonly occludee: Float64Array,
  ) {}

  /** `isFilled` says that the occludee covers the whole cell. */
  hides(cell: number, isFilled: boolean): boolean {
    const { stack, occludee } = this;
    const x = (this.column = cell % COLUMNS);
    const y = (this.row = (cell / COLUMNS) | 0);
    stack[0] = stack[6] = Math.max(x, occludee[LEFT]);
    stack[1] = stack[3] = Math.max(y, occludee[BOTTOM]);
    stack[2] = stack[4] = Math.min(x + 1, occludee[RIGHT]);
    stack[5] = stack[7] = Math.min(y + 1, occludee[TOP]);
    let start = 0;
    let end = 8;
    for (let edge = 0; !isFilled && edge < occludee[EDGE_COUNT]; edge++) {
      const sides = this.sidesOf(start, end, occludee, EDGES + edge * 3);
      if (sides === OUTSIDE) return true;
      if (sides === INSIDE) continue;
      this.split(start, end, occludee, EDGES + edge * 3);
      start = this.insideStart;
      end = this.insideEnd;
    }
    this.deepest[0] = 0;
    this.cutsLeft = MAX_CUTS;
    return this.isHidden(start, end, this.lists.next[cell]);
  }

  /**
   * An early out: whether the centroid of a face's corners (x, y and depth of each) is visible, as it is for
   * most visible faces.
   */
  isCentroidVisible(points: Float64Array, count: number): boolean {
    const { point } = this;
    point[0] = point[1] = point[2] = 0;
    for (let i = 0; i < count * 3; i++) point[i % 3] += points[i] / count;
    return !this.findNearer(point);
  }

  /** Looks for a face in front of a point (x, y and depth), and if there is one moves the point onto it. */
  findNearer(point: Float64Array): boolean {
    const { faces, face, next } = this.lists;
    const x = point[0];
    const y = point[1];
    const cell = Math.min(y | 0, ROWS - 1) * COLUMNS + Math.min(x | 0, COLUMNS - 1);
    for (let entry = next[cell]; entry !== END; entry = next[entry]) {
      const at = face[entry];
      this.steps++;
      const depth =
        faces[at + DEPTH_PLANE] * x + faces[at + DEPTH_PLANE + 1] * y + faces[at + DEPTH_PLANE + 2];
      if (depth >= point[2]) continue;
      const end = at + EDGES + (faces[at + EDGE_COUNT] | 0) * 3;
      let edge = at + EDGES;
      while (edge < end && faces[edge] * x + faces[edge + 1] * y + faces[edge + 2] >= 0) edge += 3;
      if (edge < end) continue;
      point[2] = depth;
      return true;
    }
    return false;
  }

  private isHidden(start: number, end: number, first: number): boolean {
    const { stack, occludee, line } = this;
    const { faces, face, next } = this.lists;
    let left = Infinity;
    let bottom = Infinity;
    let right = -Infinity;
    let top = -Infinity;
    for (let i = start; i < end; i += 2) {
      if (stack[i] < left) left = stack[i];
      if (stack[i] > right) right = stack[i];
      if (stack[i + 1] < bottom) bottom = stack[i + 1];
      if (stack[i + 1] > top) top = stack[i + 1];
    }

    entries: for (let entry = first; entry !== END; entry = next[entry]) {
      const at = face[entry];
      this.steps++;
      if (faces[at + LEFT] >= right || faces[at + RIGHT] <= left) continue;
      if (faces[at + BOTTOM] >= top || faces[at + TOP] <= bottom) continue;
      if (faces[at + NEAREST] >= occludee[FARTHEST]) continue;

      let cuts = 0;
      if (faces[at + FARTHEST] >= occludee[NEAREST]) {
        this.setDepthLine(at);
        const sides = this.sidesOf(start, end, line, 0);
        if (sides === OUTSIDE) continue;
        if (sides !== INSIDE) cuts = 1 << DEPTH_LINE;
      }
      const edgeCount = faces[at + EDGE_COUNT];
      for (let edge = 0; edge < edgeCount; edge++) {
        const sides = this.sidesOf(start, end, faces, at + EDGES + edge * 3);
        if (sides === OUTSIDE) continue entries;
        if (sides !== INSIDE) cuts |= 1 << edge;
      }
      this.noteDepth(at);
      return cuts === 0 || this.isRestHidden(start, end, entry, cuts);
    }
    return false;
  }

  /** Cuts a face out of a piece, and hands what is left to the faces after it. */
  private isRestHidden(start: number, end: number, entry: number, cuts: number): boolean {
    const { faces, face, next } = this.lists;
    if (next[entry] === END || this.cutsLeft === 0) return false;
    this.cutsLeft--;
    for (; cuts !== 0; cuts &= cuts - 1) {
      if (end + (end - start + 4) * 4 > STACK_SIZE) return false;
      const edge = 31 - Math.clz32(cuts & -cuts);
      if (edge === DEPTH_LINE) {
        this.setDepthLine(face[entry]);
        this.split(start, end, this.line, 0);
      } else {
        this.split(start, end, faces, face[entry] + EDGES + edge * 3);
      }
      const { insideStart, insideEnd, outsideEnd } = this;
      const outsideStart = insideStart + (end - start) * 2;
      if (outsideEnd - outsideStart >= 6 && !this.isHidden(outsideStart, outsideEnd, next[entry]))
        return false;
      if (insideEnd - insideStart < 6) break;
      start = insideStart;
      end = insideEnd;
    }
    return true;
  }

  /** Inside this line, a face is nearer than the occludee. */
  private setDepthLine(at: number): void {
    const { faces } = this.lists;
    for (let k = 0; k < 3; k++) this.line[k] = this.occludee[DEPTH_PLANE + k] - faces[at + DEPTH_PLANE + k];
  }

  private noteDepth(at: number): void {
    const { faces } = this.lists;
    const a = faces[at + DEPTH_PLANE];
    const b = faces[at + DEPTH_PLANE + 1];
    const corner = a * (a > 0 ? this.column + 1 : this.column) + b * (b > 0 ? this.row + 1 : this.row);
    const depth = Math.min(corner + faces[at + DEPTH_PLANE + 2], faces[at + FARTHEST]);
    if (depth > this.deepest[0]) this.deepest[0] = depth;
  }

  private sidesOf(start: number, end: number, lines: Float64Array, at: number): number {
    const { stack } = this;
    const a = lines[at];
    const b = lines[at + 1];
    const c = lines[at + 2];
    let sides = 0;
    for (let i = start; i < end; i += 2) sides |= a * stack[i] + b * stack[i + 1] + c > 0 ? INSIDE : OUTSIDE;
    return sides;
  }

  /** Writes the part inside a line after the piece, and the part outside it after that. */
  private split(start: number, end: number, lines: Float64Array, at: number): void {
    const { stack } = this;
    const a = lines[at];
    const b = lines[at + 1];
    const c = lines[at + 2];
    let inside = (this.insideStart = end);
    let outside = end + (end - start) * 2;
    let lastX = stack[end - 2];
    let lastY = stack[end - 1];
    let lastSide = a * lastX + b * lastY + c;
    for (let i = start; i < end; i += 2) {
      const x = stack[i];
      const y = stack[i + 1];
      const side = a * x + b * y + c;
      if (side > 0 !== lastSide > 0) {
        const t = lastSide / (lastSide - side);
        stack[inside++] = stack[outside++] = lastX + (x - lastX) * t;
        stack[inside++] = stack[outside++] = lastY + (y - lastY) * t;
      }
      stack[side > 0 ? inside++ : outside++] = x;
      stack[side > 0 ? inside++ : outside++] = y;
      lastX = x;
      lastY = y;
      lastSide = side;
    }
    this.insideEnd = inside;
    this.outsideEnd = outside;
  }
}
