import type { Level } from "../../conversion/level.js";
import { LevelPvs } from "../../render/level-pvs.js";
import type { Room } from "../../rooms/room.js";
import { IntList } from "../../util/int-list.js";
import type { CullResult } from "../../world/cull/culler.js";
import type { WorldPvs } from "../../world/pvs/world-pvs.js";

/** The rooms in play: all that could be seen from anywhere in a room that holds a camera. */
export class PlayArea {
  rooms: ReadonlySet<Room> = new Set();

  /** Over the views of this frame. */
  private readonly starts = new IntList();
  private readonly seen = new IntList();
  private isAnyOutside = false;
  /** What `rooms` was worked out from. */
  private readonly lastStarts = new IntList();
  private lastRevision = -1;

  addView({ startRooms, rooms }: CullResult): void {
    for (let i = 0; i < startRooms.length; i++) this.starts.push(startRooms.data[i]);
    for (let i = 0; i < rooms.length; i++) this.seen.push(rooms.data[i]);
    this.isAnyOutside ||= startRooms.length === 0;
  }

  get hasViews(): boolean {
    return this.starts.length > 0 || this.isAnyOutside;
  }

  discardViews(): void {
    this.starts.length = this.seen.length = 0;
    this.isAnyOutside = false;
  }

  clear(): void {
    this.discardViews();
    this.rooms = new Set();
    this.lastRevision = -1;
  }

  /** Takes in the views of a frame; true if the rooms may have changed. */
  update(level: Level): boolean {
    const { starts, lastStarts } = this;
    const pvs = LevelPvs.of(level);
    const isSettled = pvs.prepare(starts) && !this.isAnyOutside;
    const revision = pvs.sets.revision + level.graph.version + level.settingsRevision;
    let isSame = revision === this.lastRevision && starts.length === lastStarts.length;
    for (let i = 0; isSame && i < starts.length; i++) isSame = starts.data[i] === lastStarts.data[i];
    for (let i = 0; isSame && i < this.seen.length; i++)
      isSame = this.rooms.has(level.graph.roomByHandle(this.seen.data[i]));
    if (!isSame) this.rebuild(level, pvs.sets, isSettled);
    this.lastRevision = revision;
    this.discardViews();
    return !isSame;
  }

  /** Until the sets are there, or while a camera is in no room, nothing leaves play and whatever is seen enters it. */
  private rebuild({ graph, settings }: Level, pvs: WorldPvs, isSettled: boolean): void {
    const starts = this.starts.toArray();
    const known = starts.filter((room) => pvs.has(room));
    const sets = known.flatMap((room) => (settings.useSecondaryPvs ? pvs.getSecondary(room) : pvs.get(room)));
    const kept = isSettled ? [] : [...this.rooms].filter((room) => room._handle >= 0);
    this.rooms = new Set([
      ...kept,
      ...[...sets, ...this.seen.toArray()].map((room) => graph.roomByHandle(room)),
    ]);
    this.lastStarts.length = 0;
    for (const room of starts) this.lastStarts.push(room);
  }
}
