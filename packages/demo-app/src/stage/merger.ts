import { mergeRoomsAsync, type Merge, type RoomManager } from "@babylon-portals/core";

/** Merges a level's rooms while the page goes on drawing, and takes that back. */
export class Merger {
  private merge: Merge | null = null;
  private wish: AbortController | null = null;

  constructor(private readonly manager: RoomManager) {}

  get isOn(): boolean {
    return this.wish !== null;
  }

  async switch(on: boolean): Promise<void> {
    this.wish?.abort();
    this.merge?.undo();
    this.merge = this.wish = null;
    if (!on) return;
    const { signal } = (this.wish = new AbortController());
    try {
      this.merge = await mergeRoomsAsync(this.manager, { signal });
    } catch (error) {
      if (signal.aborted) return;
      this.wish = null;
      throw error;
    }
  }
}
