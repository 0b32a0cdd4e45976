import type { FrameGraphTask } from "@babylonjs/core/FrameGraph/frameGraphTask.js";
import type { FrameGraphCullObjectsTask } from "@babylonjs/core/FrameGraph/Tasks/Misc/cullObjectsTask.js";
import type { FrameGraphObjectRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { CandidateList } from "./candidate-list.js";
import { RenderListHook } from "./render-list-hook.js";

/** Under a frame graph, candidates do not decide what is drawn, so each task that draws objects is hooked by itself. */
export class FrameGraphHook {
  private readonly hooks = new Map<FrameGraphTask, RenderListHook>();

  /** `cull` works from the pass being rendered, and gives null to leave it alone. */
  constructor(
    private readonly scene: Scene,
    private readonly cull: () => CandidateList | null,
  ) {}

  /** Hooks the tasks that are new since the last frame. */
  update(): void {
    const tasks = this.scene.frameGraph?.tasks;
    let hooked = 0;
    for (let i = 0; tasks && i < tasks.length; i++) {
      const task = tasks[i];
      if (!drawsObjects(task)) continue;
      if (!this.hooks.has(task)) this.hook(task);
      this.hooks.get(task)!.reclaim();
      hooked++;
    }
    if (hooked === this.hooks.size) return;
    for (const [task, hook] of this.hooks) {
      if (tasks?.includes(task)) continue;
      hook.dispose();
      this.hooks.delete(task);
    }
  }

  dispose(): void {
    for (const hook of this.hooks.values()) hook.dispose();
    this.hooks.clear();
  }

  private hook(task: FrameGraphObjectRendererTask): void {
    const select = (): CandidateList | null =>
      task.depthTest && this.drawsTheWalls(task) ? this.cull() : null;
    this.hooks.set(task, new RenderListHook(this.scene, task.objectRenderer, select));
  }

  /** A pass of a few chosen meshes has no walls to hide them. */
  private drawsTheWalls({ objectList }: FrameGraphObjectRendererTask): boolean {
    const { tasks } = this.scene.frameGraph!;
    let meshes: readonly AbstractMesh[] | null = objectList.meshes;
    for (let i = 0; i < tasks.length; i++) {
      const filter = tasks[i] as FrameGraphCullObjectsTask;
      if (filter.outputObjectList === objectList) meshes = filter.objectList.meshes;
    }
    return !meshes || meshes.length * 2 > this.scene.meshes.length;
  }
}

function drawsObjects(task: FrameGraphTask): task is FrameGraphObjectRendererTask {
  return "objectRenderer" in task && "depthTest" in task && "camera" in task;
}
