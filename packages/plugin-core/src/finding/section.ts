import type { Vec2 } from "../geometry/polygon.js";

/** Bits of a pixel: a face lies in the plane; one meets it; that goes on in front of the plane; it goes on behind. */
export const IN_PLANE = 1;
export const MET = 2;
export const GOES_AHEAD = 4;
export const GOES_BEHIND = 8;
const VISITED = 16;
const THROUGH = GOES_AHEAD | GOES_BEHIND;

const PIXEL = 0.05;
const MAX_PIXELS = 1e6;
/** A wall must reach this many pixels from a hole to count in full as its frame. */
const FRAME_PIXELS = 3;

/** A patch of empty pixels that is closed all round. */
export interface SectionHole {
  /** Left, bottom, right and top. It reaches a little into the frame. */
  readonly rectangle: readonly number[];
  /** The share of its rim at which the space narrows to it, and does not just go on along a wall. */
  readonly framedShare: number;
  /** The share of its rim at which a face leads on through the wall. */
  readonly linedShare: number;
}

/** A coarse picture of where a plane cuts the structure. Cracks close in it. */
export class Section {
  private readonly pixel: number;
  private readonly width: number;
  private readonly height: number;
  private readonly origin: Vec2;
  private readonly pixels: Uint8Array;

  constructor([left, bottom, right, top]: readonly number[]) {
    this.pixel = Math.max(
      PIXEL,
      Math.sqrt(((right - left) * (top - bottom)) / MAX_PIXELS),
      (right - left + top - bottom) / 2e4,
    );
    // The odd margin keeps pixel edges off the round numbers that walls stand on.
    const margin = (FRAME_PIXELS + 1.37) * this.pixel;
    this.origin = [left - margin, bottom - margin];
    this.width = Math.ceil((right - left + 2 * margin) / this.pixel);
    this.height = Math.ceil((top - bottom + 2 * margin) / this.pixel);
    this.pixels = new Uint8Array(this.width * this.height);
  }

  /** Marks every pixel that a convex polygon touches. The polygon may be as thin as a line. */
  draw(corners: readonly Vec2[], bits: number): void {
    const { pixel, origin, width, height, pixels } = this;
    const xs = corners.map(([x]) => (x - origin[0]) / pixel);
    const ys = corners.map(([, y]) => (y - origin[1]) / pixel);
    const lastRow = Math.min(Math.floor(Math.max(...ys)), height - 1);
    for (let row = Math.max(Math.floor(Math.min(...ys)), 0); row <= lastRow; row++) {
      let least = Infinity;
      let most = -Infinity;
      for (let i = 0, j = xs.length - 1; i < xs.length; j = i++) {
        const low = Math.max(Math.min(ys[i], ys[j]), row);
        const high = Math.min(Math.max(ys[i], ys[j]), row + 1);
        if (low > high) continue;
        const slope = (xs[j] - xs[i]) / (ys[j] - ys[i]);
        const a = ys[i] === ys[j] ? xs[i] : xs[i] + (low - ys[i]) * slope;
        const b = ys[i] === ys[j] ? xs[j] : xs[i] + (high - ys[i]) * slope;
        least = Math.min(least, a, b);
        most = Math.max(most, a, b);
      }
      const end = row * width + Math.min(Math.floor(most), width - 1);
      for (let at = row * width + Math.max(Math.floor(least), 0); at <= end; at++) pixels[at] |= bits;
    }
  }

  holes(): SectionHole[] {
    const found: SectionHole[] = [];
    for (let at = this.pixels.indexOf(0); at >= 0; at = this.pixels.indexOf(0, at)) {
      const hole = this.flood(at);
      if (hole) found.push(hole);
    }
    return found;
  }

  /** Fills a patch, one run of a row at a time. Null for a patch that reaches the edge of the picture. */
  private flood(seed: number): SectionHole | null {
    const { pixels, width, height, pixel, origin } = this;
    const stack = [seed];
    let [left, bottom, right, top, rim, framed, lined] = [width, height, 0, 0, 0, 0, 0];
    const addRim = (at: number, step: number): void => {
      if (pixels[at] === VISITED) return;
      rim++;
      if ((pixels[at] | pixels[at + step]) & MET) lined++;
      framed += this.frameAt(at, step);
    };
    const visitRunBeside = (start: number, end: number, step: number): void => {
      for (let at = start + step; at < end + step; at++) {
        if (pixels[at] !== 0) addRim(at, step);
        else if (at === start + step || pixels[at - 1] !== 0) stack.push(at);
      }
    };
    for (let at = stack.pop(); at !== undefined; at = stack.pop()) {
      if (pixels[at] !== 0) continue;
      const y = Math.floor(at / width);
      const row = y * width;
      let start = at;
      let end = at;
      while (start > row && pixels[start - 1] === 0) start--;
      while (end < row + width && pixels[end] === 0) end++;
      pixels.fill(VISITED, start, end);
      left = Math.min(left, start - row);
      right = Math.max(right, end - 1 - row);
      bottom = Math.min(bottom, y);
      top = Math.max(top, y);
      if (start > row) addRim(start - 1, -1);
      if (end < row + width) addRim(end, 1);
      if (y > 0) visitRunBeside(start, end, -width);
      if (y < height - 1) visitRunBeside(start, end, width);
    }
    if (left === 0 || bottom === 0 || right === width - 1 || top === height - 1) return null;
    const rectangle = [left - 1.5, bottom - 1.5, right + 2.5, top + 2.5].map(
      (at, k) => origin[k % 2] + at * pixel,
    );
    return { rectangle, framedShare: framed / rim, linedShare: lined / rim };
  }

  /** From 0 to 1: how far a face in the plane goes on from the rim, before a wall passes through it. */
  private frameAt(at: number, step: number): number {
    let count = 0;
    for (let i = 0; i <= FRAME_PIXELS; i++) {
      const bits = this.pixels[at + i * step];
      if ((bits & THROUGH) === THROUGH) break;
      if (bits & IN_PLANE) count++;
    }
    return Math.min(count / FRAME_PIXELS, 1);
  }
}
