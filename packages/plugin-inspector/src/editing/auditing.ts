import type { RoomManager } from "@babylon-portals/core";
import { auditLevel, type AuditReport, type Leak } from "@babylon-portals/core/audit";
import { LongTask } from "./long-task.js";

const PICTURE_WIDTH = 240;

/** Runs audits, and keeps the last one's findings. */
export class Auditing {
  readonly task = new LongTask("An audit");
  report: AuditReport | null = null;
  /** The leak whose sight line is drawn. */
  shown: Leak | null = null;

  constructor(private readonly manager: RoomManager) {}

  async run(): Promise<void> {
    const report = await this.task.run((progress) =>
      auditLevel(this.manager, { ...progress, pictureWidth: PICTURE_WIDTH }),
    );
    if (report) [this.report, this.shown] = [report, null];
  }
}
