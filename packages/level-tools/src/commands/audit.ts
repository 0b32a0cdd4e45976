import path from "node:path";
import type { AuditReport } from "@babylon-portals/core/audit";
import { pathsOf, readLevelFile } from "../files/level-file.js";
import { checkWritable, writeAtomically } from "../files/output.js";
import { describePose } from "../report/words.js";
import { openLevel } from "../scene/open-level.js";
import { counted, type Progress, type Result } from "../terminal.js";
import { shareAmongThreads, type ThreadFlags } from "../threads/share.js";
import { describeLevel } from "./check.js";

export interface AuditFlags extends ThreadFlags {
  readonly report?: string;
  readonly seed: number;
  readonly viewpoints?: number;
}

const PICTURE_WIDTH = 384;
const MOST_LISTED = 5;

export async function audit(file: string, flags: AuditFlags, progress: Progress): Promise<Result> {
  const level = await readLevelFile(file);
  if (flags.report) await checkWritable(flags.report, pathsOf(level));
  const manager = await openLevel(level, progress);
  const { auditLevel } = await import("@babylon-portals/core/audit");
  const sampling = { seed: flags.seed, viewpointsPerRoom: flags.viewpoints };
  progress.show("Auditing");
  const report = await auditLevel(manager, {
    ...sampling,
    share: shareAmongThreads(level, { kind: "audit", ...sampling }, flags, progress.of("Auditing")),
    pictureWidth: flags.report ? PICTURE_WIDTH : 0,
  });
  if (flags.report) {
    const { reportPage } = await import("../report/page.js");
    await writeAtomically(flags.report, reportPage(path.basename(file), manager, report));
  }
  const checked = describeLevel(manager, level);
  return {
    hasFaults: checked.hasFaults || report.leaks.length > 0,
    data: { ...checked.data, ...dataOf(report) },
    lines: [...checked.lines, "", ...linesOf(report)],
  };
}

function dataOf({ leaks, borrowedMeshes, rooms, skippedRooms, viewpointCount }: AuditReport): object {
  return {
    leaks: leaks.map(
      ({ cause, message, rooms, portal, occluder, mesh, meshCount, pose, faultPoint, meshPoint }) => ({
        cause,
        message,
        rooms: rooms.map(({ node }) => node.name),
        portal: portal?.node.name ?? null,
        occluder: occluder?.node.name ?? null,
        mesh: mesh.name,
        meshCount,
        pose: { position: pose.position.asArray(), target: pose.target.asArray(), fov: pose.fov },
        faultPoint: faultPoint.asArray(),
        meshPoint: meshPoint.asArray(),
      }),
    ),
    borrowedMeshes: borrowedMeshes.map(({ mesh, owner, seenIn, point }) => ({
      mesh: mesh.name,
      owner: owner.node.name,
      seenIn: seenIn.node.name,
      point: point.asArray(),
    })),
    roomScores: rooms.map(({ room, drawn, visible }) => ({ room: room.node.name, drawn, visible })),
    skippedRooms: skippedRooms.map(({ node }) => node.name),
    viewpointCount,
  };
}

function linesOf({ leaks, borrowedMeshes, rooms, skippedRooms, viewpointCount }: AuditReport): string[] {
  const list = (title: string, items: string[], most = MOST_LISTED): string[] =>
    items.length === 0
      ? []
      : [
          title,
          ...items.slice(0, most).map((item) => `  ${item}`),
          ...(items.length > most ? [`  and ${items.length - most} more`] : []),
        ];
  return [
    ...list(
      "Rooms that cull worst, in meshes for each view:",
      rooms
        .slice(0, MOST_LISTED)
        .map(
          ({ room, drawn, visible }) =>
            `${room.node.name}: ${drawn.toFixed(1)} drawn, ${visible.toFixed(1)} visible`,
        ),
    ),
    ...list(
      "Rooms with no free space to look from:",
      skippedRooms.map(({ node }) => node.name),
    ),
    ...list(
      "Meshes that show in another room by no portal, and are drawn there too:",
      borrowedMeshes.map(
        ({ mesh, owner, seenIn }) => `${mesh.name} of ${owner.node.name}, in ${seenIn.node.name}`,
      ),
      3 * MOST_LISTED,
    ),
    ...leaks.flatMap(({ cause, message, pose }) => [`leak ${cause}: ${message}`, `  ${describePose(pose)}`]),
    `${counted(leaks.length, "leak")} from ${counted(viewpointCount, "viewpoint")}`,
  ];
}
