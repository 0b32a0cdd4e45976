import type { Level } from "../../conversion/level.js";
import type { Room } from "../../rooms/room.js";
import type { ProgressOptions } from "../../util/slices.js";

const SLICE_MS = 8;

/**
 * The potentially visible sets: for each room, those that a straight line through portals can reach from
 * anywhere in it, with every portal open. A query works out the set that it needs, if that is not there yet.
 */
export class Pvs {
  /** @internal */
  constructor(private readonly levelNow: () => Level | null) {}

  /** The rooms that may be seen from a room, itself included. */
  getVisibleFrom(room: Room): Room[] {
    const { world, graph } = this.levelOf(room);
    return world.pvs.get(room._handle).map((handle) => graph.roomByHandle(handle));
  }

  /** Those, and every room one portal away from them. */
  getSecondaryFrom(room: Room): Room[] {
    const { world, graph } = this.levelOf(room);
    return world.pvs.getSecondary(room._handle).map((handle) => graph.roomByHandle(handle));
  }

  /** Whether any of one room may be seen from anywhere in another. */
  canSee(from: Room, to: Room): boolean {
    return this.getVisibleFrom(from).includes(to);
  }

  /** Works out the sets of all rooms, a few milliseconds at a time. */
  async buildAsync(options: ProgressOptions = {}): Promise<void> {
    const { onProgress, signal } = options;
    for (;;) {
      signal?.throwIfAborted();
      const { world, graph } = this.levelOf();
      const data = Int32Array.from(graph.listed.rooms, (room) => room._handle).filter(
        (room) => !world.pvs.has(room),
      );
      onProgress?.(1 - data.length / (graph.rooms.size || 1));
      if (data.length === 0) return;
      world.pvs.prepare({ data, length: data.length }, SLICE_MS);
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  /** The sets of all rooms as a versioned buffer. It blocks until they are all there, so call `buildAsync` first. */
  serialize(): Uint8Array {
    return this.levelOf().world.pvs.serialize();
  }

  /** Takes the sets from a buffer. It throws, and changes nothing, if they were made for other rooms or portals. */
  load(bytes: Uint8Array | ArrayBuffer): void {
    this.levelOf().world.pvs.load(ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes));
  }

  private levelOf(room?: Room): Level {
    const level = this.levelNow();
    if (!level) throw new Error("There is no PVS until a level has been converted.");
    if (room && level.graph.rooms.get(room.node) !== room)
      throw new Error(`"${room.node.name}" is no room of this level.`);
    return level;
  }
}
