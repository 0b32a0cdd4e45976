import { AXIS_DIRECTIONS } from "../geometry/vector.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";
import type { Room } from "../rooms/room.js";
import { checkShared, type ShareWork } from "../util/share-work.js";
import { runInSlices, runToEnd, scaled, type ProgressOptions } from "../util/slices.js";
import { checkRange } from "../world/model/descriptions.js";
import { BorrowedList } from "./borrowed.js";
import { FindingsPacker, type Findings } from "./findings.js";
import { LeakList } from "./leaks.js";
import type { AuditReport, Leak, RoomScore } from "./report.js";
import { gatherSolids } from "./solids.js";
import { Survey } from "./survey.js";
import { seededRandom } from "./viewpoints.js";

export interface AuditOptions extends ProgressOptions {
  /** The same seed looks from the same places. Default: 1. */
  readonly seed?: number;
  /** From 1 to 10,000. Default: 1,500 shared among the rooms, but from 2 to 64 for each. */
  readonly viewpointsPerRoom?: number;
  /** In pixels, up to 1,920. Default: 0, no pictures. */
  readonly pictureWidth?: number;
  /** Divides the rooms among threads, with the same report. Each room then holds its thread until it is done. Default: none. */
  readonly share?: ShareWork;
}

/**
 * Compares what is truly visible, by rays that know nothing of rooms, with what culling draws. It runs in slices, and
 * moves no camera. Meshes that move or are seen through are left out.
 *
 * @example
 * ```ts
 * for (const { message, pose } of (await auditLevel(manager)).leaks) console.log(message, pose);
 * ```
 */
export async function auditLevel(manager: RoomManager, options: AuditOptions = {}): Promise<AuditReport> {
  checkRange("seed", options.seed, 0, 2 ** 32);
  checkRange("viewpointsPerRoom", options.viewpointsPerRoom, 1, 10_000);
  checkRange("pictureWidth", options.pictureWidth, 0, 1920);
  const level = levelOf(manager);
  if (!level) throw new Error("There is no level to audit: call convert() first.");
  const rooms = [...manager.rooms];
  const usual = rooms.length > 0 ? Math.min(Math.max(Math.round(1500 / rooms.length), 2), 64) : 256;
  const { seed = 1, viewpointsPerRoom = usual, pictureWidth = 0, share, signal, onProgress } = options;
  const stage = <T>(steps: Generator<number, T>, from: number, to: number): Promise<T> => {
    const report = (done: number): void => onProgress?.(done < 1 ? from + done * (to - from) : to);
    return runInSlices(steps, { signal, onProgress: report }, () => {
      if (level.isDisposed || rooms.some((room) => room._handle < 0))
        throw new Error("The level was cleared, or lost a room, while it was being audited.");
    });
  };

  const solids = await stage(gatherSolids(level), 0, 0.05);
  const survey = new Survey(manager, level, solids);
  const placeCount = Math.max(rooms.length, 1);
  const surveyRoom = (index: number): Generator<number, Findings> =>
    survey.ofRoom(rooms.at(index) ?? null, viewpointsPerRoom, seededRandom(seed + index * 7919));
  let found: Findings[];
  if (share) {
    const packer = new FindingsPacker(manager, level);
    const packed = await share(placeCount, (index) => packer.pack(runToEnd(surveyRoom(index))));
    checkShared(packed, placeCount);
    found = packed.map((findings) => packer.unpack(findings));
  } else {
    found = await stage(oneByOne(placeCount, surveyRoom), 0.05, 0.95);
  }
  const leaks = new LeakList(solids, survey.check);
  const finishing = leaks.finish(Math.round(pictureWidth), level.scene.useRightHandedSystem);
  return stage(reportSteps(rooms, found, leaks, finishing), 0.95, 1);
}

function* oneByOne<T>(
  count: number,
  stepsOf: (index: number) => Generator<number, T>,
): Generator<number, T[]> {
  const results: T[] = [];
  for (let i = 0; i < count; i++) results.push(yield* scaled(stepsOf(i), i / count, (i + 1) / count));
  return results;
}

function* reportSteps(
  rooms: readonly Room[],
  found: readonly Findings[],
  leakList: LeakList,
  finishing: Generator<number, Leak[]>,
): Generator<number, AuditReport> {
  const borrowed = new BorrowedList();
  const scores: RoomScore[] = [];
  const skippedRooms: Room[] = [];
  let viewpointCount = 0;
  for (const [index, { views, drawn, visible, losses, borrowings }] of found.entries()) {
    for (const { sight, blame } of losses) leakList.add(sight, blame);
    for (const borrowing of borrowings) borrowed.merge(borrowing);
    viewpointCount += views / AXIS_DIRECTIONS.length;
    const room = rooms.at(index);
    if (room && views > 0) scores.push({ room, drawn: drawn / views, visible: visible / views });
    else if (room) skippedRooms.push(room);
    yield 0;
  }
  scores.sort((a, b) => b.drawn - b.visible - (a.drawn - a.visible));
  const leaks = yield* finishing;
  return { leaks, borrowedMeshes: borrowed.finish(), rooms: scores, skippedRooms, viewpointCount };
}
