// The kernel is AssemblyScript. It follows src/raster/buffer step for step, and the reasons are given there.
// Its numbers are all doubles, two to a vector, and a face or a corner is known by its address.
import {
  CELLS,
  EDGE_COUNT,
  MAX_CORNERS,
  MAX_EDGES,
  MAX_FACE_SIZE,
  PROJECTION_SIZE,
  STACK_SIZE,
} from "../src/raster/buffer/layout";

/**
 * The bytes in one to four doubles: a number; a vector or a 2D corner; a line or a point with depth; a
 * clip-space corner.
 */
export const ONE = 8;
export const TWO = 16;
export const THREE = 24;
export const FOUR = 32;

/** The host writes these: the two matrices and the depth bias; then the corners of a face or box. */
export const PROJECTION: usize = memory.data(PROJECTION_SIZE * ONE, 16);
export const INPUT: usize = memory.data(MAX_CORNERS * THREE, 16);

/** Twice what a convex face needs, as rounding may make it slightly concave, and clipping then adds more corners. */
export const CORNERS: usize = memory.data(MAX_EDGES * FOUR * 2, 16);
export const SPARE: usize = memory.data(MAX_EDGES * FOUR * 2, 16);
export const POINTS: usize = memory.data(MAX_EDGES * THREE, 16);
export const OCCLUDEE: usize = memory.data(MAX_FACE_SIZE * ONE, 16);
export const LINE: usize = memory.data(THREE, 16);

// The large arrays come after the static data, so that they add nothing to the size of the module.
export const STACK: usize = 16384;
export const DEPTHS: usize = STACK + STACK_SIZE * ONE;
export const TAILS: usize = DEPTHS + CELLS * ONE + TWO;
export const DOUBTFUL: usize = TAILS + CELLS * 4;
/** An entry is the address of the next one, or 0, and that of its face. The first entries are the cells themselves. */
export const ENTRIES: usize = DOUBTFUL + CELLS * 4;
export const FACES: usize = 2 << 20;
export const MEMORY_END: usize = 4 << 20;

export function number(at: usize, index: i32 = 0): f64 {
  return load<f64>(at + index * ONE);
}

export function pair(at: usize, index: i32 = 0): v128 {
  return v128.load(at + index * ONE);
}

export function splat(at: usize, index: i32 = 0): v128 {
  return v128.load64_splat(at + index * ONE);
}

export function first(vector: v128): f64 {
  return f64x2.extract_lane(vector, 0);
}

export function second(vector: v128): f64 {
  return f64x2.extract_lane(vector, 1);
}

/** The built-in `min` and `max` are slower, for the sake of NaN. */
export function least(a: f64, b: f64): f64 {
  return select<f64>(a, b, a < b);
}

export function greatest(a: f64, b: f64): f64 {
  return select<f64>(a, b, a > b);
}

export function mix(from: v128, to: v128, share: f64): v128 {
  return f64x2.add(from, f64x2.mul(f64x2.sub(to, from), f64x2.splat(share)));
}

export function valueOf(line: usize, x: f64, y: f64): f64 {
  return number(line) * x + number(line, 1) * y + number(line, 2);
}

/** In place of its count of edges, a face here holds the address at which they end. */
export function edgesEnd(face: usize): usize {
  return load<u32>(face, EDGE_COUNT * ONE);
}

export function firstEntry(cell: i32): usize {
  return load<u32>(ENTRIES + cell * 8);
}

export function nextEntry(entry: usize): usize {
  return load<u32>(entry);
}

export function faceOf(entry: usize): usize {
  return load<u32>(entry, 4);
}
