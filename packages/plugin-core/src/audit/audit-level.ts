import type { Level } from "../conversion/level.js";
import { levelOf } from "../manager/room-culler.js";
import type { RoomManager } from "../room-manager.js";
import type { Room } from "../rooms/room.js";
import { runInSlices, scaled, type ProgressOptions } from "../util/slices.js";
import { checkRange } from "../world/model/descriptions.js";
import type { AuditReport, RoomScore } from "./report.js";
import { gatherSolids } from "./solids.js";
import { Survey } from "./survey.js";
import { seededRandom, viewpointsIn } from "./viewpoints.js";

export interface AuditOptions extends ProgressOptions {
  /** The same seed looks from the same places. Default: 1. */
  readonly seed?: number;
  /** From 1 to 10,000. Default: 1,500 shared among the rooms, but from 2 to 64 for each. */
  readonly viewpointsPerRoom?: number;
  /** In pixels, up to 1,920. Default: 0, no pictures. */
  readonly pictureWidth?: number;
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
  return runInSlices(auditSteps(manager, level, rooms, options), options, () => {
    if (level.isDisposed || rooms.some((room) => room._handle < 0))
      throw new Error("The level was cleared, or lost a room, while it was being audited.");
  });
}

function* auditSteps(
  manager: RoomManager,
  level: Level,
  rooms: readonly Room[],
  options: AuditOptions,
): Generator<number, AuditReport> {
  const usual = rooms.length > 0 ? Math.min(Math.max(Math.round(1500 / rooms.length), 2), 64) : 256;
  const { seed = 1, viewpointsPerRoom = usual, pictureWidth = 0 } = options;
  const solids = yield* scaled(gatherSolids(level), 0, 0.05);
  const survey = new Survey(manager, level, solids);
  const places = rooms.length > 0 ? rooms : [null];
  const scores: RoomScore[] = [];
  const skippedRooms: Room[] = [];
  let viewpointCount = 0;
  for (const [index, room] of places.entries()) {
    const random = seededRandom(seed + index * 7919);
    const totals = { views: 0, drawn: 0, visible: 0 };
    for (const viewpoint of viewpointsIn(manager, solids, room, viewpointsPerRoom, random)) {
      survey.lookAround(viewpoint, random, totals);
      viewpointCount++;
      yield 0.05 + (0.9 * (index + totals.views / 6 / viewpointsPerRoom)) / places.length;
    }
    const { views, drawn, visible } = totals;
    if (room && views > 0) scores.push({ room, drawn: drawn / views, visible: visible / views });
    else if (room) skippedRooms.push(room);
  }
  const finishing = survey.leaks.finish(Math.round(pictureWidth), level.scene.useRightHandedSystem);
  scores.sort((a, b) => b.drawn - b.visible - (a.drawn - a.visible));
  const leaks = yield* scaled(finishing, 0.95, 1);
  return { leaks, borrowedMeshes: survey.borrowed.finish(), rooms: scores, skippedRooms, viewpointCount };
}
