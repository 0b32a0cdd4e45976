import type { BakeReport, RoomManager } from "@babylon-portals/core";
import type { ShareWork } from "@babylon-portals/core/audit";
import { compressionOfLevel } from "../editing/compression.js";
import { describeLeftAlone } from "../editing/left-alone.js";
import { readLevelFile } from "../files/level-file.js";
import { checkLevelOutput, writeLevel, type OutputFlags } from "../files/output.js";
import { mergeLevel, storeMerged, type MergeReport } from "../merge/merge-level.js";
import { openLevel } from "../scene/open-level.js";
import { splitLevel, type SplitReport } from "../split/split-level.js";
import { counted, type Progress, type Result } from "../terminal.js";
import { shareAmongThreads, type ThreadFlags } from "../threads/share.js";
import { describeDiagnostics } from "./check.js";

export interface BakeFlags extends OutputFlags, ThreadFlags {
  readonly merge?: boolean;
  readonly split?: boolean;
  readonly pieceSize?: number;
  readonly pvs: boolean;
  readonly occluders: boolean;
  readonly minFaceSize: number;
}

export async function bake(file: string, flags: BakeFlags, progress: Progress): Promise<Result> {
  const given = await readLevelFile(file);
  await checkLevelOutput(flags, given);
  // Occluders are baked from the merged and split file, as a game will load it.
  const { level: whole, merge } = flags.merge
    ? await mergeLevel(given, progress)
    : { level: given, merge: null };
  const { level: cut, split } = flags.split
    ? await splitLevel(whole, flags.pieceSize, progress)
    : { level: whole, split: null };
  const compression = merge && compressionOfLevel(given.json);
  const level = merge ? await storeMerged(cut, merge, compression) : cut;
  const manager = await openLevel(level, progress);
  const { minFaceSize } = flags;
  manager.clearBakedOccluders();
  const occluders = flags.occluders
    ? await manager.bakeOccluders({ minFaceSize, ...progress.of("Baking occluders") })
    : null;
  if (split?.pieces && occluders?.faceCount) await keepOccludersOn(manager);
  const share = shareAmongThreads(level, { kind: "pvs" }, flags, progress.of("Baking the PVS"));
  const pvs = await bakePvs(manager, flags.pvs, share);
  const { saveLevel } = await import("@babylon-portals/core");
  await writeLevel(flags.out, saveLevel(manager, level.bytes), given);

  const diagnostics = describeDiagnostics(manager, given);
  return {
    hasFaults: diagnostics.hasFaults,
    data: {
      out: flags.out,
      draws: merge?.draws ?? null,
      leftAlone: merge?.leftAlone ?? [],
      split,
      occluders,
      pvs,
      ...diagnostics.data,
    },
    lines: [
      ...diagnostics.lines,
      ...(merge ? describeMerge(merge, compression) : []),
      ...(split ? describeSplit(split) : []),
      ...describeOccluders(occluders),
      ...(pvs ? [`Baked the PVS of ${counted(pvs.rooms, "room")}.`] : []),
      `Wrote ${flags.out}.`,
    ],
  };
}

function describeMerge({ draws, leftAlone }: MergeReport, compression: string | null): string[] {
  const stored = compression && draws.after > 0 ? `, compressed with ${compression} as the level is` : "";
  return [
    `Merged ${counted(draws.before, "draw call")} into ${draws.after}${stored}.`,
    ...leftAlone.map(describeLeftAlone),
  ];
}

/** Paused occluders would leave a cut level with more draw calls than it had. A choice that the level has made stays. */
async function keepOccludersOn(manager: RoomManager): Promise<void> {
  const { captureSettings, setSettings } = await import("@babylon-portals/core/edit");
  const node = manager.optionsNode!;
  if (captureSettings(node).occlusion_back_off === undefined)
    setSettings(manager, node, "manager", { occlusionBackOff: false });
}

export function describeOccluders(report: BakeReport | null): string[] {
  if (!report) return [];
  return [
    `Baked ${counted(report.faceCount, "occluding face")} from ${counted(report.meshCount, "mesh", "meshes")}.`,
  ];
}

function describeSplit({ primitives, pieces, skipped }: SplitReport): string[] {
  return [`Split ${counted(primitives, "primitive")} into ${pieces}.`, ...skipped.map(describeLeftAlone)];
}

export async function removePvs(manager: RoomManager): Promise<void> {
  const { setSettings } = await import("@babylon-portals/core/edit");
  for (const node of manager.scene.rootNodes.flatMap((root) => root.getChildren()))
    setSettings(manager, node, "baked", { pvs: null });
}

/** Always removes the PVS that the level had, as it may be stale. */
async function bakePvs(
  manager: RoomManager,
  isWanted: boolean,
  share: ShareWork,
): Promise<{ rooms: number; bytes: number } | null> {
  const { setSettings } = await import("@babylon-portals/core/edit");
  const { rooms, pvs } = manager;
  await removePvs(manager);
  if (!isWanted || rooms.length === 0) return null;
  const { buildSharedPvs } = await import("@babylon-portals/core");
  await buildSharedPvs(manager, share);
  const bytes = pvs.serialize();
  setSettings(manager, manager.optionsNode!, "baked", { pvs: Buffer.from(bytes).toString("base64") });
  return { rooms: rooms.length, bytes: bytes.length };
}
