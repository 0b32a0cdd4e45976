export { auditLevel, type AuditOptions } from "./audit/audit-level.js";
export type {
  AuditReport,
  BorrowedMesh,
  CameraPose,
  Leak,
  LeakCause,
  Picture,
  RoomScore,
} from "./audit/report.js";
export type { ShareWork } from "./util/share-work.js";
