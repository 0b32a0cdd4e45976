// A worker loads the level for itself, and takes rooms until none is left.
import { parentPort, workerData } from "node:worker_threads";
import { buildSharedPvs } from "@babylon-portals/core";
import { auditLevel, type ShareWork } from "@babylon-portals/core/audit";
import { openLevel } from "../scene/open-level.js";
import { Progress } from "../terminal.js";
import type { Assignment, Delivery } from "./task.js";

const { level, task, next, first } = workerData as Assignment;

const share: ShareWork = (count, work) => {
  for (let index = first ?? Atomics.add(next, 0, 1); index < count; index = Atomics.add(next, 0, 1))
    parentPort!.postMessage([index, work(index)] satisfies Delivery<unknown>);
  // Only the main thread finishes the task. In a worker, this ends the thread and not the process.
  return process.exit();
};

const manager = await openLevel(level, new Progress({ write() {} }));
await (task.kind === "pvs" ? buildSharedPvs(manager, share) : auditLevel(manager, { ...task, share }));
