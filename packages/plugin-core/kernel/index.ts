import {
  BOTTOM,
  CELLS,
  COLUMNS,
  DEPTH_PLANE,
  EDGES,
  FARTHEST,
  HIDDEN,
  LEFT,
  MAX_FACE_SIZE,
  NEAREST,
  RIGHT,
  ROWS,
  SEEN,
  TOP,
  UNSURE,
  WORK_PER_FACE,
} from "../src/raster/buffer/layout";
import { deepest, findNearer, hidesCell, resetSteps, steps } from "./cell-cover";
import {
  DEPTHS,
  DOUBTFUL,
  edgesEnd,
  ENTRIES,
  FACES,
  first,
  firstEntry,
  greatest,
  INPUT,
  least,
  PROJECTION,
  MEMORY_END,
  number,
  ONE,
  pair,
  POINTS,
  second,
  OCCLUDEE,
  TAILS,
  THREE,
  splat,
  TWO,
} from "./memory";
import { cornerCount, project, transform } from "./projector";

export { INPUT, PROJECTION };

let facesEnd = FACES;
let entriesEnd = ENTRIES;
let facesDrawn = 0;
let facesProjected = 0;
let touchedStart = 0;
let touchedEnd = 0;
let filledStart = 0;
let filledEnd = 0;

export function faceCount(): i32 {
  return facesDrawn;
}

export function work(): i32 {
  return facesProjected * WORK_PER_FACE + steps;
}

export function clear(): void {
  memory.fill(ENTRIES, 0, CELLS * 8);
  for (let cell = 0; cell < CELLS; cell++) {
    store<f64>(DEPTHS + cell * ONE, Infinity);
    store<u32>(TAILS + cell * 4, ENTRIES + cell * 8);
  }
  facesEnd = FACES;
  entriesEnd = ENTRIES + CELLS * 8;
  facesDrawn = facesProjected = 0;
  resetSteps();
}

/** Once its memory is full it draws no more, which only hides less. */
export function draw(corners: i32): void {
  const face = facesEnd;
  const entriesBefore = entriesEnd;
  facesProjected++;
  if (face + MAX_FACE_SIZE * ONE > MEMORY_END || entriesEnd + CELLS * 8 > FACES) return;
  if (!project(corners, true, face)) return;
  const slopeX = number(face, DEPTH_PLANE);
  const slopeY = number(face, DEPTH_PLANE + 1);
  const atOrigin = number(face, DEPTH_PLANE + 2) + least(slopeX, 0) + least(slopeY, 0);
  const spread = abs(slopeX) + abs(slopeY);
  const nearest = number(face, NEAREST);
  const farthest = number(face, FARTHEST);
  const lastRow = min(<i32>number(face, TOP), ROWS - 1);
  for (let row = <i32>number(face, BOTTOM); row <= lastRow; row++) {
    inline.always(scanRow(face, row));
    for (let column = touchedStart; column < touchedEnd; column++) {
      const cell = row * COLUMNS + column;
      const near = atOrigin + slopeX * column + slopeY * row;
      const depth = number(DEPTHS, cell);
      if (near >= depth || nearest >= depth) continue;
      append(cell, face);
      if (column >= filledStart && column < filledEnd)
        store<f64>(DEPTHS + cell * ONE, least(depth, least(near + spread, farthest)));
    }
  }
  if (entriesEnd == entriesBefore) return;
  facesEnd = edgesEnd(face);
  facesDrawn++;
}

export function hides(corners: i32): bool {
  facesProjected++;
  if (!project(corners, false, OCCLUDEE)) return true;
  if (isCentroidVisible()) return false;
  const slopeX = number(OCCLUDEE, DEPTH_PLANE);
  const slopeY = number(OCCLUDEE, DEPTH_PLANE + 1);
  const atOrigin = number(OCCLUDEE, DEPTH_PLANE + 2) + least(slopeX, 0) + least(slopeY, 0);
  const nearest = splat(OCCLUDEE, NEAREST);
  const lastRow = min(<i32>number(OCCLUDEE, TOP), ROWS - 1);
  let end = DOUBTFUL;
  for (let row = <i32>number(OCCLUDEE, BOTTOM); row <= lastRow; row++) {
    inline.always(scanRow(OCCLUDEE, row));
    let near = f64x2.add(f64x2.splat(atOrigin + slopeX * touchedStart + slopeY * row), f64x2(0, slopeX));
    for (let left = touchedStart; left < touchedEnd; left += 2) {
      let open = i64x2.bitmask(f64x2.lt(f64x2.pmax(near, nearest), pair(DEPTHS, row * COLUMNS + left)));
      near = f64x2.add(near, f64x2.splat(slopeX * 2));
      for (open &= left + 1 < touchedEnd ? 3 : 1; open; open &= open - 1) {
        const column = left + ctz(open);
        const cell = row * COLUMNS + column;
        if (!firstEntry(cell)) return false;
        store<i32>(end, cell * 2 + <i32>(column >= filledStart && column < filledEnd));
        end += 4;
      }
    }
  }
  for (let doubt = DOUBTFUL; doubt < end; doubt += 4) {
    const cell = load<i32>(doubt) >> 1;
    const isFilled = (load<i32>(doubt) & 1) == 1;
    if (!hidesCell(cell, isFilled)) return false;
    if (isFilled) store<f64>(DEPTHS + cell * ONE, least(deepest, number(DEPTHS, cell)));
  }
  return true;
}

/** `DepthBuffer.testBoxCoarse`, for the box in `INPUT`. */
export function coarse(): i32 {
  let lower = f64x2.splat(Infinity);
  let upper = f64x2.splat(-Infinity);
  let nearest = Infinity;
  for (let corner = 0; corner < 8; corner++) {
    const x = splat(INPUT, 3 * (corner & 1));
    const y = splat(INPUT, 1 + 3 * ((corner >> 1) & 1));
    const z = splat(INPUT, 2 + 3 * (corner >> 2));
    const zw = transform(PROJECTION + TWO, x, y, z);
    if (!(first(zw) > 0)) return UNSURE;
    const scale = 1 / second(zw);
    const xy = f64x2.mul(transform(PROJECTION, x, y, z), f64x2.splat(scale));
    const isOnScreen = i64x2.all_true(
      v128.and(f64x2.ge(xy, f64x2.splat(0)), f64x2.lt(xy, f64x2(COLUMNS, ROWS))),
    );
    if (isOnScreen && !firstEntry(<i32>second(xy) * COLUMNS + <i32>first(xy))) return SEEN;
    lower = f64x2.pmin(lower, xy);
    upper = f64x2.pmax(upper, xy);
    nearest = least(nearest, first(zw) * scale);
  }
  lower = f64x2.pmin(f64x2.pmax(lower, f64x2.splat(0)), f64x2(COLUMNS, ROWS));
  upper = f64x2.pmax(f64x2.pmin(upper, f64x2(COLUMNS - 1, ROWS - 1)), f64x2.splat(0));
  const lastColumn = <i32>first(upper);
  for (let row = <i32>second(lower); row <= <i32>second(upper); row++) {
    for (let column = <i32>first(lower); column <= lastColumn; column += 2) {
      const open = i64x2.bitmask(f64x2.gt(pair(DEPTHS, row * COLUMNS + column), f64x2.splat(nearest)));
      if (open & (column < lastColumn ? 3 : 1)) return UNSURE;
    }
  }
  return HIDDEN;
}

export function depthAt(x: f64, y: f64): f64 {
  let depth = Infinity;
  for (let nearer = findNearer(x, y, depth); nearer < depth; nearer = findNearer(x, y, depth)) depth = nearer;
  return depth;
}

function append(cell: i32, face: usize): void {
  store<u32>(entriesEnd, 0);
  store<u32>(entriesEnd, face, 4);
  store<u32>(load<u32>(TAILS + cell * 4), entriesEnd);
  store<u32>(TAILS + cell * 4, entriesEnd);
  entriesEnd += 8;
}

function isCentroidVisible(): bool {
  let sum = f64x2.splat(0);
  let depth = 0.0;
  for (let point = POINTS; point < POINTS + cornerCount * THREE; point += THREE) {
    sum = f64x2.add(sum, pair(point));
    depth += number(point, 2);
  }
  depth /= cornerCount;
  return findNearer(first(sum) / cornerCount, second(sum) / cornerCount, depth) == depth;
}

/** The first lane of each vector is for the cells touched, and the second for those filled. */
function scanRow(face: usize, row: f64): void {
  const spansRow = number(face, BOTTOM) <= row && number(face, TOP) >= row + 1;
  let start = splat(face, LEFT);
  let end = f64x2(number(face, RIGHT), spansRow ? number(face, RIGHT) : 0);
  for (let edge = face + EDGES * ONE, stop = edgesEnd(face); edge < stop; edge += THREE) {
    const scale = -1 / number(edge);
    const below = (number(edge, 1) * row + number(edge, 2)) * scale;
    const above = below + number(edge, 1) * scale;
    if (scale < 0) start = f64x2.pmax(start, f64x2(least(below, above), greatest(below, above)));
    else end = f64x2.pmin(end, f64x2(greatest(below, above), least(below, above)));
  }
  const isTouched = first(start) <= first(end);
  const isFilled = second(start) < second(end);
  touchedStart = isTouched ? <i32>first(start) : 0;
  touchedEnd = isTouched ? min(<i32>first(end) + 1, COLUMNS) : 0;
  filledStart = isFilled ? <i32>ceil(second(start)) : 0;
  filledEnd = isFilled ? <i32>second(end) : 0;
}
