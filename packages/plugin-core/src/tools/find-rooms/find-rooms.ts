import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Node } from "@babylonjs/core/node.js";
import { changeSettings } from "../../babylon/extras.js";
import { gltfIndexOf } from "../../babylon/babylon-internals.js";
import { worldMatrixOf } from "../../babylon/nodes.js";
import type { Level } from "../../conversion/level.js";
import type { BakeReport } from "../../features/occluders/bake.js";
import { findLayout } from "../../finding/find-layout.js";
import { keysOf, NODE_PROPERTIES, PORTAL_PROPERTIES, ROOM_PROPERTIES } from "../../format/properties.js";
import { identity } from "../../geometry/matrix.js";
import { levelOf } from "../../manager/room-culler.js";
import { RoomManager } from "../../room-manager.js";
import type { Portal } from "../../rooms/portal.js";
import type { Room } from "../../rooms/room.js";
import { runInSlices, type ProgressOptions } from "../../util/slices.js";
import { checkRange } from "../../world/model/descriptions.js";
import { makeNodes } from "./make-nodes.js";
import { readModel } from "./read-model.js";
import { rootOfLevel } from "./root-of-level.js";
import { proofOf, type RoomProof } from "./room-proof.js";

export interface FindRoomsOptions extends ProgressOptions {
  /** How many of the model's units are one metre: 100 for centimetres. Default: inferred from the height of its walls. */
  readonly unitsPerMetre?: number;
  /** The widest opening that counts as a door, in metres. Default: 1.25 times the height of the walls, and at least 3.2. */
  readonly maxDoorWidth?: number;
  /** The smallest floor that makes a room, in square metres. Default: 1. */
  readonly minRoomArea?: number;
  /** Chooses closed meshes that each give a room its shape and name. So does the extra `room_shape`. Default: none. */
  readonly isRoomShape?: (mesh: AbstractMesh) => boolean;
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
  const { isRoomShape = () => false, bakeOccluders = true, onProgress, signal } = options;
  if (!(manager instanceof RoomManager)) throw new TypeError("findRooms takes a RoomManager.");
  if (typeof isRoomShape !== "function") throw new TypeError("isRoomShape must be a function.");
  for (const name of ["unitsPerMetre", "maxDoorWidth", "minRoomArea"] as const)
    if (options[name] !== undefined && typeof options[name] !== "number")
      throw new TypeError(`${name} must be a number.`);
  checkRange("unitsPerMetre", options.unitsPerMetre, 1e-6, 1e9);
  checkRange("maxDoorWidth", options.maxDoorWidth, 0.1, 1000);
  checkRange("minRoomArea", options.minRoomArea, 0, 1e6);
  signal?.throwIfAborted();
  if (!levelOf(manager)) manager.read();
  const level = levelOf(manager)!;
  const checkLevel = (): void => {
    if (level.isDisposed) throw new Error("The level was cleared while its rooms were being found.");
  };
  const stage = (from: number, to: number): ProgressOptions => ({
    onProgress: (share) => onProgress?.(from + share * (to - from)),
  });

  level.refreshMatrices();
  const parent = rootOfLevel(level);
  const given = manager.rooms.filter((room) => !isFound(room));
  const reading = readModel(level, parent ? worldMatrixOf(parent) : identity(), given, isRoomShape);
  const model = await runInSlices(reading, { signal }, checkLevel);
  const layout = await runInSlices(findLayout(model, options), { ...stage(0, SEARCHED), signal }, checkLevel);
  const predicate = (mesh: AbstractMesh): boolean => !model.shapeMeshes.includes(mesh);
  const occluders = bakeOccluders
    ? await manager.bakeOccluders({ ...stage(SEARCHED, BAKED), signal, predicate })
    : null;

  removeFoundRooms(level);
  for (const mesh of level.scene.meshes) level.tracker.settle(mesh);
  const nodes = makeNodes(
    layout,
    manager.scene,
    parent,
    given.map(({ name }) => name),
  );
  for (const top of nodes.tops) level.queue.convertLater(top);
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
  const rooms = await runInSlices(prove(), stage(BAKED, 1), checkLevel);
  const portals = manager.portals.filter(({ room }) => room !== null && isFound(room));
  const { unitsPerMetre } = layout;
  return { rooms, portals, unitsPerMetre, occluders, message: describe(rooms, portals.length, occluders) };
}

function isFound(room: Room): boolean {
  return room._isFound;
}

/** The nodes of a file stay, with no role, so that the level can be saved. So does one that has meshes below it. */
function removeFoundRooms({ graph }: Level): void {
  const rooms = graph.listed.rooms.filter(isFound);
  const portals = rooms.flatMap((room) => graph.portals.leaving.get(room));
  const groups = [...new Set(rooms.flatMap(({ groups }) => groups))].filter(({ _rooms }) =>
    [..._rooms].every(isFound),
  );
  const keys = [...keysOf(ROOM_PROPERTIES), ...keysOf(PORTAL_PROPERTIES)];
  const unset = Object.fromEntries(keys.map((key) => [key, undefined]));
  for (const node of [...portals, ...rooms, ...groups].map((item): Node => item.node)) {
    if (gltfIndexOf(node) === null && node.getChildren().length === 0) node.dispose();
    else changeSettings(node, { ...unset, [NODE_PROPERTIES.role.key]: "none" });
  }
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
