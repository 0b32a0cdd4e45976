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

export const COLUMNS = 48;
export const ROWS = 32;
export const CELLS = COLUMNS * ROWS;

/** How far edges are moved outwards, in cells, to close the cracks that rounding leaves: a hundredth of a pixel. */
export const SEAM = 2.4e-4;
/** Occluders are pushed back by two steps of a 24-bit depth buffer, within which a GPU may show either surface. */
export const DEPTH_STEPS = 2.4e-7;
/** An area or a length too small to have a direction. */
export const NEGLIGIBLE = 1e-10;
/** An upright edge is leant by this much, so that a row can always divide by its `a`. */
export const LEAN = 1e-30;

/** Faces that one cell may be cut by before it is taken to show something. */
export const MAX_CUTS = 48;
/** Numbers for the corners of the pieces that the cuts leave. */
export const STACK_SIZE = 4096;
/** Work is counted in listed faces looked at. Taking a face to the screen costs about this many. */
export const WORK_PER_FACE = 16;

/** What a look at the cells under a box can tell. */
export const SEEN = 0;
export const HIDDEN = 1;
export const UNSURE = 2;

/** The sides of a line that a piece has corners on. */
export const INSIDE = 1;
export const OUTSIDE = 2;
/** Among the lines that cut a piece, the number of that at which two faces are equally deep. */
export const DEPTH_LINE = MAX_EDGES;
