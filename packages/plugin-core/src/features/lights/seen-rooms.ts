import type { Room } from "../../rooms/room.js";
import { grown } from "../../util/int-list.js";
import type { HandleList } from "../../world/model/handle-list.js";

/** The rooms that any pass of this frame has seen into so far. */
export class SeenRooms {
  private seenAt = new Int32Array(0);
  private frame = 1;

  beginFrame(): void {
    this.frame = (this.frame % 0x3fffffff) + 1;
  }

  add({ data, length }: HandleList): void {
    for (let i = 0; i < length; i++) {
      this.seenAt = grown(this.seenAt, data[i] + 1);
      this.seenAt[data[i]] = this.frame;
    }
  }

  has({ _handle }: Room): boolean {
    return _handle < this.seenAt.length && this.seenAt[_handle] === this.frame;
  }
}
