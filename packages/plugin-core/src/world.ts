export type { Mat4 } from "./geometry/matrix.js";
export type { Surface } from "./geometry/triangle-mesh.js";
export type { CullResult, Fallback, HandleList } from "./visibility/culler.js";
export type {
  HullShape,
  ObjectExplanation,
  ObjectReason,
  RoomOverlap,
  TraceStep,
  ViewTrace,
} from "./visibility/inspect.js";
export type { PortalResult } from "./visibility/portal-walk.js";
export type { DepthConvention } from "./visibility/view.js";
export {
  World,
  type ObjectDescription,
  type PortalDescription,
  type PortalLink,
  type RoomDescription,
  type WorldOptions,
} from "./visibility/world.js";
