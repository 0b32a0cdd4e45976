import { splitMeshes, type RoomManager, type Split } from "@babylon-portals/core";
import { LongTask } from "./long-task.js";

/** Splits the level's large meshes, to try what that saves. Like a merge, it is not in the history. */
export class Splitting {
  readonly task = new LongTask("A split");
  result: Split | null = null;

  constructor(private readonly manager: RoomManager) {}

  async split(): Promise<void> {
    this.undo();
    this.result = await this.task.run((progress) => splitMeshes(this.manager, progress));
  }

  undo(): void {
    this.result?.undo();
    this.result = null;
  }
}
