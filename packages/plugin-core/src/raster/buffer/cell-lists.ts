import { grown } from "../../util/int-list.js";
import { CELLS, MAX_FACE_SIZE } from "./layout.js";

export const END = 0;

const EMPTY_TAILS = /* @__PURE__ */ Int32Array.from({ length: CELLS }, (_, cell) => cell);

/** For each cell of the screen, the faces that reach into it, in the order drawn. */
export class CellLists {
  /** The faces' records, one after another. */
  faces = new Float64Array(MAX_FACE_SIZE * 64);
  facesEnd = 0;
  /** Per entry, the one after it or {@link END}. The first entries are the cells themselves, and hold no face. */
  next = new Int32Array(CELLS * 4);
  /** Per entry, where its face's record starts. */
  face = new Int32Array(CELLS * 4);
  private readonly tails = new Int32Array(CELLS);
  private entryCount = CELLS;

  clear(): void {
    this.next.fill(END, 0, CELLS);
    this.tails.set(EMPTY_TAILS);
    this.entryCount = CELLS;
    this.facesEnd = 0;
  }

  /** Makes room for one more face at `facesEnd`, however many cells it covers. */
  reserve(): void {
    if (this.facesEnd + MAX_FACE_SIZE > this.faces.length) this.faces = grown(this.faces, this.facesEnd * 2);
    if (this.entryCount + CELLS <= this.next.length) return;
    this.next = grown(this.next, this.entryCount * 2);
    this.face = grown(this.face, this.next.length);
  }

  add(cell: number, face: number): void {
    const entry = this.entryCount++;
    this.face[entry] = face;
    this.next[entry] = END;
    this.next[this.tails[cell]] = entry;
    this.tails[cell] = entry;
  }
}
