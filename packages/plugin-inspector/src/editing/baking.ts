import type { BakeReport } from "@babylon-portals/core";
import { getSettings, prepareOccluderBake } from "@babylon-portals/core/edit";
import type { LevelEditor } from "./level-editor.js";

/** Bakes and clears a level's occluders, each as one step of its history. */
export class Baking {
  /** For the next bake. */
  minFaceSize = 0.25;
  /** From 0 to 1; null unless a bake is running. */
  progress: number | null = null;

  private running: AbortController | null = null;

  constructor(private readonly editor: LevelEditor) {}

  /** Null if it was cancelled, and then nothing has changed. */
  async bake(): Promise<BakeReport | null> {
    if (this.running) throw new Error("Occluders are being baked already.");
    const { editor, minFaceSize } = this;
    const { signal } = (this.running = new AbortController());
    this.progress = 0;
    try {
      const onProgress = (fraction: number): void => void (this.progress = fraction);
      const { settings, ...report } = await prepareOccluderBake(editor.manager, {
        minFaceSize,
        signal,
        onProgress,
      });
      signal.throwIfAborted();
      editor.history.record("Bake occluders", () => {
        for (const [node, occluders] of settings) editor.set(node, "baked", { occluders });
      });
      return report;
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    } finally {
      this.running = this.progress = null;
    }
  }

  cancel(): void {
    this.running?.abort();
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
