import { proofOf, type Room, type RoomManager, type RoomProof } from "@babylon-portals/core";
import { isFound } from "./room-space.js";

/** Which found rooms are proven closed. Proving a large level takes seconds, so it is done a few rooms at a time. */
export class Proofs {
  /** Goes up whenever a room is first proven, or turns out otherwise than before. */
  version = 0;
  private readonly known = new WeakMap<Room, RoomProof>();
  private waiting: Room[] = [];
  private revision = NaN;

  constructor(private readonly manager: RoomManager) {}

  /** Whether it is still to be proven for the first time. */
  isAwaited(room: Room): boolean {
    return !this.known.has(room) && hasProof(room);
  }

  /** As it was last proven; undefined if it has not been yet, or has no cells. */
  of(room: Room): RoomProof | undefined {
    return this.known.get(room);
  }

  /** Proves one room now. Undefined if it has no cells. */
  prove(room: Room): RoomProof | undefined {
    const before = this.known.get(room);
    const proof = hasProof(room) ? proofOf(room) : undefined;
    if (proof) this.known.set(room, proof);
    else this.known.delete(room);
    if (proof?.gaps.length !== before?.gaps.length) this.version++;
    return proof;
  }

  /** Goes on for about this long. */
  work(milliseconds: number): void {
    const { manager } = this;
    // A round is finished first, or a game that changes the level all the time would keep the last rooms waiting.
    if (this.waiting.length === 0 && this.revision !== manager.revision) {
      this.revision = manager.revision;
      this.waiting = manager.rooms.filter((room) => isFound(room) || this.known.has(room)).reverse();
    }
    const deadline = performance.now() + milliseconds;
    while (this.waiting.length > 0 && performance.now() < deadline) this.prove(this.waiting.pop()!);
  }
}

/** A room that is gone, or whose cells give it no shape, has no hull. */
function hasProof(room: Room): boolean {
  return isFound(room) && room.getHull() !== null;
}
