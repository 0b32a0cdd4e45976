import type { FrameGraphTask } from "@babylonjs/core/FrameGraph/frameGraphTask.js";
import type { FrameGraphCullObjectsTask } from "@babylonjs/core/FrameGraph/Tasks/Misc/cullObjectsTask.js";
import type { FrameGraphObjectRendererTask } from "@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { RoomCuller } from "../../manager/room-culler.js";
import type { CandidateList } from "../../render/candidate-list.js";
import { RenderListHook } from "../../render/render-list-hook.js";

/** Under a frame graph, candidates do not decide what is drawn, so each task that draws objects is hooked by itself. */
export class FrameGraphHook {
  /** The tasks that are hooked, and the way to undo that. */
  private readonly hooks = new Map<FrameGraphTask, () => void>();
  /** Between frames Babylon calls the hooks to see whether shaders are ready, and must then be shown every mesh. */
  private isInFrame = false;
  /** The last task of this frame that was culled, if it drew its whole list. */
  private lastCulled: FrameGraphObjectRendererTask | null = null;

  constructor(private readonly manager: RoomCuller) {}

  /** Hooks the tasks that are new since the last frame. */
  beginFrame(): void {
    const { scene } = this.manager;
    this.isInFrame = true;
    const tasks = scene.frameGraph?.tasks;
    let hooked = 0;
    for (let i = 0; tasks && i < tasks.length; i++) {
      const task = tasks[i];
      if (!drawsObjects(task)) continue;
      if (!this.hooks.has(task)) this.hook(task);
      RenderListHook.of(scene, task.objectRenderer).reclaim();
      hooked++;
    }
    if (hooked === this.hooks.size) return;
    for (const [task, leave] of this.hooks) {
      if (tasks?.includes(task)) continue;
      leave();
      this.hooks.delete(task);
    }
  }

  endFrame(): void {
    this.isInFrame = false;
    this.lastCulled = null;
  }

  dispose(): void {
    for (const leave of this.hooks.values()) leave();
    this.hooks.clear();
  }

  private hook(task: FrameGraphObjectRendererTask): void {
    const { manager } = this;
    const list = RenderListHook.of(manager.scene, task.objectRenderer);
    const select = (chosen: readonly AbstractMesh[] | null): CandidateList | null => {
      if (!this.isInFrame) return null;
      const meshes = this.meshesOf(task);
      // A pass of a few chosen meshes has no walls to hide them.
      if (meshes && meshes.length * 2 <= manager.scene.meshes.length) return null;
      if (!this.isHiddenByWalls(task)) return manager._culler!.skipCulling();
      const drawn = chosen ?? meshes;
      this.lastCulled = list.isListedLate ? null : task;
      return manager._cull(drawn, list.isListedLate ? drawn?.length : undefined);
    };
    this.hooks.set(task, list.join({ select }));
  }

  /** Whether a task tests against the depths of the walls: those that it draws, or those that it takes from the task before it. */
  private isHiddenByWalls(task: FrameGraphObjectRendererTask & { reverseCulling?: boolean }): boolean {
    const last = this.lastCulled;
    return (
      task.depthTest &&
      task.depthTexture !== undefined &&
      !task.reverseCulling &&
      // Otherwise Babylon changes the projection after it has asked for the list.
      task.objectRenderer.options.doNotChangeAspectRatio &&
      ((task.depthWrite && task.renderMeshes && task.renderOpaqueMeshes) ||
        (last?.outputDepthTexture === task.depthTexture &&
          last.camera === task.camera &&
          last.objectList === task.objectList))
    );
  }

  /** The list before any filter by the frustum of the task's own camera, which leaves out no wall that is in view. */
  private meshesOf(task: FrameGraphObjectRendererTask): readonly AbstractMesh[] | null {
    const tasks = this.manager.scene.frameGraph?.tasks;
    for (let i = 0; tasks && i < tasks.length; i++) {
      const filter = tasks[i] as FrameGraphCullObjectsTask;
      if (
        filter.outputObjectList === task.objectList &&
        filter.camera === task.camera &&
        filter.getClassName() === "FrameGraphCullObjectsTask"
      )
        return filter.objectList.meshes;
    }
    return task.objectRenderer.renderList;
  }
}

function drawsObjects(task: FrameGraphTask): task is FrameGraphObjectRendererTask {
  return "objectRenderer" in task && "depthTest" in task && "camera" in task;
}
