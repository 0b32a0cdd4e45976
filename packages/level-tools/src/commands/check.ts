import type { Diagnostic, Portal, Room, RoomManager } from "@babylon-portals/core";
import { findUnreadSettings } from "@babylon-portals/core/gltf";
import { readLevelFile, type LevelFile } from "../files/level-file.js";
import { openLevel } from "../scene/open-level.js";
import { counted, type Progress, type Result } from "../terminal.js";

export async function check(file: string, progress: Progress): Promise<Result> {
  const level = await readLevelFile(file);
  return describeLevel(await openLevel(level, progress), level);
}

/** The room graph and the diagnostics. */
export function describeLevel(manager: RoomManager, level: LevelFile): Result {
  const { rooms, portals } = manager;
  const neighbours = new Map<Room | null, string[]>(rooms.map((room) => [room, []]));
  const nameOf = (room: Room | null, { active }: Portal): string =>
    `${room?.node.name ?? "nowhere"}${active ? "" : " (closed)"}`;
  for (const portal of portals) {
    neighbours.get(portal.room)?.push(nameOf(portal.linkedRoom, portal));
    if (portal.twoWay) neighbours.get(portal.linkedRoom)?.push(nameOf(portal.room, portal));
  }
  const diagnostics = describeDiagnostics(manager, level);
  return {
    hasFaults: diagnostics.hasFaults,
    data: {
      rooms: rooms.map((room) => ({
        name: room.name,
        node: room.node.name,
        priority: room.priority,
        meshes: room.getMeshes().length,
      })),
      portals: portals.map(({ node, room, linkedRoom, active, twoWay }) => ({
        node: node.name,
        from: room?.node.name ?? null,
        to: linkedRoom?.node.name ?? null,
        active,
        twoWay,
      })),
      ...diagnostics.data,
    },
    lines: [
      ...rooms.map(
        (room) => `${room.node.name} → ${[...new Set(neighbours.get(room))].join(", ") || "no room"}`,
      ),
      `${counted(rooms.length, "room")}, ${counted(portals.length, "portal")}, ${counted(manager.occluders.length, "placed occluder")}`,
      "",
      ...diagnostics.lines,
    ],
  };
}

export function describeDiagnostics(manager: RoomManager, { json }: LevelFile): Result {
  const unread = findUnreadSettings(json).map((message): Diagnostic => ({
    severity: "warning",
    code: "near-miss",
    message,
    node: null,
  }));
  const all = [...manager.diagnostics, ...unread];
  const diagnostics = ["error", "warning", "info"].flatMap((wanted) =>
    all.filter(({ severity }) => severity === wanted),
  );
  const countOf = (wanted: string): number =>
    diagnostics.filter(({ severity }) => severity === wanted).length;
  return {
    hasFaults: countOf("error") > 0,
    data: { diagnostics: diagnostics.map((each) => ({ ...each, node: each.node?.name ?? null })) },
    lines: [
      // The worst come last, where a terminal leaves them in view.
      ...diagnostics.toReversed().map(({ severity, code, message }) => `${severity} ${code}: ${message}`),
      `${counted(countOf("error"), "error")}, ${counted(countOf("warning"), "warning")}, ${counted(countOf("info"), "note")}`,
    ],
  };
}
