import type { FrameGraphTask } from "@babylonjs/core/FrameGraph/frameGraphTask.js";
import type { FrameGraphCullObjectsTask } from "@babylonjs/core/FrameGraph/Tasks/Misc/cullObjectsTask.js";
import type { FrameGraphObjectRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { CandidateList } from "../../render/candidate-list.js";
import { RenderListHook } from "../../render/render-list-hook.js";

/** Under a frame graph, candidates do not decide what is drawn, so each task that draws objects is hooked by itself. */
export class FrameGraphHook {
  /** The tasks that are hooked, and the way to undo that. */
  private readonly hooks = new Map<FrameGraphTask, () => void>();

  /** `cull` works from the pass being rendered and the list that it draws, and gives null to leave it alone. */
  constructor(
    private readonly scene: Scene,
    private readonly cull: (list: readonly AbstractMesh[] | null, length?: number) => CandidateList | null,
  ) {}

  /** Hooks the tasks that are new since the last frame. */
  update(): void {
    const tasks = this.scene.frameGraph?.tasks;
    let hooked = 0;
    for (let i = 0; tasks && i < tasks.length; i++) {
      const task = tasks[i];
      if (!drawsObjects(task)) continue;
      if (!this.hooks.has(task)) this.hook(task);
      RenderListHook.of(this.scene, task.objectRenderer).reclaim();
      hooked++;
    }
    if (hooked === this.hooks.size) return;
    for (const [task, leave] of this.hooks) {
      if (tasks?.includes(task)) continue;
      leave();
      this.hooks.delete(task);
    }
  }

  dispose(): void {
    for (const leave of this.hooks.values()) leave();
    this.hooks.clear();
  }

  private hook(task: FrameGraphObjectRendererTask): void {
    const select = (chosen: readonly AbstractMesh[] | null): CandidateList | null => {
      const meshes = this.meshesOf(task);
      // A pass of a few chosen meshes has no walls to hide them.
      const isMost = !meshes || meshes.length * 2 > this.scene.meshes.length;
      return task.depthTest && isMost ? this.cull(chosen ?? meshes, chosen?.length) : null;
    };
    this.hooks.set(task, RenderListHook.of(this.scene, task.objectRenderer).join({ select }));
  }

  /** The list before any frustum filter, which leaves out no wall that is in view. */
  private meshesOf({ objectList }: FrameGraphObjectRendererTask): readonly AbstractMesh[] | null {
    const { tasks } = this.scene.frameGraph!;
    let meshes: readonly AbstractMesh[] | null = objectList.meshes;
    for (let i = 0; i < tasks.length; i++) {
      const filter = tasks[i] as FrameGraphCullObjectsTask;
      if (filter.outputObjectList === objectList) meshes = filter.objectList.meshes;
    }
    return meshes;
  }
}

function drawsObjects(task: FrameGraphTask): task is FrameGraphObjectRendererTask {
  return "objectRenderer" in task && "depthTest" in task && "camera" in task;
}
