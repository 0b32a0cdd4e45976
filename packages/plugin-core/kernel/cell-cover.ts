import {
  COLUMNS,
  DEPTH_LINE,
  DEPTH_PLANE,
  EDGES,
  FARTHEST,
  INSIDE,
  LEFT,
  MAX_CUTS,
  NEAREST,
  OUTSIDE,
  RIGHT,
  ROWS,
  STACK_SIZE,
} from "../src/raster/buffer/layout";
import {
  edgesEnd,
  faceOf,
  first,
  firstEntry,
  FOUR,
  greatest,
  least,
  LINE,
  mix,
  nextEntry,
  number,
  ONE,
  pair,
  second,
  OCCLUDEE,
  STACK,
  THREE,
  splat,
  TWO,
  valueOf,
} from "./memory";

export let steps = 0;
/** After `hidesCell` has said yes: the greatest depth in the cell of the faces that hid it. */
export let deepest = 0.0;

let column = 0.0;
let row = 0.0;
let cutsLeft = 0;
let insideEnd: usize = 0;
let outsideEnd: usize = 0;

export function resetSteps(): void {
  steps = 0;
}

/** The depth at (x, y) of the first listed face that is nearer than `depth`; `depth` itself if there is none. */
export function findNearer(x: f64, y: f64, depth: f64): f64 {
  const cell = min(<i32>y, ROWS - 1) * COLUMNS + min(<i32>x, COLUMNS - 1);
  for (let entry = firstEntry(cell); entry; entry = nextEntry(entry)) {
    const face = faceOf(entry);
    const there = valueOf(face + DEPTH_PLANE * ONE, x, y);
    steps++;
    if (there >= depth) continue;
    let edge = face + EDGES * ONE;
    while (edge < edgesEnd(face) && valueOf(edge, x, y) >= 0) edge += THREE;
    if (edge == edgesEnd(face)) return there;
  }
  return depth;
}

/** Whether the faces listed in a cell hide the part of `OCCLUDEE` that is in it. */
export function hidesCell(cell: i32, isFilled: bool): bool {
  column = cell % COLUMNS;
  row = cell / COLUMNS;
  const lower = f64x2.pmax(f64x2(column, row), pair(OCCLUDEE, LEFT));
  const upper = f64x2.pmin(f64x2(column + 1, row + 1), pair(OCCLUDEE, RIGHT));
  v128.store(STACK, lower);
  v128.store(STACK + TWO, v128.shuffle<f64>(lower, upper, 2, 1));
  v128.store(STACK + TWO * 2, upper);
  v128.store(STACK + TWO * 3, v128.shuffle<f64>(lower, upper, 0, 3));
  let start = STACK;
  let end = STACK + TWO * 4;
  for (let edge = OCCLUDEE + EDGES * ONE; !isFilled && edge < edgesEnd(OCCLUDEE); edge += THREE) {
    const sides = inline.always(sidesOf(start, end, edge));
    if (sides == OUTSIDE) return true;
    if (sides == INSIDE) continue;
    split(start, end, edge);
    start = end;
    end = insideEnd;
  }
  deepest = 0;
  cutsLeft = MAX_CUTS;
  return isHidden(start, end, firstEntry(cell));
}

function isHidden(start: usize, end: usize, entry: usize): bool {
  let lower = pair(start);
  let upper = lower;
  for (let corner = start + TWO; corner < end; corner += TWO) {
    lower = f64x2.pmin(lower, pair(corner));
    upper = f64x2.pmax(upper, pair(corner));
  }
  for (; entry; entry = nextEntry(entry)) {
    const face = faceOf(entry);
    steps++;
    if (v128.any_true(v128.or(f64x2.ge(pair(face, LEFT), upper), f64x2.le(pair(face, RIGHT), lower))))
      continue;
    if (number(face, NEAREST) >= number(OCCLUDEE, FARTHEST)) continue;
    let cuts = 0;
    let sides = INSIDE;
    if (number(face, FARTHEST) >= number(OCCLUDEE, NEAREST)) {
      sides = inline.always(sidesOf(start, end, depthLineOf(face)));
      if (sides != INSIDE) cuts = 1 << DEPTH_LINE;
    }
    const stop = edgesEnd(face);
    for (let edge = face + EDGES * ONE, bit = 1; edge < stop && sides != OUTSIDE; edge += THREE, bit <<= 1) {
      sides = inline.always(sidesOf(start, end, edge));
      if (sides != INSIDE) cuts |= bit;
    }
    if (sides == OUTSIDE) continue;
    noteDepth(face);
    return cuts == 0 || isRestHidden(start, end, entry, cuts);
  }
  return false;
}

function isRestHidden(start: usize, end: usize, entry: usize, cuts: i32): bool {
  const face = faceOf(entry);
  if (!nextEntry(entry) || --cutsLeft < 0) return false;
  for (; cuts; cuts &= cuts - 1) {
    if (end + (end - start + FOUR) * 4 > STACK + STACK_SIZE * ONE) return false;
    const edge = ctz(cuts);
    split(start, end, edge == DEPTH_LINE ? depthLineOf(face) : face + EDGES * ONE + edge * THREE);
    const inside = insideEnd;
    const outside = end + (end - start) * 2;
    if (outsideEnd >= outside + TWO * 3 && !isHidden(outside, outsideEnd, nextEntry(entry))) return false;
    if (inside < end + TWO * 3) break;
    start = end;
    end = inside;
  }
  return true;
}

function depthLineOf(face: usize): usize {
  v128.store(LINE, f64x2.sub(pair(OCCLUDEE, DEPTH_PLANE), pair(face, DEPTH_PLANE)));
  store<f64>(LINE, number(OCCLUDEE, DEPTH_PLANE + 2) - number(face, DEPTH_PLANE + 2), TWO);
  return LINE;
}

function noteDepth(face: usize): void {
  const x = number(face, DEPTH_PLANE) > 0 ? column + 1 : column;
  const y = number(face, DEPTH_PLANE + 1) > 0 ? row + 1 : row;
  deepest = greatest(deepest, least(valueOf(face + DEPTH_PLANE * ONE, x, y), number(face, FARTHEST)));
}

/** Takes two corners at a time. */
function sidesOf(start: usize, end: usize, line: usize): i32 {
  const a = splat(line);
  const b = splat(line, 1);
  const c = splat(line, 2);
  let any = 0;
  let all = 3;
  for (let corner = start; corner < end; corner += FOUR) {
    const one = pair(corner);
    const other = pair(corner + TWO < end ? corner + TWO : corner);
    const xs = v128.shuffle<f64>(one, other, 0, 2);
    const ys = v128.shuffle<f64>(one, other, 1, 3);
    const sides = f64x2.add(f64x2.add(f64x2.mul(a, xs), f64x2.mul(b, ys)), c);
    const inside = i64x2.bitmask(f64x2.gt(sides, f64x2.splat(0)));
    any |= inside;
    all &= inside;
  }
  return (any ? INSIDE : 0) | (all != 3 ? OUTSIDE : 0);
}

/** Writes the part inside a line after the piece, and the part outside it after that. */
function split(start: usize, end: usize, line: usize): void {
  let inside = end;
  let outside = end + (end - start) * 2;
  let last = pair(end - TWO);
  let lastSide = valueOf(line, first(last), second(last));
  for (let at = start; at < end; at += TWO) {
    const corner = pair(at);
    const side = valueOf(line, first(corner), second(corner));
    if (side > 0 != lastSide > 0) {
      const crossing = mix(last, corner, lastSide / (lastSide - side));
      v128.store(inside, crossing);
      v128.store(outside, crossing);
      inside += TWO;
      outside += TWO;
    }
    v128.store(side > 0 ? inside : outside, corner);
    if (side > 0) inside += TWO;
    else outside += TWO;
    last = corner;
    lastSide = side;
  }
  insideEnd = inside;
  outsideEnd = outside;
}
