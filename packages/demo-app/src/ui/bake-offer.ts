import type { RoomManager } from "@babylon-portals/core";
import { counted, find } from "./dom.js";
import { showFailure } from "./notices.js";

const OFFER = "This file has no rooms. Its own walls and ground can still hide what is behind them.";
const NOTHING_FIT = "Nothing here can occlude: that takes a static, opaque mesh with faces of some size.";

/** Offers to bake occluders for a level that has no rooms, and shows how the bake goes. */
export class BakeOffer {
  private readonly progress = find<HTMLProgressElement>("#bake progress");
  private manager: RoomManager | null = null;
  private running: AbortController | null = null;

  constructor(private readonly onBaked: () => void) {
    find("#start-bake").addEventListener("click", () => this.manager && void this.bake(this.manager));
    find("#cancel-bake").addEventListener("click", () => this.cancel());
  }

  show(manager: RoomManager): void {
    this.cancel();
    this.manager = manager;
    find("#bake").hidden = manager.rooms.length > 0 || manager.bakedOccluderCount > 0;
  }

  /** Stops any bake, and makes the offer afresh. */
  cancel(): void {
    this.running?.abort();
    this.running = null;
    this.say("offered", OFFER);
  }

  private async bake(manager: RoomManager): Promise<void> {
    const { signal } = (this.running = new AbortController());
    this.progress.value = 0;
    this.say("running", "Baking occluders");
    try {
      const { meshCount, faceCount } = await manager.bakeOccluders({
        signal,
        onProgress: (fraction) => (this.progress.value = fraction),
      });
      const made = `Baked ${counted(faceCount, "face")} from ${counted(meshCount, "mesh", "meshes")}.`;
      this.say("done", meshCount > 0 ? `${made} Edit the level to save them.` : NOTHING_FIT);
      this.onBaked();
    } catch (error) {
      if (signal.aborted) return;
      this.cancel();
      showFailure("Could not bake occluders.", error);
    }
  }

  private say(state: "offered" | "running" | "done", text: string): void {
    find("#bake p").textContent = text;
    find("#start-bake").hidden = state !== "offered";
    find("#cancel-bake").hidden = this.progress.hidden = state !== "running";
  }
}
