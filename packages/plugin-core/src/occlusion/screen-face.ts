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
