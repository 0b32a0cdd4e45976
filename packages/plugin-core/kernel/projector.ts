import {
  ALL_CLIP_PLANES,
  COLUMNS,
  DEPTH_BIAS,
  DEPTH_PLANE,
  DEPTH_STEPS,
  EDGE_COUNT,
  EDGES,
  FARTHEST,
  TINY_SLOPE,
  LEFT,
  MAX_EDGES,
  MODEL_MATRIX,
  NEAREST,
  NEGLIGIBLE,
  RIGHT,
  ROWS,
  SEAM,
} from "../src/raster/buffer/layout";
import {
  CORNERS,
  first,
  FOUR,
  greatest,
  INPUT,
  least,
  PROJECTION,
  mix,
  number,
  ONE,
  pair,
  POINTS,
  second,
  SPARE,
  THREE,
  splat,
  TWO,
} from "./memory";

/** The corners that the face last projected has in `POINTS`. */
export let cornerCount = 0;

/** Two of the four coordinates of a point: x and y if `rows` is a matrix's address, z and w if it is two numbers on. */
export function transform(rows: usize, x: v128, y: v128, z: v128): v128 {
  const ofXY = f64x2.add(f64x2.mul(pair(rows), x), f64x2.mul(pair(rows, 4), y));
  return f64x2.add(ofXY, f64x2.add(f64x2.mul(pair(rows, 8), z), pair(rows, 12)));
}

/** Writes the record of the face in `INPUT`; false if it covers nothing. */
export function project(count: i32, isOccluder: bool, face: usize): bool {
  const matrix = PROJECTION + MODEL_MATRIX * ONE;
  let crossed = 0;
  let outside = ALL_CLIP_PLANES;
  for (let i = 0; i < count; i++) {
    const corner = INPUT + i * THREE;
    const xy = transform(matrix, splat(corner), splat(corner, 1), splat(corner, 2));
    const zw = transform(matrix + TWO, splat(corner), splat(corner, 1), splat(corner, 2));
    v128.store(CORNERS + i * FOUR, xy);
    v128.store(CORNERS + i * FOUR, zw, TWO);
    const below = i64x2.bitmask(f64x2.lt(xy, f64x2.splat(0)));
    const above = i64x2.bitmask(f64x2.gt(xy, f64x2.mul(f64x2.splat(second(zw)), f64x2(COLUMNS, ROWS))));
    const outcode = below | (first(zw) < 0 ? 4 : 0) | (above << 3);
    crossed |= outcode;
    outside &= outcode;
  }
  if (outside) return false;

  let corners = CORNERS;
  for (; crossed && count > 0; crossed &= crossed - 1) {
    const clipped = corners == CORNERS ? SPARE : CORNERS;
    count = min(clip(corners, count, ctz(crossed), clipped), MAX_EDGES);
    corners = clipped;
  }
  if (count < 3) return false;

  const depthBias = isOccluder ? number(PROJECTION, DEPTH_BIAS) : 0.0;
  const steps = isOccluder ? DEPTH_STEPS : 0.0;
  for (let i = 0; i < count; i++) {
    const corner = corners + i * FOUR;
    const scale = 1 / number(corner, 3);
    v128.store(POINTS + i * THREE, f64x2.mul(pair(corner), f64x2.splat(scale)));
    store<f64>(POINTS + i * THREE, (number(corner, 2) + depthBias) * scale + steps, TWO);
  }
  cornerCount = count;
  return writeRecord(POINTS + count * THREE, isOccluder, face);
}

function clip(corners: usize, count: i32, side: i32, out: usize): i32 {
  const axis = side % 3;
  const sign = side < 3 ? 1.0 : -1.0;
  const limit: f64 = side < 3 ? 0 : side == 3 ? COLUMNS : ROWS;
  const end = corners + count * FOUR;
  let to = out;
  let last = end - FOUR;
  let lastSide = sign * number(last, axis) + limit * number(last, 3);
  for (let corner = corners; corner < end; last = corner, corner += FOUR) {
    const distance = sign * number(corner, axis) + limit * number(corner, 3);
    if (distance * lastSide < 0) {
      const share = lastSide / (lastSide - distance);
      v128.store(to, mix(pair(last), pair(corner), share));
      v128.store(to, mix(pair(last, 2), pair(corner, 2), share), TWO);
      to += FOUR;
    }
    if (distance >= 0) {
      v128.store(to, pair(corner));
      v128.store(to, pair(corner, 2), TWO);
      to += FOUR;
    }
    lastSide = distance;
  }
  return <i32>(to - out) / FOUR;
}

function writeRecord(end: usize, isOccluder: bool, face: usize): bool {
  let normalX = 0.0;
  let normalY = 0.0;
  let area = 0.0;
  for (let point = POINTS + THREE; point + THREE < end; point += THREE) {
    const b = f64x2.sub(pair(point), pair(POINTS));
    const c = f64x2.sub(pair(point, 3), pair(POINTS));
    const bDepth = number(point, 2) - number(POINTS, 2);
    const cDepth = number(point, 5) - number(POINTS, 2);
    normalX += second(b) * cDepth - bDepth * second(c);
    normalY += bDepth * first(c) - first(b) * cDepth;
    area += first(b) * second(c) - second(b) * first(c);
  }
  if (!(abs(area) > NEGLIGIBLE)) return false;
  const slopeX = -normalX / area;
  const slopeY = -normalY / area;
  const turn = area > 0 ? 1.0 : -1.0;

  let lower = f64x2.splat(Infinity);
  let upper = f64x2.splat(-Infinity);
  let nearest = Infinity;
  let farthest = -Infinity;
  let offset = isOccluder ? -Infinity : Infinity;
  let edge = face + EDGES * ONE;
  for (let point = POINTS, last = end - THREE; point < end; last = point, point += THREE) {
    const x = number(point);
    const y = number(point, 1);
    const depth = number(point, 2);
    lower = f64x2.pmin(lower, pair(point));
    upper = f64x2.pmax(upper, pair(point));
    nearest = least(nearest, depth);
    farthest = greatest(farthest, depth);
    const rest = depth - slopeX * x - slopeY * y;
    if (rest > offset == isOccluder) offset = rest;

    const a = (number(last, 1) - y) * turn;
    const b = (x - number(last)) * turn;
    const length = abs(a) + abs(b);
    if (length < NEGLIGIBLE) continue;
    v128.store(edge, f64x2(a == 0 ? TINY_SLOPE : a, b));
    store<f64>(edge, length * SEAM - a * x - b * y, TWO);
    edge += THREE;
  }
  v128.store(face, f64x2.sub(lower, f64x2.splat(SEAM)), LEFT * ONE);
  v128.store(face, f64x2.add(upper, f64x2.splat(SEAM)), RIGHT * ONE);
  store<f64>(face, nearest, NEAREST * ONE);
  store<f64>(face, farthest, FARTHEST * ONE);
  v128.store(face, f64x2(slopeX, slopeY), DEPTH_PLANE * ONE);
  store<f64>(face, offset, DEPTH_PLANE * ONE + TWO);
  store<u32>(face, edge, EDGE_COUNT * ONE);
  return true;
}
