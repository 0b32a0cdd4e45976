import type { Diagnostic, Room, RoomManager, Severity } from "@babylon-portals/core";
import type { Node } from "@babylonjs/core/node.js";

/** The state that the explorer's icons show, read once for all rows so that each row only looks it up. */
export class Marks {
  cameraRoom: Room | null = null;
  visibleRooms: ReadonlySet<Room> = new Set();
  /** Worst first. */
  diagnostics: readonly Diagnostic[] = [];

  private worst = new Map<Node, Severity>();
  private revision = NaN;

  constructor(private readonly manager: RoomManager) {
    this.update();
  }

  /** The worst fault of a node or of anything below it, so that a folded row does not hide one. */
  severityOf(node: Node): Severity | undefined {
    return this.worst.get(node);
  }

  /**
   * Makes the next `update` read the diagnostics again. One found at run time does not change the manager's
   * revision.
   */
  forgetDiagnostics(): void {
    this.revision = NaN;
  }

  update(): void {
    const { manager } = this;
    const camera = manager.cullCamera ?? manager.scene.activeCamera;
    this.cameraRoom = camera && manager.roomAt(camera.globalPosition);
    this.visibleRooms = new Set(manager.getVisibleRooms());
    if (this.revision === manager.revision) return;
    this.revision = manager.revision;
    this.diagnostics = manager.diagnostics;
    this.worst = new Map();
    for (const { node, severity } of this.diagnostics) {
      for (let at = node; at && !this.worst.has(at); at = at.parent) this.worst.set(at, severity);
    }
  }
}
