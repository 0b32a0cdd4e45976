import { END } from "./cell-lists.js";
import type { DepthBuffer } from "./depth-buffer.js";
import { COLUMNS, DEPTH_PLANE, EDGE_COUNT, EDGES, ROWS } from "./screen-face.js";

/** Samples the faces in a buffer, row by row from the top: the depth of the nearest, or infinity where there is none. */
export function sampleDepths({ lists }: DepthBuffer, width: number, height: number): Float32Array {
  const { faces, face, next } = lists;
  return new Float32Array(width * height).map((_, pixel) => {
    const x = (((pixel % width) + 0.5) / width) * COLUMNS;
    const y = (1 - (Math.floor(pixel / width) + 0.5) / height) * ROWS;
    const valueOf = (line: number): number => faces[line] * x + faces[line + 1] * y + faces[line + 2];
    let nearest = Infinity;
    for (let entry = next[Math.floor(y) * COLUMNS + Math.floor(x)]; entry !== END; entry = next[entry]) {
      const at = face[entry];
      let edge = 0;
      while (edge < faces[at + EDGE_COUNT] && valueOf(at + EDGES + edge * 3) >= 0) edge++;
      if (edge === faces[at + EDGE_COUNT]) nearest = Math.min(nearest, valueOf(at + DEPTH_PLANE));
    }
    return nearest;
  });
}
