import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { gltfIndexOf } from "../../babylon/babylon-internals.js";
import type { BakeReport } from "../../features/occluders/bake.js";
import type { RoomManager } from "../../room-manager.js";
import type { Portal } from "../../rooms/portal.js";
import type { Room } from "../../rooms/room.js";
import { runInSlices, type ProgressOptions } from "../../util/slices.js";
import { proofOf, type RoomProof } from "./room-proof.js";
import { checkLevel, Search, type RoomSearchOptions } from "./room-search.js";

export interface FindRoomsOptions extends RoomSearchOptions {
  /** Whether occluders are baked too. Default: true. */
  readonly bakeOccluders?: boolean;
}

/** A room that was found, and how far it is proven closed. */
export interface FoundRoom extends RoomProof {
  readonly room: Room;
  /** From 1; null for the outdoor room. */
  readonly storey: number | null;
  /** In square metres; null for the outdoor room. */
  readonly floorArea: number | null;
}

export interface FindRoomsReport {
  readonly rooms: readonly FoundRoom[];
  readonly portals: readonly Portal[];
  /** As given, or as inferred. */
  readonly unitsPerMetre: number;
  /** Null if no bake was asked for. */
  readonly occluders: BakeReport | null;
  /** What was found, in a sentence or two. */
  readonly message: string;
}

/** The shares of the progress at which the search ends, and at which the bake does. */
const [SEARCHED, BAKED] = [0.7, 0.85];

/**
 * Finds the rooms, doors and windows of a model that has no names for them, and bakes occluders. The picture stays the
 * same. Rooms that the author made are kept, and those found before are replaced. If nothing has been converted yet,
 * the whole scene is. Aborting it while it searches or bakes leaves the level as it was.
 *
 * @example
 * ```ts
 * const { message } = await findRooms(new RoomManager(scene));
 * ```
 */
export async function findRooms(
  manager: RoomManager,
  options: FindRoomsOptions = {},
): Promise<FindRoomsReport> {
  const { bakeOccluders = true, onProgress, signal } = options;
  const stage = (from: number, to: number): ProgressOptions => ({
    onProgress: (share) => onProgress?.(from + share * (to - from)),
  });
  const search = await Search.run(manager, { ...options, ...stage(0, SEARCHED) });
  const { level, layout } = search;
  const predicate = (mesh: AbstractMesh): boolean => !search.isRoomShape(mesh);
  const occluders = bakeOccluders
    ? await manager.bakeOccluders({ ...stage(SEARCHED, BAKED), signal, predicate })
    : null;

  // The nodes of a file stay, with no role, so that the level can be saved. So does one that has meshes below it.
  for (const node of search.retireFoundRooms())
    if (gltfIndexOf(node) === null && node.getChildren().length === 0) node.dispose();
  const nodes = search.makeAll();
  level.update();
  function* prove(): Generator<number, FoundRoom[]> {
    const found: FoundRoom[] = [];
    for (const [{ storey, area }, node] of nodes.rooms) {
      const room = level.graph.rooms.get(node);
      if (room) found.push({ room, storey, floorArea: storey === null ? null : area, ...proofOf(room) });
      yield found.length / nodes.rooms.size;
    }
    return found;
  }
  const rooms = await runInSlices(prove(), stage(BAKED, 1), () => checkLevel(level));
  const portals = manager.portals.filter(({ room }) => room?._isFound);
  const { unitsPerMetre } = layout;
  return { rooms, portals, unitsPerMetre, occluders, message: describe(rooms, portals.length, occluders) };
}

function describe(rooms: readonly FoundRoom[], portalCount: number, occluders: BakeReport | null): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const indoors = rooms.filter(({ storey }) => storey !== null);
  const closed = indoors.filter(({ isClosed }) => isClosed).length;
  const baked = occluders?.meshCount ? " Baked occluders cull the model instead." : "";
  if (indoors.length === 0)
    return `No rooms were found: the model has no space with a floor and walls all round.${baked}`;
  const storeys = new Set(indoors.map(({ storey }) => storey)).size;
  const rest =
    closed < indoors.length && occluders
      ? " Baked occluders cull what shows through the gaps of the others."
      : "";
  return `Found ${counted(indoors.length, "room")} on ${counted(storeys, "storey")}, and ${counted(portalCount, "portal")}. ${closed} of the rooms ${closed === 1 ? "is" : "are"} proven closed.${rest}`;
}
