import type { Level } from "../../conversion/level.js";
import { LevelPvs } from "../../render/level-pvs.js";
import type { RoomGraph } from "../../rooms/room-graph.js";
import type { Room } from "../../rooms/room.js";
import { runInSlices, type ProgressOptions } from "../../util/slices.js";
import type { WorldPvs } from "../../world/pvs/world-pvs.js";

/** How long the PVS is worked on between looks at the progress. */
const STEP_MS = 4;

/**
 * The potentially visible sets: for each room, those that a straight line through portals can reach from
 * anywhere in it, with every portal open. A query works out the set that it needs, if that is not there yet.
 */
export class Pvs {
  /** @internal */
  constructor(private readonly levelNow: () => Level | null) {}

  /** The rooms that may be seen from a room, itself included. */
  getVisibleFrom(room: Room): Room[] {
    const { sets, graph } = this.current(room);
    return sets.get(room._handle).map((handle) => graph.roomByHandle(handle));
  }

  /** Those, and every room one portal away from them. */
  getSecondaryFrom(room: Room): Room[] {
    const { sets, graph } = this.current(room);
    return sets.getSecondary(room._handle).map((handle) => graph.roomByHandle(handle));
  }

  /** Whether any of one room may be seen from anywhere in another. */
  canSee(from: Room, to: Room): boolean {
    return this.getVisibleFrom(from).includes(to);
  }

  /** Works out the sets of all rooms, a few milliseconds at a time. */
  async buildAsync(options: ProgressOptions = {}): Promise<void> {
    options.signal?.throwIfAborted();
    const { length } = this.roomsWithoutSets();
    options.onProgress?.(this.shareDone(length));
    if (length > 0) await runInSlices(this.buildSteps(), options);
  }

  /** The sets of all rooms as a versioned buffer. It blocks until they are all there, so call `buildAsync` first. */
  serialize(): Uint8Array {
    return this.current().sets.serialize();
  }

  /** Takes the sets from a buffer. It throws, and changes nothing, if they were made for other rooms or portals. */
  load(bytes: Uint8Array | ArrayBuffer): void {
    this.current().sets.load(ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes));
  }

  private *buildSteps(): Generator<number, void> {
    for (let data = this.roomsWithoutSets(); data.length > 0; data = this.roomsWithoutSets()) {
      this.current().sets.prepare({ data, length: data.length }, STEP_MS);
      yield this.shareDone(data.length);
    }
  }

  private roomsWithoutSets(): Int32Array {
    const { sets, graph } = this.current();
    return Int32Array.from(graph.listed.rooms, (room) => room._handle).filter((room) => !sets.has(room));
  }

  private shareDone(missingCount: number): number {
    return 1 - missingCount / (this.current().graph.rooms.size || 1);
  }

  private current(room?: Room): { sets: WorldPvs; graph: RoomGraph } {
    const level = this.levelNow();
    if (!level) throw new Error("There is no PVS until a level has been converted.");
    if (room && level.graph.rooms.get(room.node) !== room)
      throw new Error(`"${room.node.name}" is no room of this level.`);
    return { sets: LevelPvs.of(level).sets, graph: level.graph };
  }
}
