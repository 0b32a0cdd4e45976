import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CameraView } from "../../babylon/camera-view.js";
import { Level } from "../../conversion/level.js";
import type { Vec3 } from "../../geometry/vector.js";
import type { Room } from "../../rooms/room.js";
import type { HandleList } from "../../world/model/handle-list.js";
import { MAX_GAPS, ProvenCells } from "../../world/cells/proven-cells.js";

/** A place where a room is closed neither by an opaque face nor by a portal. */
export interface RoomGap {
  /** The box around it, in the world. */
  readonly minimum: Vector3;
  readonly maximum: Vector3;
  /** The room behind it; null if there is none, so that any room may show through it. */
  readonly room: Room | null;
}

export interface RoomProof {
  /** Whether every sight line out of the room ends at an opaque face or passes through a portal. Outdoors, it may also go to the sky. */
  readonly isClosed: boolean;
  /** Largest first. The proof stops after 49, and the room then counts as open all over. */
  readonly gaps: readonly RoomGap[];
}

/** A room gets a new set of cells whenever its shape or place changes. */
const knownFaces = new WeakMap<ProvenCells, Vec3[][][]>();

/** How far a found room is proven closed just now. It throws for a room that has no cells, as such a room is taken on trust. */
export function proofOf(room: Room): RoomProof {
  const level = Level.of(room.node.getScene());
  if (level?.graph === room._graph && cellsOf(room)) lookForChanges(level, room);
  const graph = room._graph;
  graph.refresh();
  const cells = cellsOf(room);
  if (!cells)
    throw new Error(`The room "${room.name}" was not found by findRooms, or is gone, so it has no proof.`);
  cells.gaps();
  const gaps = cells.proofs
    .flatMap((proof) => proof?.gaps ?? [])
    .slice(0, MAX_GAPS + 1)
    .map(({ box, rooms }) => ({
      minimum: Vector3.FromArray(box),
      maximum: Vector3.FromArray(box, 3),
      room: rooms && graph.roomByHandle(rooms[0].handle),
    }));
  const sizeOf = ({ minimum, maximum }: RoomGap): number => {
    const { x, y, z } = maximum.subtract(minimum);
    return x * y + y * z + z * x;
  };
  return { isClosed: gaps.length === 0, gaps: gaps.sort((a, b) => sizeOf(b) - sizeOf(a)) };
}

/** The faces of each convex cell of a found room, in the world; none for another room. */
export function cellFacesOf(room: Room): Vector3[][][] {
  room._graph.refresh();
  const cells = cellsOf(room);
  if (!cells) return [];
  if (!knownFaces.has(cells))
    knownFaces.set(
      cells,
      cells.cells.map((_, cell) => cells.facesOf(cell)),
    );
  return knownFaces
    .get(cells)!
    .map((faces) => faces.map((face) => face.map((corner) => new Vector3(...corner))));
}

/** A frame finds out what has moved, or hides nothing, only where it looks. A proof must know it of all the room. */
function lookForChanges(level: Level, { _handle }: Room): void {
  const { world, meshWatch, roomMotion, tracker } = level;
  const listOf = (handles: number[]): HandleList => ({
    data: Int32Array.from(handles),
    length: handles.length,
  });
  const objects = (): HandleList => listOf(world.getObjectsIn(_handle));
  level.refreshMatrices();
  level.update();
  if (!world.parts.store.rooms.items[_handle]) return;
  roomMotion.checkVisible(listOf([_handle]));
  meshWatch.beginPass();
  meshWatch.checkView({ objects: objects(), startRooms: listOf([]) }, null);
  level.update();
  tracker.walls.view = new CameraView();
  tracker.walls.check(objects());
}

function cellsOf({ _graph, _handle }: Room): ProvenCells | null {
  const cells = _graph.world.parts.store.rooms.items[_handle]?.cells;
  return cells instanceof ProvenCells ? cells : null;
}
