import type { BakeReport } from "@babylon-portals/core";
import { getSettings, prepareOccluderBake } from "@babylon-portals/core/edit";
import type { LevelEditor } from "./level-editor.js";
import { LongTask } from "./long-task.js";

/** Bakes and clears a level's occluders, each as one step of its history. */
export class Baking {
  /** For the next bake. */
  minFaceSize = 0.25;
  readonly task = new LongTask("A bake");

  constructor(private readonly editor: LevelEditor) {}

  /** Null if it was cancelled, and then nothing has changed. */
  bake(): Promise<BakeReport | null> {
    const { editor, minFaceSize } = this;
    return this.task.run(async (progress) => {
      const { settings, ...report } = await prepareOccluderBake(editor.manager, { minFaceSize, ...progress });
      progress.signal.throwIfAborted();
      editor.history.record("Bake occluders", () => {
        for (const [node, occluders] of settings) editor.set(node, "baked", { occluders });
      });
      return report;
    });
  }

  clear(): void {
    const { editor } = this;
    const { transformNodes, meshes } = editor.manager.scene;
    editor.history.record("Clear baked occluders", () => {
      for (const node of [...transformNodes, ...meshes]) {
        if (getSettings(node, "baked").occluders !== null) editor.set(node, "baked", { occluders: null });
      }
    });
  }
}
