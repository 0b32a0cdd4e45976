import type { AuditOptions } from "@babylon-portals/core/audit";
import type { LevelFile } from "../files/level-file.js";

/** What each thread does with its own copy of a level. */
export type Task =
  { readonly kind: "pvs" } | ({ readonly kind: "audit" } & Pick<AuditOptions, "seed" | "viewpointsPerRoom">);

/** What a worker is started with. */
export interface Assignment {
  readonly level: LevelFile;
  readonly task: Task;
  /** The number of the next room that no thread has taken, in shared memory. */
  readonly next: Int32Array;
  /** A room that was kept for this worker. */
  readonly first?: number;
}

/** What a worker sends for each room. */
export type Delivery<Result> = readonly [index: number, result: Result];
