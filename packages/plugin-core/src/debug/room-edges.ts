import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Vec3 } from "../geometry/vector.js";
import type { Room } from "../rooms/room.js";
import { CellSet } from "../world/cells/cell-set.js";
import { cellEdgesOf, type Edge } from "./cell-edges.js";

/** A room gets a new set of cells whenever its shape or place changes. */
const known = new WeakMap<CellSet, Edge[]>();

/**
 * The lines that outline a room in the world, as pairs of points. They follow a found room's cells, and any other room's
 * hull. For a found outdoor room, they outline the buildings in it.
 */
export function edgesOf(room: Room): [Vector3, Vector3][] {
  room._graph.refresh();
  return outlineOf(room).map(([from, to]) => [new Vector3(...from), new Vector3(...to)]);
}

export function outlineOf({ _graph: { world }, _handle }: Room): Edge[] {
  const { store } = world.parts;
  const record = store.rooms.items[_handle];
  if (!record) return [];
  const { cells } = record;
  if (cells instanceof CellSet) {
    if (!known.has(cells)) known.set(cells, cellEdgesOf(cells, record, store));
    return known.get(cells)!;
  }
  const { vertices, faces } = world.getHull(_handle) ?? { vertices: [] as Vec3[], faces: [] };
  return faces.flatMap((face) => face.map((index, i): Edge => [vertices[face.at(i - 1)!], vertices[index]]));
}
