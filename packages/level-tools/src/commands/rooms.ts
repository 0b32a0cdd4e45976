import path from "node:path";
import type { FindRoomsReport, RoomManager } from "@babylon-portals/core";
import type { Node } from "@babylonjs/core/node.js";
import { pathsOf, readLevelFile } from "../files/level-file.js";
import {
  checkLevelOutput,
  checkWritable,
  writeAtomically,
  writeLevel,
  type OutputFlags,
} from "../files/output.js";
import { describeRooms, describeScale } from "../report/room-words.js";
import { openLevel } from "../scene/open-level.js";
import { counted, type Progress, type Result } from "../terminal.js";
import { describeOccluders, removePvs } from "./bake.js";
import { describeDiagnostics } from "./check.js";

export interface RoomsFlags extends OutputFlags {
  readonly report?: string;
  readonly unitsPerMetre?: number;
  readonly maxDoorWidth?: number;
  readonly minRoomArea?: number;
  readonly roomShapes?: string;
  readonly occluders: boolean;
}

const LISTED_DIAGNOSTICS = 5;

export async function rooms(file: string, flags: RoomsFlags, progress: Progress): Promise<Result> {
  const level = await readLevelFile(file);
  await checkLevelOutput(flags, level);
  if (flags.report !== undefined) await checkWritable(flags.report, [...pathsOf(level), flags.out]);
  const manager = await openLevel(level, progress);
  const { findRooms, saveLevel } = await import("@babylon-portals/core");
  const { unitsPerMetre, maxDoorWidth, minRoomArea, roomShapes } = flags;
  const isRoomShape = roomShapes === undefined ? undefined : shapeChooser(manager, roomShapes);
  manager.clearBakedOccluders();
  await removePvs(manager);
  const found = await findRooms(manager, {
    unitsPerMetre,
    maxDoorWidth,
    minRoomArea,
    isRoomShape,
    bakeOccluders: flags.occluders,
    ...progress.of("Finding rooms"),
  });
  await writeLevel(flags.out, saveLevel(manager, level.bytes), level);
  const scale = describeScale(found.unitsPerMetre, unitsPerMetre !== undefined);
  if (flags.report !== undefined) {
    progress.show("Drawing the plans");
    const { roomsPage } = await import("../report/rooms-page.js");
    await writeAtomically(flags.report, roomsPage(path.basename(file), manager, found, scale));
  }

  const diagnostics = describeDiagnostics(manager, level);
  // The last line holds the totals.
  const unlisted = Math.max(diagnostics.lines.length - 1 - LISTED_DIAGNOSTICS, 0);
  return {
    hasFaults: diagnostics.hasFaults,
    data: { out: flags.out, report: flags.report ?? null, ...dataOf(found), ...diagnostics.data },
    lines: [
      ...(unlisted > 0 ? [`${counted(unlisted, "more diagnostic")}: check lists them all.`] : []),
      ...diagnostics.lines.slice(unlisted),
      found.message,
      scale,
      ...describeRooms(found),
      ...describeOccluders(found.occluders),
      `Wrote ${flags.out}${flags.report === undefined ? "" : ` and ${flags.report}`}.`,
    ],
  };
}

/** Chooses the meshes of each node whose name fits the pattern, and those below it. */
function shapeChooser({ scene }: RoomManager, pattern: string): (mesh: Node) => boolean {
  const literals = pattern
    .normalize()
    .split(/\*+/)
    .map((literal) => literal.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
  const expression = new RegExp(`^${literals.join(".*")}$`, "is");
  // The node at the top is the loader's, and not of the file.
  const isChosen = ({ name, parent }: Node): boolean =>
    parent !== null && (expression.test(name.normalize()) || isChosen(parent));
  if (!scene.meshes.some((mesh) => mesh.getTotalVertices() > 0 && isChosen(mesh)))
    throw new Error(
      `--room-shapes "${pattern}" matches no node with a mesh. It must match a whole name, and * stands for any text.`,
    );
  return isChosen;
}

function dataOf({ message, unitsPerMetre, rooms, portals, occluders }: FindRoomsReport): object {
  return {
    message,
    unitsPerMetre,
    rooms: rooms.map(({ room, storey, floorArea, isClosed, gaps }) => ({
      name: room.name,
      node: room.node.name,
      storey,
      floorArea,
      isClosed,
      gaps: gaps.map(({ minimum, maximum, room: behind }) => ({
        minimum: minimum.asArray(),
        maximum: maximum.asArray(),
        room: behind?.node.name ?? null,
      })),
    })),
    portals: portals.map((portal) => ({
      node: portal.node.name,
      from: portal.room?.node.name ?? null,
      to: portal.linkedRoom?.node.name ?? null,
      corners: portal.getWorldPoints().map((corner) => corner.asArray()),
    })),
    occluders,
  };
}
