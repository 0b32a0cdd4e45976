import type { BakeReport } from "@babylon-portals/core";
import { getSettings, prepareOccluderBake } from "@babylon-portals/core/edit";
import type { EditContext } from "./edit-context.js";
import { LongTask } from "./long-task.js";

/** Bakes and clears a level's occluders, each as one step of its history. */
export class Baking {
  /** For the next bake. */
  minFaceSize = 0.25;
  readonly task = new LongTask("A bake");

  constructor(private readonly context: EditContext) {}

  /** Null if it was cancelled, and then nothing has changed. */
  bake(): Promise<BakeReport | null> {
    const { context, minFaceSize } = this;
    return this.task.run(async (progress) => {
      const { settings, ...report } = await prepareOccluderBake(context.manager, {
        minFaceSize,
        ...progress,
      });
      progress.signal.throwIfAborted();
      context.history.record("Bake occluders", () => {
        for (const [node, occluders] of settings) context.set(node, "baked", { occluders });
      });
      return report;
    });
  }

  clear(): void {
    const { context } = this;
    const { transformNodes, meshes } = context.manager.scene;
    context.history.record("Clear baked occluders", () => {
      for (const node of [...transformNodes, ...meshes]) {
        if (getSettings(node, "baked").occluders !== null) context.set(node, "baked", { occluders: null });
      }
    });
  }
}
