// The numbers that the TypeScript buffer and the WebAssembly kernel share. Both compilers read this file.
//
// A face on the screen is a record of numbers at an offset in an array. x and y are in cells of the depth buffer.
// Depth is the distance past the near plane over w: it grows along every ray, and is linear across the screen.

export const LEFT = 0;
export const BOTTOM = 1;
export const RIGHT = 2;
export const TOP = 3;
export const NEAREST = 4;
export const FARTHEST = 5;
/** Its depth at (x, y) is `a * x + b * y + c`; these three start here. */
export const DEPTH_PLANE = 6;
export const EDGE_COUNT = 9;
/** Three numbers for each edge: a point is inside where `a * x + b * y + c >= 0`. */
export const EDGES = 10;

/** The most corners that a face may have before it is clipped. */
export const MAX_CORNERS = 16;
/** Each of the five clipping planes may add a corner. */
export const MAX_EDGES = MAX_CORNERS + 5;
export const MAX_FACE_SIZE = EDGES + MAX_EDGES * 3;

/** The outcode with a bit set for each of the five clipping planes. */
export const ALL_CLIP_PLANES = 0b11111;

/** The projection's numbers: world to screen, model to screen, and the depth bias. */
export const WORLD_MATRIX = 0;
export const MODEL_MATRIX = 16;
export const DEPTH_BIAS = 32;
export const PROJECTION_SIZE = 33;

export const COLUMNS = 48;
export const ROWS = 32;
export const CELLS = COLUMNS * ROWS;

/** How far edges are moved outwards, in cells, to close the cracks that rounding leaves: a hundredth of a pixel. */
export const SEAM = 2.4e-4;
/** Occluders are pushed back by two steps of a 24-bit depth buffer, within which a GPU may show either surface. */
export const DEPTH_STEPS = 2.4e-7;
/** An area or a length too small to have a direction. */
export const NEGLIGIBLE = 1e-10;
/** Replaces an `a` of zero, which a horizontal edge has, so that scanning a row can always divide by `a`. */
export const TINY_SLOPE = 1e-30;

/** How many faces the exact test may subtract in one cell before it gives up and answers "visible". */
export const MAX_CUTS = 48;
/** The capacity, in numbers, of the stack of polygons that those subtractions leave. */
export const STACK_SIZE = 4096;
/** The unit of work is one entry of a cell's face list visited. Projecting a face costs about this many. */
export const WORK_PER_FACE = 16;

/** The results of the coarse box test. */
export const SEEN = 0;
export const HIDDEN = 1;
export const UNSURE = 2;

/** Bits for the sides of a line on which a polygon has corners. */
export const INSIDE = 1;
export const OUTSIDE = 2;
/** In a bit mask of the edges that cut a polygon, the bit for the line along which two faces have equal depth. */
export const DEPTH_LINE = MAX_EDGES;
