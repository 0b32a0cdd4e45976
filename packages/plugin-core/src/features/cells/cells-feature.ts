import { Hull } from "../../geometry/hull.js";
import { determinant, invertAffine, transformPoints } from "../../geometry/matrix.js";
import { dot, vectorAt } from "../../geometry/vector.js";
import type { Feature } from "../../manager/room-culler.js";
import type { Room } from "../../rooms/room.js";
import { ProvenCells } from "../../world/cells/proven-cells.js";

/** Rooms that are made of convex cells, as `findRooms` makes them, cull as far as they are proven closed. */
export const cellsFeature: Feature = {
  name: "cells",
  attach({ graph, world }) {
    const { store } = world.parts;
    graph.shapeCells = (room) => {
      const { points } = room._settings.values;
      const record = store.rooms.get(room._handle);
      // Points that were given since take the place of the cells, and are proven in the same way.
      const cells = points
        ? [Hull.around(transformPoints(points, room._matrix), 0).planes]
        : cellsInWorld(room);
      const shape = new ProvenCells(cells, Math.cbrt(Math.abs(determinant(room._matrix))), record, store);
      record.cells = shape;
      return shape.corners;
    };
    return {};
  },
};

/** In the setting, a plane with no normal ends each cell. */
function cellsInWorld({ _settings, _matrix }: Room): Float64Array[] {
  const numbers = _settings.values.cells!;
  const inverse = invertAffine(_matrix);
  const cells: number[][] = [[]];
  for (let at = 0; at < numbers.length; at += 4) {
    const [x, y, z, w] = [0, 4, 8, 12].map((row) => dot(vectorAt(numbers, at), vectorAt(inverse, row)));
    const size = Math.hypot(x, y, z);
    if (size > 0) cells.at(-1)!.push(x / size, y / size, z / size, (w + numbers[at + 3]) / size);
    else cells.push([]);
  }
  return cells.filter((planes) => planes.length >= 16).map((planes) => Float64Array.from(planes));
}
